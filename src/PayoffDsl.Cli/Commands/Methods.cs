namespace PayoffDsl.Cli;

/// <summary>The names by which the command line knows the library's methods.</summary>
internal static class Methods
{
    public static IReadOnlyList<(string Name, string Member, Method Method)> All { get; } =
    [
        ("crude", nameof(Method.Crude), Method.Crude),
        ("mirror", nameof(Method.Mirror), Method.Mirror),
        ("dynamic", nameof(Method.Dynamic), Method.Dynamic),
        ("importance-sampling", nameof(Method.ImportanceSampling), Method.ImportanceSampling),
        ("robbins-monro", nameof(Method.RobbinsMonroImportanceSampling), Method.RobbinsMonroImportanceSampling),
        ("sobol", nameof(Method.Sobol), Method.Sobol),
        ("auto", nameof(Method.Auto), Method.Auto),
    ];

    public static Method Find(string name) =>
        Names.Matches(name, All, each => each.Name) is [var match] ? match.Method
        : Names.Key(name) == "antithetic" ? throw new InputException(
            "An antithetic method needs its matrix: find one with 'payoff optimize --save a.json', " +
            "and pass --antithetic a.json.")
        : throw Names.Unknown("method", name, [.. All.Select(each => each.Name)]);
}
