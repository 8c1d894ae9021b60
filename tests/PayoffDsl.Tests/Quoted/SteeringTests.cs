using PayoffDsl.Contracts;
using PayoffDsl.Markets;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Tests.Models.Markets;
using static PayoffDsl.Tests.Quoted.Surfaces;

namespace PayoffDsl.Tests.Quoted;

/// <summary>Conditioning under smiles. Equal quotes take the same code, and have known values.</summary>
public class SteeringTests
{
    private static readonly PricingOptions Auto = Expect.Auto with { Samples = 1 << 14 };

    // By quadrature, as in KnownJumps.
    [Fact]
    public void AnAutocallHasItsKnownValuesToFiveDigits()
    {
        var note = new Autocallable(Steps(3, 12), 0.02, 0.65, Notional: 100, InitialLevels: [100]);
        Risk risk = MonteCarlo.Greeks(note.Under(Of(Level("A", 0.25))), Auto with { SecondOrder = ["A.Spot"] });
        Assert.Contains("conditioned", risk.Price.Plan.ToString());
        Expect.Near(96.551417, risk.Price);
        Expect.Near(0.407839, risk["A.Spot"], 1e-5);
        Expect.Near(-0.023803, risk["A.Spot", "A.Spot"], 1e-4);
        Expect.Near(-11.782, risk["Protection"], 1e-4);
        Expect.Near(-37.3886, Total(risk, "A.Volatility"), 1e-5);
        Assert.InRange(risk.Price.StandardError, 0, 0.005);
        Assert.InRange(risk["A.Spot"].StandardError, 0, 0.001);
    }

    [Fact]
    public void AWorstOfWithOneFlatAssetHasItsKnownValues()
    {
        Market market = Of(Level("A", 0.2), Level("B", 0.25) with { Volatility = Surface.Flat(0.25) }, Level("C", 0.3));
        var note = new Autocallable(Steps(3, 12), 0.03, 0.65, Notional: 100, InitialLevels: [100, 100, 100]);
        Risk risk = MonteCarlo.Greeks(note.Under(market), Auto);
        Assert.Contains("conditioned", risk.Price.Plan.ToString());
        Expect.Near(88.2044, new Greek(risk.Price.Price, double.Hypot(risk.Price.StandardError, 0.001)));
        Expect.Near(0.2902, Greek.Sum(risk["A.Spot"], new(0, 0.0002)));
    }

    [Fact]
    public void AContractWithAPastAndNormalsOfItsOwnAgreesWithPlainPoints()
    {
        Asset share = new("A", 100, Grid([100, 365, 500], [70, 85, 100, 115, 130]))
        {
            Dividends = [new(Day(200), Cash: 3)],
            Fixings = new Dictionary<DateOnly, double> { [Day(-20)] = 93 },
        };
        IPayoff note = new NoisyNote([-20 / 365.0, 0, 0.2, 0.2, 0.7, 1, 1.9], Call: 108).Under(Of(share));
        Risk found = MonteCarlo.Greeks(note, Auto with { Method = new PayoffDsl.Pricing.ConditionedMethod(new(), []) });
        Risk plain = MonteCarlo.Greeks(note, Expect.Sobol);
        Assert.Contains("conditioned", found.Price.Plan.ToString());
        Expect.Near(
            plain.Price.Price, new Greek(found.Price.Price, found.Price.StandardError + plain.Price.StandardError));
        Assert.All(plain.Greeks, greek =>
            Expect.Near(greek.Value.Value, Greek.Sum(found[greek.Key], greek.Value with { Value = 0 })));
    }

    [Fact]
    public void CashFlowsAreThoseUnderBlackAndScholes()
    {
        var note = new Autocallable([1, 2, 3], 0.05, 0.6);
        CashFlowSchedule found = MonteCarlo.CashFlows(note.Under(Of(Level("A", 0.25))), Auto);
        Assert.All(found.Zip(MonteCarlo.CashFlows(note.Under(One(100, 0.03, 0.01)), Expect.Sobol)), each => Expect.Near(
            each.Second.PresentValue,
            new Greek(each.First.PresentValue, double.Hypot(each.First.StandardError, each.Second.StandardError))));
    }

    private static Asset Level(string name, double volatility) => new(name, 100, new(
        [.. Grid([200, 365, 800], [80, 110]).Quotes.Select(quote => quote with { Volatility = volatility })]))
    {
        Yield = Curve.Flat(0.01),
    };

    private static Market Of(params Asset[] assets) => new(Today, Curve.Flat(0.03), assets, Matrix(assets.Length, 0.5));

    // The errors are added, since they are not independent.
    private static Greek Total(Risk risk, string list) => risk.Greeks
        .Where(greek => greek.Key.StartsWith(list, StringComparison.Ordinal))
        .Aggregate(
            default(Greek),
            (sum, each) => new(sum.Value + each.Value.Value, sum.StandardError + each.Value.StandardError));
}

[Payoff]
internal sealed partial record NoisyNote(double[] Dates, double Call, int ExtraNormals = 1)
{
    public double Evaluate(Scenario s)
    {
        for (int date = 0; date < Dates.Length; date++)
        {
            if (s.Spot(date) > Call || s.Spot(date) < 70)
            {
                return s.Discount(date) * (date + 0.2 * s.Spot(date) + s.Normal(0) * s.Normal(0));
            }
        }

        return s.Discount(Dates.Length - 1) * Math.Max(0, s.Spot(Dates.Length - 1) - s.Spot(0));
    }
}
