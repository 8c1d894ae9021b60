namespace PayoffDsl.Cli;

/// <summary>
/// All that the tool knows of the library's wording. LibraryMessageTests fails if the library's words change.
/// </summary>
internal static class LibraryMessages
{
    private static readonly (string Library, string Tool)[] Phrases =
    [
        .. Methods.All.Select(each => ($"Method.{each.Member}", $"--method {each.Name}")),
        ("Raise Samples", "Raise --samples"),
        ("The default options search in a subspace", "Leave out --paper to search in a subspace"),
        ("Antithetic.Save", "'payoff optimize --save'"),
        ("this exception's Draw", "that draw"),
    ];

    public static bool IsJump(string warning) => warning.StartsWith("The payoff jumps at ", StringComparison.Ordinal);

    /// <summary>Puts the tool's flags in place of the library's members, but not in a jump's quoted code.</summary>
    public static string WithFlags(string message) => IsJump(message)
        ? message
        : Phrases.Aggregate(message, (text, each) => text.Replace(each.Library, each.Tool, StringComparison.Ordinal));

    public static string[] WithFlags(IEnumerable<string> messages) => [.. messages.Select(WithFlags)];
}
