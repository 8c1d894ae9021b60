using PayoffDsl.Contracts;

namespace PayoffDsl.Tests.Contracts;

/// <summary>The expected values are Black and Scholes's, and their differences.</summary>
public class PortfolioTests
{
    private const double Spot = 100, Rate = 0.03, Volatility = 0.2;

    private static readonly BlackScholes Model = new(spot: Spot, rate: Rate, dividend: 0, volatility: Volatility);
    private static readonly PricingOptions Options = new() { Samples = 100_000, Seed = 5 };

    [Fact]
    public void EachLegHasItsOwnGreeks()
    {
        var calendar = new Portfolio((2, new European(100, 1)), (-3, new European(110, 0.5)));
        Risk risk = MonteCarlo.Greeks(calendar.Under(Model), Options);

        Assert.Equal([0.5, 1], calendar.Dates);
        Near(Call(Spot, 100, 1), risk["Weights[0]"]);
        Near(Call(Spot, 110, 0.5), risk["Weights[1]"]);
        Near(-3 * Slope(strike => Call(Spot, strike, 0.5), 110), risk["Legs[1].Strike"]);
        Near(2 * Slope(expiry => Call(Spot, 100, expiry), 1), risk["Legs[0].Expiry"]);
        Near(-3 * Slope(expiry => Call(Spot, 110, expiry), 0.5), risk["Legs[1].Expiry"]);
        Near(Slope(spot => (2 * Call(spot, 100, 1)) - (3 * Call(spot, 110, 0.5)), Spot), risk["Model.Spot"]);
    }

    [Fact]
    public void AJumpInALegCountsWithItsWeight()
    {
        static double Value(double spot) => Call(spot, 90, 1) + (20 * Slope(strike => Call(spot, strike, 0.5), 105));
        var inner = new Portfolio((4, new Digital(105, 0.5)));
        IPayoff payoff = new Portfolio((1, new European(90, 1)), (-5, inner)).Under(Model);
        Risk risk = MonteCarlo.Greeks(payoff, Options with { SecondOrder = ["Model.Spot", "Legs[0].Strike"] });

        Near(Slope(Value, Spot), risk["Model.Spot"]);
        Near(Slope(spot => Slope(Value, spot), Spot), risk["Model.Spot", "Model.Spot"]);
        double density = Slope(level => Slope(strike => Call(Spot, strike, 0.5), level), 105);
        Near(20 * density, risk["Legs[1].Legs[0].Strike"]);
        double convexity = Slope(level => Slope(strike => Call(Spot, strike, 1), level), 90);
        Near(convexity, risk["Legs[0].Strike", "Legs[0].Strike"]);
    }

    [Fact]
    public void ADateThatLegsShareHasNoGreek()
    {
        var spread = new Portfolio((1, new European(95, 1)), (-1, new European(105, 1)));
        Risk risk = MonteCarlo.Greeks(spread.Under(Model), Options);

        Assert.Equal([1.0], spread.Dates);
        Near(Slope(strike => Call(Spot, strike, 1), 95), risk["Legs[0].Strike"]);
        Assert.Contains(risk.Warnings, warning => warning.Contains("Legs[1].Expiry") && warning.Contains("twice"));
    }

    [Fact]
    public void ALegSeesOnlyItsOwnDatesAndNormals()
    {
        var portfolio = new Portfolio((2, new Reader([1, 3])), (-1, new Reader([2, 2])));
        var scenario = new Scenario([10, 20, 30], [0.9, 0.8, 0.7], [7], [0.1, 0.2, 0.4], [5, 6]);
        double first = (0.7 * 30) + (10 * 0.1) + (0.6 * 5 * 7), second = (0.8 * 20) + (20 * 0.3);
        Assert.Equal((2 * first) - second, portfolio.Evaluate(scenario), 1e-12);

        IPayoff payoff = portfolio.Under(Model);
        double[] z = [0.3, -0.8, 1.1, 0.5, -0.2], gradient = new double[5];
        Assert.Equal(payoff.Evaluate(z), payoff.ValueAndGradient(z, gradient), 1e-10);
        Assert.All(Enumerable.Range(0, 5), i => Assert.Equal(
            Slope(normal => payoff.Evaluate([.. z[..i], normal, .. z[(i + 1)..]]), z[i]), gradient[i], 1e-5));
    }

    [Fact]
    public void ALegsVariancesHaveTheirGreeks()
    {
        var portfolio = new Portfolio((2, new Reader([1, 3])), (0, new European(100, 2)));
        static double Value(double volatility) => 2 * Spot * (1 + (Math.Exp(Rate) * volatility * volatility));
        Near(Slope(Value, Volatility), MonteCarlo.Greeks(portfolio.Under(Model), Options)["Model.Volatility"]);
    }

    [Fact]
    public void BadLegsAreNamed()
    {
        static string Refusal(Func<object> make) => Assert.ThrowsAny<ArgumentException>(make).Message;
        var call = new European(100, 1);
        Assert.Contains("number of legs", Refusal(() => new Portfolio()));
        Assert.Contains("Weights[1]", Refusal(() => new Portfolio((1, call), (double.NaN, call))));
        Assert.Contains("Legs[0].Dates", Refusal(() => new Portfolio((1, new Reader([2, 1])))));
        Assert.Contains("Strike", Refusal(() => new Portfolio((1, call with { Strike = double.NaN })).Under(Model)));
    }

    private static double Call(double spot, double strike, double expiry)
    {
        double deviation = Volatility * Math.Sqrt(expiry), owed = strike * Math.Exp(-Rate * expiry);
        double reach = (Math.Log(spot / owed) / deviation) + (deviation / 2);
        return (spot * Gaussian.Cdf(reach)) - (owed * Gaussian.Cdf(reach - deviation));
    }

    private static double Slope(Func<double, double> function, double at)
    {
        double step = 1e-3 * Math.Abs(at);
        return (function(at + step) - function(at - step)) / (2 * step);
    }

    private static void Near(double expected, Greek actual)
    {
        Assert.Equal(expected, actual.Value, (4 * actual.StandardError) + (1e-3 * Math.Abs(expected)));
        Assert.InRange(actual.StandardError, 0, 0.1 * Math.Abs(expected));
    }
}

/// <summary>Reads every part of a scenario.</summary>
[Payoff]
internal sealed partial record Reader(double[] Dates)
{
    public int ExtraNormals { get; } = 1;

    public double Evaluate(Scenario s) => (s.Discount(1) * s.Spot(1)) + (s.Spot(0) * s.Variance(0))
        + (s.Variance(1) * s.Normal(0) * s.InitialSpot());
}
