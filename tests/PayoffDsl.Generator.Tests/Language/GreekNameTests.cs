using static PayoffDsl.Generator.Tests.Desk;

namespace PayoffDsl.Generator.Tests.Language;

/// <summary>
/// A Greek is the derivative in the thing that its name says, or is refused alone. Each expected derivative is worked
/// by hand, at z = 0.5. A word in place of a number is part of the reason for a refusal.
/// </summary>
public class GreekNameTests
{
    private const string Library = """
        namespace Lib;
        public record Quote(double Spot, double Volatility) { public double Variance => Volatility * Volatility; }
        public record Cached(double Volatility) { public double Variance { get; } = Volatility * Volatility; }
        public record Preset(double Volatility) { public double Variance { get; init; } = Volatility * Volatility; }
        public record Book(Quote[] Quotes) { public required double Size { get; init; } }
        public struct Pair { public double Low, High; }
        public class Trade { public double Strike { get; set; } }
        public class Discounted(double rate) { public double Rate => rate; }
        public class Struck(double strike) { public double Strike { get; } = strike; }
        public class Template { public double Run() => Step(); protected virtual double Step() => 0; }

        """;

    private const string Types = """
        using Lib; using System.Collections.Immutable;
        class Base(double rate) { protected double Factor => 10 * rate; }
        class Both(double rate, double spread) { protected double Mix => 10 * rate + 100 * spread; }
        class Open { public double Rate = 1; public double Old => Rate; }
        class Settable { public virtual double Rate { get; set; } }
        class Market { public double Rate = 1, Drift = 1; public double[] Pillars = [1]; }
        class Sloped : Market { public Sloped(double rate) { Rate = rate; Drift = rate / 2; } }
        record Leg(Market Market) { public double Value => 10 * Market.Rate; }
        record Frozen(Market Market) { public double Value { get; } = 10 * Market.Rate; }
        class Stepper { public void Fill(double spot, double[] path) => path[0] = 2 * spot; }
        class Builder { public double Sum; public Builder Add(double x) { Sum += x; return this; } }
        record Coupon(double Time, double Amount) { public double Value => Time * Amount; }
        readonly record struct Flow(double Amount, double? Cap, DateTime Date, bool Paid);
        record Stream(double Scale, double[] Rates, List<Coupon> Coupons);
        sealed class Hidden(double size) { public double Twice => 2 * size; }
        class Stressed(double vol) : Plain(2 * vol);
        class Passed(string name, double vol) : Plain(vol) { public string Name => name; }
        class Foreign(double vol) : Lib.Call(2 * vol);
        [Model] partial record Level(Market Market)
        {
            public int Assets => 1;
            public int Dimension(ReadOnlySpan<double> dates) => 1;
            public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
            {
                scenario.SetSpot(0, 0, Market.Rate * z[0]);
                scenario.SetDiscount(0, 1);
            }
        }
        [Payoff] partial record Swap(Leg Leg)
        {
            public double[] Dates => [1];
            public double Evaluate(Scenario s) => s.Spot(0) + Leg.Value;
        }

        """;

    private static readonly string Payoffs =
        Payoff("class Namesake(double discount, double rate) : Base(discount)", "Factor + rate * z[0]")
        + Payoff("class Swapped(double rate, double spread) : Both(spread, rate)", "Mix")
        + Payoff("class Hiding : Open", "Old + Rate * z[0]", "public new double Rate = 2;")
        + Payoff("sealed class Overriding : Settable", "Rate * z[0]", "public override double Rate { get; set; }")
        + Payoff("class Plain(double vol)", "vol * z[0]")
        + Payoff("record Held(Market M)", "M.Drift * z[0] + M.Rate")
        + Payoff("record Routes(Market Market, Leg Leg)", "Market.Rate + Leg.Value")
        + Payoff("record Legs(Market Market, Leg[] All)", "Market.Rate + All[0].Value + All[1].Value")
        + Payoff("record Snapshot(Market Market, Frozen Leg)", "Market.Rate + Leg.Value")
        + Payoff("record Lambda(Market Market, double K, Func<double> F)", "Market.Rate + K + F()")
        + Payoff("record Arrays(double[] Spots, double[] Strikes, double K)", "Spots[0] - 2 * Strikes[0] + K")
        + Payoff("record Grid(double[][] Rows, double[] V)", "Rows[0][0] + 2 * Rows[1][0] + 3 * V[0]")
        + Payoff("record Shared(double[] W, double K)", "W[0] + Usual[0] + K", """
            public static readonly double[] Usual = [1];
            """)
        + Payoff("record Curves(Market A, Market B)", "A.Pillars[0] + 2 * B.Pillars[0]")
        + Payoff("class Helped(double spot)", "{ var p = new double[1]; s.Fill(spot, p); return p[0]; }", """
            readonly Stepper s = new();
            """)
        + Payoff("class Built", "b.Sum + Spot", """
            readonly Builder b = new(); public double Spot; public Built(double spot) { Spot = spot; b.Add(spot); }
            """)
        + Payoff("class OnTrade : Trade", "Volatility * z[0] - Strike", "public double Volatility = 1;")
        + Payoff("class OnRate(double rate, double size) : Discounted(rate)", "Rate + growth + size", """
            readonly double growth = rate;
            """)
        + Payoff("class OnStrike(double half, double size) : Struck(2 * half)", "Strike + half + size")
        + Payoff("sealed class OnTemplate(double size) : Template", "Run() + size", """
            protected override double Step() => size;
            """)
        + Payoff("record Quoted(Quote Q, Pair P)", "Q.Spot * z[0] + 2 * Q.Volatility + P.High")
        + Payoff("record Squared(Quote Q, Cached C, Preset P, double K)", "Q.Variance + C.Variance + P.Variance + K")
        + Payoff("record Booked(Book B)", "B.Size * B.Quotes[1].Spot")
        + Payoff("record Bond(IReadOnlyList<Coupon?> Coupons)", """
            { double sum = 0; foreach (var c in Coupons) sum += c?.Value ?? 0; return sum * z[0]; }
            """)
        + Payoff("record Chosen(ImmutableArray<Flow> Flows)", """
            { var f = Flows[z[0] > 0 ? 1 : 0]; return f.Paid ? 0 : f.Amount * Flows[^1].Date.Day + (f.Cap ?? 0); }
            """)
        + Payoff("record Nested(Stream[] Streams)", """
            {
                double sum = 0;
                foreach (Stream s in Streams)
                {
                    for (int i = 0; i < s.Coupons.Count; i++) sum += s.Scale * s.Rates[i] * s.Coupons[i].Amount;
                }

                return sum;
            }
            """)
        + Payoff("record Tuples((double T, int N)[] Steps, List<double[]> Rows, Hidden[] H)", """
            { var (t, n) = Steps[1]; return t * n + Rows[1][0] + H[0].Twice; }
            """)
        + Payoff("record Scheduled(Coupon[] Coupons)", "Times[0] + Coupons[0].Value", """
            double[] Times { get; } = Coupons.Select(coupon => coupon.Time).ToArray();
            """)
        + Payoff("record Summed(Coupon First, Flow Second)", "sum + First.Time + Second.Amount", """
            readonly double sum = First.Value + (Second.Cap ?? 0);
            """)
        + Payoff("record Weighed(Coupon First)", "weight + First.Time", """
            static readonly Func<Coupon, double> Weigh = c => 1; readonly double weight = Weigh(First);
            """)
        + Payoff("record PartlyUnseen(Coupon[] Coupons)", """
            Coupons[0].Amount + MathNet.Numerics.SpecialFunctions.Gamma(Coupons[0].Time)
            """);

    private static readonly (string Create, string Expected)[] Cases =
    [
        ("new Namesake(1, 3)", "discount=10 rate=0.5"),
        ("new Swapped(1, 2)", "spread=10 rate=100"),
        ("new Hiding()", "Open.Rate=1 Rate=0.5"),
        ("new Overriding()", "Rate=0.5"),
        ("new Plain(1)", "vol=0.5"),
        ("new Passed(\"\", 1)", "vol=0.5"),
        ("new Stressed(1)", "vol=computed"),
        ("new Lib.Call(1)", "vol=0.5 Strike=-1"),
        ("new Foreign(1)", "vol=assembly Strike=-1"),
        ("new Held(new Market())", "M.Rate=1 M.Drift=0.5 M.Pillars[0]=0"),
        ("new Held(new Sloped(1))", "M.Rate=Drift M.Drift=0.5 M.Pillars[0]=0"),
        ("new Routes(M, new(M))", "Market.Rate=11 Market.Drift=0 Market.Pillars[0]=0"),
        ("new Routes(M, new(new()))", $"Market.Rate=1 {Rest("Market")} Leg.Market.Rate=10 {Rest("Leg.Market")}"),
        ("new Legs(M, [new(M), new(new())])", $"Market.Rate=11 {Rest("Market")} All[1].Market.Rate=10 "
            + Rest("All[1].Market")),
        ("new Snapshot(M, new(M))", "Market.Rate=Value Market.Drift=Value Market.Pillars[0]=Value Leg.Value=1 "
            + "Leg.Market=Value"),
        ("Capturing(false)", "Market.Rate=holds Market.Drift=holds Market.Pillars[0]=holds K=1 F=Invoke"),
        ("Capturing(true)", $"Market.Rate=1 {Rest("Market")} K=1 F=Invoke"),
        ("new Arrays(M.Pillars, M.Pillars, 1)", "Spots[0]=array Strikes[0]=array K=1"),
        ("new Arrays([1], [1], 1)", "Spots[0]=1 Strikes[0]=-2 K=1"),
        ("new Grid([[1], [1]], [1])", "Rows[0][0]=1 Rows[1][0]=2 V[0]=3"),
        ("new Grid([M.Pillars, M.Pillars], [1])", "Rows[0][0]=array Rows[1][0]=array V[0]=3"),
        ("new Grid([[1], M.Pillars], M.Pillars)", "Rows[0][0]=1 Rows[1][0]=array V[0]=array"),
        ("new Shared(Shared.Usual, 1)", "W[0]=static K=1"),
        ("new Curves(M, new() { Pillars = M.Pillars })", "A.Rate=0 A.Drift=0 A.Pillars[0]=3 B.Rate=0 B.Drift=0"),
        ("new Swap(new(M)).Under(new Level(M))", $"Model.Market.Rate=10.5 {Rest("Model.Market")}"),
        ("new Helped(1)", "spot=2"),
        ("new Built(1)", "b.Sum=1 Spot=computed"),
        ("new OnTrade()", "Strike=-1 Volatility=0.5"),
        ("new OnRate(1, 1)", "size=1 growth=Discounted.Rate rate=Discounted.Rate Rate=Discounted.Rate"),
        ("new OnStrike(1, 1)", "Strike=1 half=computed size=1"),
        ("new OnTemplate(1)", "size=Template.Run"),
        ("new Quoted(new(1, 1), default)", "Q.Spot=0.5 Q.Volatility=2 P.Low=0 P.High=1"),
        ("new Squared(new(1, 1), new(1), new(1), 1)", "Q.Spot=Quote.Variance Q.Volatility=Quote.Variance "
            + "C.Volatility=Cached.Variance P.Volatility=assembly P.Variance=1 K=1"),
        ("new Booked(new([new(1, 1), new(3, 1)]) { Size = 2 })", "B.Quotes[0].Spot=0 B.Quotes[0].Volatility=0 "
            + "B.Quotes[1].Spot=2 B.Quotes[1].Volatility=0 B.Size=3"),
        ("new Bond([new(1, 2), null, new(3, 4)])",
            "Coupons[0].Time=1 Coupons[0].Amount=0.5 Coupons[2].Time=2 Coupons[2].Amount=1.5"),
        ("new Bond([])", ""),
        ("new Chosen([new(1, null, default, true), new(2, 5, new(2020, 1, 7), false)])",
            "Flows[0].Amount=0 Flows[1].Amount=7 Flows[1].Cap=1"),
        ("new Nested([new(1, [], []), new(2, [3, 4], [new(1, 5), new(1, 6)])])",
            "Streams[0].Scale=0 Streams[1].Scale=39 Streams[1].Rates[0]=10 Streams[1].Rates[1]=12 "
            + "Streams[1].Coupons[0].Time=0 Streams[1].Coupons[0].Amount=6 "
            + "Streams[1].Coupons[1].Time=0 Streams[1].Coupons[1].Amount=8"),
        ("new Tuples([(1, 2), (3, 4)], [[1], [2]], [new(1)])",
            "Steps[0].T=0 Steps[1].T=4 Rows[0][0]=0 Rows[1][0]=1 H[0].size=2"),
        ("new Scheduled([new(3, 1)])", "Coupons[0].Time=Times Coupons[0].Amount=3"),
        ("new Summed(new(1, 1), new(1, 1, default, true))",
            "First.Time=sum First.Amount=sum Second.Amount=1 Second.Cap=sum"),
        ("new Weighed(new(1, 1))", "First.Time=weight First.Amount=weight"),
        ("new PartlyUnseen([new(1, 1)])", "Coupons[0].Time=Gamma Coupons[0].Amount=1"),
    ];

    private static readonly Desk Desk = new(
        Types + Payoffs + $$"""
            class Cases
            {
                static readonly Market M = new();
                static IPayoff Capturing(bool onlyBeside)
                {
                    Market market = new();
                    double level = 1;
                    Func<double> reads = () => market.Rate, beside = () => level;
                    return new Lambda(market, 1, onlyBeside ? beside : reads);
                }
                {{string.Concat(Cases.Select((each, i) => $"public static IPayoff Case{i} => {each.Create};"))}}
            }
            """,
        Library + Payoff("public class Call(double vol)", "vol * z[0] - Strike", "public double Strike = 1;"));

    public static TheoryData<string> Creations => [.. Cases.Select(each => each.Create)];

    private static string Rest(string market) => $"{market}.Drift=0 {market}.Pillars[0]=0";

    private static IPayoff Create(string code) => Desk[$"Case{Array.FindIndex(Cases, each => each.Create == code)}"];

    [Theory]
    [MemberData(nameof(Creations))]
    public void EachGreekIsWhatItsNameSays(string create)
    {
        Snippet.AssertFollowsItsMethod(Create(create));
        Dictionary<string, object> greeks = Snippet.Greeks(Create(create));
        string[][] expected = [.. Cases.Single(each => each.Create == create).Expected
            .Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(greek => greek.Split('='))];
        Assert.Equal(string.Join(' ', expected.Select(greek => greek[0])), string.Join(' ', greeks.Keys));
        Assert.All(expected, greek =>
        {
            if (double.TryParse(greek[1], System.Globalization.CultureInfo.InvariantCulture, out double value))
            {
                Assert.Equal(value, greeks[greek[0]]);
            }
            else
            {
                Assert.Contains(greek[1], Assert.IsType<string>(greeks[greek[0]]));
            }
        });
    }

    [Fact]
    public void EveryThreadAddsUpTheRoutes()
    {
        var options = new PricingOptions { Method = Method.Crude, Samples = 1 << 17, Threads = 3 };
        Assert.Equal(11, MonteCarlo.Greeks(Create("new Routes(M, new(M))"), options)["Market.Rate"].Value, 1e-9);
    }

    [Fact]
    public void AListOfRecordsIsReadWithoutAllocating()
    {
        IPayoff bond = Create("new Bond([new(1, 2), null, new(3, 4)])");
        double[] z = [1], gradient = [0];
        bond.ValueAndGradient(z, gradient);
        long before = GC.GetAllocatedBytesForCurrentThread();
        bond.ValueAndGradient(z, gradient);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
