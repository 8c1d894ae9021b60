namespace PayoffDsl.Generator.Tests.Language;

/// <summary>Which Greeks a declaration has. Every expected derivative is worked by hand, at z = 0.5.</summary>
public class ParameterTests
{
    private static Dictionary<string, object> Greeks(
        string header, string members, string value, string create, string others = "") =>
        Snippet.Greeks(new Build($$"""
            using PayoffDsl;
            static class Subject { public static IPayoff Value => {{create}}; }
            [Payoff] partial {{header}}
            {
                {{members}}
                public int Dimension => 1;
                public double Evaluate(ReadOnlySpan<double> z) => {{value}};
            }
            {{others}}
            """).Subject<IPayoff>());

    private static void AssertRefused(Dictionary<string, object> greeks, string name, string cause) =>
        Assert.Contains(cause, Assert.IsType<string>(greeks[name]));

    [Fact]
    public void EveryDoubleIsListedInOrderEvenIfUnread()
    {
        Dictionary<string, object> greeks = Greeks(
            "record P(double A, double Unread, int N, double[] W, double[,] M, double[][] J, double[] Idle)",
            "",
            "A * z[0] + W[1] * M[0, 1] + J[N][0]",
            "new P(1, 1, 1, [1, 2], new double[,] { { 1, 3 } }, [[1], [2]], [7])");
        Assert.Equal(["A", "Unread", "W[0]", "W[1]", "M[0,0]", "M[0,1]", "J[0][0]", "J[1][0]", "Idle[0]"], greeks.Keys);
        Assert.Equal([0.5, 0, 0, 3, 0, 2, 0, 1, 0], greeks.Values.Cast<double>());
    }

    [Fact]
    public void ANullableHasAGreekOnlyWhenItHasAValue() => Assert.Equal(
        new Dictionary<string, object> { ["Cap"] = 0.5, ["Scale"] = 1.0 },
        Greeks(
            "record P(double? Floor, double? Cap, double Scale)",
            "",
            "(Cap ?? 0) * z[0] + (Floor ?? Scale)",
            "new P(null, 2, 3)"));

    [Fact]
    public void AnArrayThatAHelperOnlyReadsKeepsItsGreeks() => Assert.Equal(0.5, Greeks(
        "record P(double[] W, double A)",
        """
        static void Twice(double[] from, Span<double> to, double by) { to[0] = by * from[0]; }
        double First { get { Span<double> s = stackalloc double[1]; Twice(W, s, A); return s[0]; } }
        """,
        "First * z[0]",
        "new P([2], 1)")["W[0]"]);

    [Fact]
    public void DerivativesFlowThroughComputedProperties() => Assert.Equal(
        3.0, Greeks("record P(double Vol)", "double Variance => Vol * Vol;", "Variance * z[0]", "new P(3)")["Vol"]);

    [Theory]
    [InlineData("record P(double Vol, double Strike)", "readonly double variance = Vol * Vol;", "Vol", "Strike")]
    [InlineData(
        "class P(double vol, double Strike)",
        "readonly double variance = vol * vol; double Vol => vol;",
        "vol",
        "Strike")]
    [InlineData("class P", """
        readonly double variance;
        public double Vol { get; }
        public double Strike { get; }
        public P(double vol, double strike)
        {
            Vol = vol;
            Strike = strike;
            double square = Vol * Vol;
            variance = square;
        }
        """, "Vol", "Strike")]
    [InlineData("class P", """
        double variance;
        public double Vol, Strike;
        public P(double vol, double strike) { (Vol, Strike) = (vol, strike); Prepare(); }
        void Prepare() => variance = Square;
        double Square => Vol * Vol;
        """, "Vol", "Strike")]
    [InlineData("class P", """
        readonly double[] table = new double[1];
        double variance => table[0];
        public double Vol, Strike;
        public P(double vol, double strike) { Vol = vol; Strike = strike; var alias = table; Fill(alias, vol); }
        static void Fill(double[] into, double x) { into[0] = x * x; }
        """, "Vol", "Strike")]
    [InlineData("class P", """
        double variance;
        public double Vol { get; init { field = value; variance = value * value; } }
        public double Strike;
        public P(double vol, double strike) { Vol = vol; Strike = strike; }
        """, "Vol", "Strike")]
    [InlineData("class P", """
        readonly double variance;
        public double Vol, Strike;
        public P(double vol, double strike) : this(vol, vol * vol, strike) { }
        P(double a, double b, double c) { Vol = a; variance = b; Strike = c; }
        """, "Vol", "Strike")]
    [InlineData("class P", """
        readonly double variance;
        public double Vol, Strike;
        public P(double vol, double strike) { Vol = vol; variance = vol; Strike = strike; }
        """, "Vol", "Strike")]
    public void AParameterThatAStoredMemberIsMadeFromIsRefused(
        string header, string members, string refused, string sound)
    {
        Dictionary<string, object> greeks = Greeks(header, members, "(variance + Vol) * z[0] - Strike", "new P(3, 1)");
        AssertRefused(greeks, refused, members.Contains("table") ? "table" : "variance");
        Assert.Equal(-1.0, greeks[sound]);
    }

    [Theory]
    [InlineData("Square(out made);", "void Square(out double result) { result = Vol * Vol; }")]
    [InlineData(
        "Fill(table); made = table[0];", "double[] table = [0]; void Fill(double[] into) { into[0] = Vol * Vol; }")]
    [InlineData("made = Square(); double Square() => vol * vol;", "")]
    [InlineData("Finish(this);", "static void Finish(P p) { p.made = p.Vol * p.Vol; }")]
    [InlineData("", "public static P Create(double v) { var p = new P(v, 1); p.made = v * v; return p; }")]
    [InlineData("", """
        P(double v, double k, double square) { (Vol, Strike, made) = (v, k, square); }
        public static P Create(double v) => new(v, 1, v * v);
        """)]
    [InlineData("double? given = null; made = given ?? vol * vol;", "")]
    [InlineData("made = (double?)vol is double x ? x * x : 0;", "")]
    [InlineData(
        "var all = new List<double>(); new List<double> { vol }.ForEach(x => all.Add(x * x)); made = all[0];", "")]
    [InlineData("var all = new SortedSet<double>(); all.Add(vol * vol); made = all.Max;", "")]
    [InlineData("made = vol; made *= made;", "")]
    [InlineData("vol *= 2; made = vol;", "")]
    public void EveryWayOfComputingAStoredMemberIsSeen(string inConstructor, string members)
    {
        Dictionary<string, object> greeks = Greeks(
            "class P",
            $$"""
            double made;
            public double Vol, Strike;
            public P(double vol, double strike) { Vol = vol; Strike = strike; {{inConstructor}} }
            {{members}}
            """,
            "(made + Vol) * z[0] - Strike",
            "new P(3, 1)");
        AssertRefused(greeks, "Vol", "made");
    }

    [Theory]
    [InlineData("class P", """
        readonly double made;
        public double Vol;
        public P(double vol) : this(vol, vol * vol) { }
        public P(double vol, double square) { Vol = vol; made = square; }
        """, "made", "")]
    [InlineData("record P(double Vol)", "public double Initial { get; } = Vol;", "Initial", "")]
    [InlineData("record P(double Vol)", "public double Vol { get; } = Vol / 100;", "Vol", "")]
    [InlineData("record P(double Vol) : Basis(Vol)", "", "Level", "record Basis(double Level);")]
    public void ACopyOrAScalingUnderAnotherNameRefusesTheOriginal(
        string header, string members, string read, string others) =>
        Assert.IsType<string>(Greeks(header, members, read + " * z[0]", "new P(3)", others)["Vol"]);

    [Fact]
    public void WhatADerivedTypeComputesIsSeenThroughItsBase() => AssertRefused(
        Greeks("record P(Market M)", "", "M.Drift * z[0] + M.Rate", "new P(new Flat(2))", """
            class Market { public double Rate, Drift; }
            class Flat : Market { public Flat(double rate) { Rate = rate; Drift = rate / 2; } }
            """),
        "M.Rate",
        "Drift");

    [Fact]
    public void BumpedCopiesAndParametersThatAreNotDoublesRefuseNothing() => Assert.Equal(
        new Dictionary<string, object> { ["Spot"] = 2.0 },
        Greeks(
            "record P(double Spot, long Units, DateTime Start)",
            """
            public P Bump(double by) => this with { Spot = Spot + by };
            public P Twice() => new(2 * Spot, Units, Start);
            """,
            "Spot * Units * Start.Day * z[0]",
            "new P(3, 4, new(2020, 1, 1))"));

    [Fact]
    public void AnArgumentThatIsNotKeptIsRefusedByItsOwnName() => AssertRefused(
        Greeks("class P(double percent)", "readonly double vol = percent / 100;", "vol * z[0]", "new P(20)"),
        "percent",
        "vol is computed from it");

    [Fact]
    public void AStoredMemberThatIsNeverReadRefusesNothing() => Assert.Equal(
        0.5,
        Greeks(
            "record P(double Vol)", "public double Variance { get; } = Vol * Vol;", "Vol * z[0]", "new P(3)")["Vol"]);

    [Fact]
    public void CheckedCopiesKeepTheirGreeksUnderTheirPublicNames() => Assert.Equal(
        new Dictionary<string, object> { ["Vol"] = 0.5, ["Strike"] = -1.0, ["Weights[0]"] = 1.0, ["Cap"] = 2.0 },
        Greeks(
            "class P",
            """
            readonly double _vol, _cap;
            public double Vol => _vol;
            public double Strike { get; }
            public double[] Weights { get; }
            public double Cap { get; }
            public P(double vol, double strike, double[] weights, double cap)
            {
                Check(weights);
                _vol = vol > 0 ? vol : throw new ArgumentException();
                Strike = Positive(strike);
                Weights = [.. weights];
                Cap = cap;
                _cap = cap;
                Check(Weights);
            }
            static double Positive(double x) => x > 0 ? x : throw new ArgumentException();
            static void Check(double[] list) => ArgumentNullException.ThrowIfNull(list);
            """,
            "_vol * z[0] - Strike + Weights[0] + 2 * _cap",
            "new P(3, 1, [1], 1)"));

    [Fact]
    public void MembersOfAnObjectAreNamedThroughIt()
    {
        Dictionary<string, object> greeks = Greeks(
            "record P(Market Market)",
            "",
            "Market.Spot * z[0] + Market.Forward",
            "new P(new(2, 1))",
            "record Market(double Spot, double Rate) { public double Forward { get; } = Math.Exp(Rate); }");
        Assert.Equal(0.5, greeks["Market.Spot"]);
        AssertRefused(greeks, "Market.Rate", "Forward");
    }

    [Fact]
    public void OnlyWhatPassesThroughCodeWithNoSourceIsUnavailable()
    {
        Dictionary<string, object> greeks = Greeks(
            "record P(double Shape, double Scale, double Cutoff, Func<double, double> Curve, double Time)",
            "",
            "MathNet.Numerics.SpecialFunctions.Gamma(2 * Shape) * Scale * z[0] + Curve(Time) + Convert.ToInt32(Cutoff)",
            "new P(1.5, 1, 1, t => t, 1)");
        AssertRefused(greeks, "Shape", "SpecialFunctions.Gamma");
        AssertRefused(greeks, "Time", "Invoke");
        AssertRefused(greeks, "Curve", "Invoke");
        Assert.Equal((1.0, 0.0), (greeks["Scale"], greeks["Cutoff"]));
    }

    [Fact]
    public void AnObjectThatCodeWithNoSourceSeesHasNoGreeks()
    {
        Dictionary<string, object> greeks = Greeks(
            "record P(Curve Curve)",
            "",
            "Curve.Rate * z[0] + Curve.At(1)",
            "new P(new(2))",
            "record Curve(double Rate) { public virtual double At(double t) { try { return Rate; } finally { } } }");
        AssertRefused(greeks, "Curve.Rate", "Curve.At");
    }

    [Fact]
    public void ChangesToParametersBetweenCallsAreSeen()
    {
        var (payoff, change) = new Build("""
            using PayoffDsl;
            static class Subject
            {
                public static (IPayoff, Action) Value
                {
                    get { var p = new P(); return (p, () => { p.Scale = 2; p.Weights[0] = 5; }); }
                }
            }
            [Payoff] partial class P
            {
                public double Scale = 1;
                public double[] Weights = [1];
                public int Dimension => 1;
                public double Evaluate(ReadOnlySpan<double> z) => Scale * Weights[0] * z[0];
            }
            """).Subject<(IPayoff, Action)>();
        Assert.Equal(3, payoff.ValueAndGradient([3], new double[1]));
        change();
        Assert.Equal(30, payoff.ValueAndGradient([3], new double[1]));
    }
}
