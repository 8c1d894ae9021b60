namespace PayoffDsl.Generator.Tests.Idioms;

/// <summary>The ways to reach a contract of another assembly. Each leg pays a multiple of a spot that is 100.</summary>
public class LegCallTests
{
    private const string Library = """
        namespace Bank;
        [Payoff]
        public readonly partial record struct Shares(double Count)
        {
            public double[] Dates => [1];
            public double Evaluate(Scenario s) => Count * s.InitialSpot();
        }
        [Payoff]
        public partial class Stock(double count)
        {
            public double[] Dates => [1];
            public double Evaluate(Scenario s) => count * s.InitialSpot();
        }
        [Payoff]
        public partial class Worthless() : Stock(1)
        {
            public new double Evaluate(Scenario s) => 0;
        }
        """;

    private const string Source = """
        using Bank;
        public record Sleeve(Shares[] Legs);
        [Payoff]
        public partial record Queried(Sleeve[] Sleeves, List<IContract> Others, double[] Weights, Stock? Spare)
        {
            public double[] Dates => [1];
            public double Evaluate(Scenario s)
            {
                double total = Spare?.Evaluate(s) ?? 0;
                foreach (Shares leg in Sleeves.SelectMany(sleeve => sleeve.Legs)) total += leg.Evaluate(s);
                foreach ((IContract leg, double weight) in Others.Zip(Weights)) total += weight * Pay(leg, s);
                return total;
            }
            private static double Pay(IContract leg, Scenario s) => leg.Evaluate(s);
        }
        [Payoff]
        public partial class Private(Stock leg, double count)
        {
            private readonly Shares made = new(2 * count);
            public double[] Dates => [1];
            public double Evaluate(Scenario s) { var mine = leg; return mine.Evaluate(s) + made.Evaluate(s); }
        }
        [Payoff]
        public partial record Pairs((double Weight, IContract Leg)[] Legs, Shares[] Lots, int[] Sizes)
        {
            public double[] Dates => [1];
            public double Evaluate(Scenario s)
            {
                double total = 0;
                foreach (var pair in Legs) total += pair.Weight * pair.Leg.Evaluate(s);
                foreach (var (lot, size) in Lots.Zip(Sizes)) total += size * lot.Evaluate(s);
                return total;
            }
        }
        [Payoff]
        public partial record Chosen(IContract? First, IContract Second, Stock Up, Stock Down)
        {
            public IReadOnlyList<double> Dates => Present.Dates;
            private IContract Present => First ?? Second;
            public double Evaluate(Scenario s) => Present.Evaluate(s) + (s.Spot(0) > 100 ? Up : Down).Evaluate(s);
        }
        [Payoff]
        public partial record Unseen(IContract[] Legs)
        {
            public double[] Dates => Legs[0].Dates.Distinct().ToArray();
            public double Evaluate(Scenario s) => Legs[0].Evaluate(s);
        }
        public static class Cases
        {
            static readonly BlackScholes Model = new(100, 0, 0, 0.2);
            public static IPayoff Queried => new Queried(
                [new([new(1)]), new([new(2), new(3)])], [new Stock(4), new Shares(5)], [6, 7], null).Under(Model);
            public static IPayoff Private => new Private(new Stock(3), 4).Under(Model);
            public static IPayoff Hidden => new Private(new Worthless(), 4).Under(Model);
            public static IPayoff Pairs =>
                new Pairs([(2, new Stock(3)), (4, new Shares(5))], [new(6), new(7)], [8, 9]).Under(Model);
            public static IPayoff Chosen => new Chosen(null, new Stock(1), new(2), new(4)).Under(Model);
            public static IPayoff Unseen => new Unseen([new Stock(3)]).Under(Model);
        }
        """;

    private static readonly Desk Desk = new(Source, Library);

    [Fact]
    public void LegsMayComeFromQueriesAndNestedLists()
    {
        Dictionary<string, object> greeks = Snippet.Greeks(Desk["Queried"]);
        Assert.Equal(100.0, greeks["Sleeves[1].Legs[1].Count"]);
        Assert.Equal(600.0, greeks["Others[0].count"]);
        Assert.Equal(700.0, greeks["Others[1].Count"]);
        Assert.Equal(500.0, greeks["Weights[1]"]);
        Assert.Equal(1 + 2 + 3 + (4 * 6) + (5 * 7.0), greeks["Model.Spot"]);
    }

    [Fact]
    public void LegsMayBeInTuples()
    {
        Dictionary<string, object> greeks = Snippet.Greeks(Desk["Pairs"]);
        Assert.Equal(400.0, greeks["Legs[1].Leg.Count"]);
        Assert.Equal(900.0, greeks["Lots[1].Count"]);
        Assert.Equal((2 * 3) + (4 * 5) + (6 * 8) + (7 * 9.0), greeks["Model.Spot"]);
    }

    [Fact]
    public void ALegMayBeChosen()
    {
        Dictionary<string, object> greeks = Snippet.Greeks(Desk["Chosen"]);
        Assert.Equal([100.0, 100.0, 0.0], [greeks["Second.count"], greeks["Up.count"], greeks["Down.count"]]);
    }

    [Fact]
    public void WhatALegIsMadeFromIsRefused()
    {
        Dictionary<string, object> greeks = Snippet.Greeks(Desk["Private"]);
        Assert.Equal(100.0, greeks["leg.count"]);
        Assert.Contains("computed from it", (string)greeks["count"]);
    }

    [Fact]
    public void ARefusalOfALegCoversWhatOnlyItsKernelLists() =>
        Assert.Contains("outside the payoff language", (string)Snippet.Greeks(Desk["Unseen"])["Legs[0].count"]);

    [Fact]
    public void ADerivedClassThatMayHideTheMethodIsRefused() =>
        Assert.StartsWith("leg is a Worthless", Assert.Throws<ArgumentException>(() => Desk["Hidden"]).Message);

    [Fact]
    public void ALegThatIsNotStoredGetsAdvice()
    {
        var build = new Build("""
            using PayoffDsl;
            [Payoff]
            partial record Found(Dictionary<string, IContract> Legs)
            {
                public double[] Dates => [1];
                public double Evaluate(Scenario s) => Legs["call"].Evaluate(s);
            }
            """);
        Assert.Contains("a field or a list stores it", Build.Message(Assert.Single(build.Reported)));
    }
}
