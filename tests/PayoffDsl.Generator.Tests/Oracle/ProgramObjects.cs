namespace PayoffDsl.Generator.Tests.Oracle;

/// <summary>A program's own types, and the further parameters that it has of them.</summary>
/// <param name="Types">Their declarations.</param>
/// <param name="Parameters">Each value gets its doubles from <c>number(name of its Greek, value)</c>.</param>
/// <param name="BaseType">What the payoff derives from.</param>
/// <param name="HiddenGreeks">The parameters that go into code with no source, whose Greeks may be refused.</param>
public sealed record ProgramObjects(
    string Types,
    IReadOnlyList<(string Type, string Name, string Value)> Parameters,
    string BaseType,
    IReadOnlyList<string> HiddenGreeks)
{
    /// <summary>The payoff's method that makes the arguments.</summary>
    public const string Factory = "MakeObjects";

    /// <summary>The end of the payoff's header, from the last of the parameters that every program has.</summary>
    public string Header(string payoff) =>
        string.Concat(Parameters.Select(each => $", {Qualified(each.Type, payoff)} {each.Name}")) + $") : {BaseType}";

    public string Members => $"""
        {Types}
        public static object[] {Factory}(Func<string, double, double> number) =>
            [{string.Join(",\n", Parameters.Select(parameter => parameter.Value))}];
        """;

    private static string Qualified(string type, string payoff) =>
        type.Contains('.') || type == "double" ? type : $"{payoff}.{type}";
}
