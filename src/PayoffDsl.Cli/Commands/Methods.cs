namespace PayoffDsl.Cli;

/// <summary>The names by which the command line knows the library's methods.</summary>
internal static class Methods
{
    public static IReadOnlyList<(string Name, Method Method)> All { get; } =
    [
        ("crude", Method.Crude),
        ("mirror", Method.Mirror),
        ("dynamic", Method.Dynamic),
        ("importance-sampling", Method.ImportanceSampling),
        ("robbins-monro", Method.RobbinsMonroImportanceSampling),
        ("sobol", Method.Sobol),
        ("auto", Method.Auto),
    ];

    public static Method Find(string name) =>
        Names.Matches(name, All, each => each.Name) is [var match] ? match.Method
        : Names.Key(name) == "antithetic" ? throw new InputException(
            "An antithetic method needs its matrix: find one with 'payoff optimize --save a.json', " +
            "and pass --antithetic a.json.")
        : throw Names.Unknown("method", name, [.. All.Select(each => each.Name)]);
}
