namespace PayoffDsl.Generator.Binding;

/// <summary>
/// Library members that are known not to be functions of their arguments. Other code with no source is trusted to be
/// one, as long as it returns a value.
/// </summary>
internal static class ForbiddenMembers
{
    private static readonly string[] OutsideWorld =
    [
        "System.IO", "System.Net", "System.Threading", "System.Data", "System.Reflection", "System.Console",
        "System.Runtime.InteropServices", "System.Environment", "System.GC", "System.Diagnostics", "System.Buffers",
        "Microsoft.Extensions.Logging",
    ];

    private static readonly string[] Mutators =
    [
        "Add", "TryAdd", "GetOrAdd", "Remove", "Clear", "Push", "Pop", "Enqueue", "Dequeue", "Insert", "MoveNext",
        "Append", "Sort", "Reverse",
    ];

    public static bool ChangesCollection(ISymbol member) => Mutators.Contains(member.Name)
        && member.ContainingNamespace.FullName() is "System.Collections" or "System.Collections.Generic"
            or "System.Collections.Concurrent" or "System.Text";

    public static void Refuse(ISymbol member, Location location)
    {
        string type = member.ContainingType.FullName();
        RefusalException Because(DiagnosticDescriptor rule, string instead = "") =>
            new(rule, location, member.Describe(), instead);
        RefusalException? refusal =
            IsIn(type, "System.Linq") ? new(
                Rules.Linq, location, $"'{member.Describe()}'", "Call an operator of Enumerable on an array or a list")
            : IsRandom(member, type) ? Because(
                Rules.Randomness, "Raise Dimension and take the normal from z; Gaussian.Cdf of it is uniform")
            : ReadsClock(member, type) ? Because(Rules.Randomness, "Pass the date or the time in as a parameter")
            : OutsideWorld.Any(scope => IsIn(type, scope)) ? Because(Rules.SideEffect)
            : ChangesCollection(member) ? new(
                Rules.SharedState,
                location,
                $"change a collection with '{member.Describe()}'",
                "Make a new List in the method, and change that")
            : null;
        if (refusal is not null)
        {
            throw refusal;
        }
    }

    private static bool IsIn(string type, string scope) =>
        type.StartsWith(scope, StringComparison.Ordinal) && (type.Length == scope.Length || type[scope.Length] == '.');

    private static bool IsRandom(ISymbol member, string type) =>
        member.ContainingType.Lineage().Any(ancestor => ancestor.IsNamed("System", "Random"))
        || IsIn(type, "System.Security.Cryptography")
        || IsIn(type, "MathNet.Numerics.Random")
        || (IsIn(type, "MathNet.Numerics") && member.Name.StartsWith("Sample", StringComparison.Ordinal))
        || (type == "System.Guid" && member.Name == "NewGuid");

    private static bool ReadsClock(ISymbol member, string type) =>
        (type is "System.DateTime" or "System.DateTimeOffset" && member.Name is "Now" or "UtcNow" or "Today")
        || type is "System.Diagnostics.Stopwatch" or "System.TimeProvider"
        || (type == "System.Environment" && member.Name is "TickCount" or "TickCount64");
}
