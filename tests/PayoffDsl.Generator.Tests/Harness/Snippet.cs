namespace PayoffDsl.Generator.Tests;

/// <summary>Source for the smallest payoff around a body, and checks that any payoff should pass.</summary>
internal static class Snippet
{
    public static string Payoff(string body, string members = "", string dimension = "3") => $$"""
        using PayoffDsl;
        public static class Subject { public static IPayoff Value => new Note(); }
        [Payoff]
        public sealed partial class Note
        {
            public int Dimension => {{dimension}};
            public double Evaluate(ReadOnlySpan<double> z) { {{body}} }
            {{members}}
        }
        """;

    public static IPayoff Compile(string body, string members = "", string dimension = "3") =>
        new Build(Payoff(body, members, dimension)).Subject<IPayoff>();

    /// <summary>
    /// Returns statements that compute a local, <c>filler</c>, and make both the hoisted work and a path's long enough
    /// to be printed for narrow hardware too.
    /// </summary>
    public static string Filler(string parameter, string pathValue)
    {
        static string Steps(int count) => string.Concat(Enumerable.Repeat("filler = Math.Exp(-filler); ", count));
        return $"double filler = {parameter}; {Steps(24)}filler *= {pathValue}; {Steps(12)}";
    }

    /// <summary>
    /// Checks the generated values against the user's method, and the gradients against its differences.
    /// </summary>
    public static void AssertFollowsItsMethod(IPayoff payoff)
    {
        const int Paths = 11;
        const double Step = 1e-6;
        int n = payoff.Dimension;
        var random = new Random(3);
        double[] draws = [.. Enumerable.Range(0, Paths * n).Select(_ => (3 * random.NextDouble()) - 1.5)];
        double[] values = new double[Paths], gradients = new double[Paths * n], scalar = new double[n];
        payoff.ValueAndGradientBatch(draws, values, gradients);
        for (int path = 0; path < Paths; path++)
        {
            double[] z = draws[(path * n)..((path + 1) * n)];
            double own = payoff.Evaluate(z), scale = 1 + Math.Abs(own);
            Assert.Equal(own, values[path], 1e-12 * scale);
            Assert.Equal(own, payoff.ValueAndGradient(z, scalar), 1e-12 * scale);
            for (int i = 0; i < n; i++)
            {
                double Moved(double by) => payoff.Evaluate([.. z.Select((normal, k) => k == i ? normal + by : normal)]);
                Assert.Equal((Moved(Step) - Moved(-Step)) / (2 * Step), scalar[i], 1e-7 * scale);
                Assert.Equal(scalar[i], gradients[(path * n) + i], 1e-11 * scale);
            }
        }
    }

    /// <summary>
    /// Returns each parameter's derivative on the path whose normals are all 0.5, or why it has none.
    /// </summary>
    public static Dictionary<string, object> Greeks(IPayoff payoff)
    {
        PayoffKernel kernel = ((ICompiledPayoff)payoff).CreateKernel();
        IReadOnlyList<KernelParameter> parameters = kernel.DescribeParameters();
        var sums = new Lanes[parameters.Count];
        Lanes[] z = [.. Enumerable.Repeat(Vector512.Create(0.5), payoff.Dimension)];
        kernel.AccumulateGreeks(z, [Lanes.One], new Lanes[1]);
        kernel.CollectGreeks(sums);
        return parameters.Zip(sums).ToDictionary(
            pair => pair.First.Name, pair => pair.First.Unavailable ?? (object)Math.Round(pair.Second[0], 10));
    }
}
