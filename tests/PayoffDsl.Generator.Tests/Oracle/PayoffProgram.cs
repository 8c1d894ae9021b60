namespace PayoffDsl.Generator.Tests.Oracle;

/// <summary>A method body and its helpers, in a payoff with one parameter of each kind.</summary>
public sealed record PayoffProgram(string Name, string Body, string Members = "")
{
    public const int Dimension = 6;

    public const string Shared = "public enum Side { Call, Put, Both }\n";

    /// <summary>The arguments of the constructor. Side is passed as an int.</summary>
    public static IReadOnlyList<object> Arguments { get; } =
    [
        0.7, -1.3, new[] { 0.25, -0.6, 1.1, 0.9 }, new[,] { { 0.3, -0.2, 0.8 }, { 1.4, 0.55, -0.45 } },
        3, true, 1, new[] { 2, 0, 3, 1 },
    ];

    public ProgramObjects Objects { get; init; }

    public string Source => $$"""
        [Payoff]
        public sealed partial record {{Name}}(
            double A, double B, double[] W, double[,] M, int N, bool Flag, Side Kind, int[] K{{HeaderEnd}}
        {
        public int Dimension => {{Dimension}};
        public double Evaluate(ReadOnlySpan<double> z)
        {
        {{Body}}
        }
        {{Members}}{{Objects?.Members}}
        }

        """;

    private string HeaderEnd => Objects?.Header(Name) ?? ")";

    /// <summary>
    /// The same payoff, with enough code that never runs for every routine to be printed for narrow hardware too.
    /// </summary>
    public PayoffProgram Lengthened() => this with
    {
        Name = Name + "Long",
        Body = $"if (N < 0) {{ {Snippet.Filler("A", "z[0]")} return filler; }}\n{Body}",
    };
}
