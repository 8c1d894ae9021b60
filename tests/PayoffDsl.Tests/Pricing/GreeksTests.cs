using MathNet.Numerics.Distributions;
using PayoffDsl.Samples;

namespace PayoffDsl.Tests.Pricing;

public partial class GreeksTests
{
    private static readonly Dictionary<string, Method> Methods = new()
    {
        ["crude"] = Method.Crude,
        ["mirror"] = Method.Mirror,
        ["dynamic"] = Method.Dynamic,
        ["shift"] = Method.ImportanceSampling,
        ["sobol"] = Method.Sobol,
        ["auto"] = Method.Auto,
    };

    public static TheoryData<string> Names => [.. Methods.Keys];

    // With one fixing the Asian is a European call.
    private static AsianCall Call => new(Spot: 100, Strike: 105, Rate: 0.03, Volatility: 0.25, Expiry: 2, Fixings: 1);

    [Theory]
    [MemberData(nameof(Names))]
    public void GreeksAreThoseOfBlackAndScholes(string method)
    {
        var options = new PricingOptions { Method = Methods[method], Samples = 100_003, Threads = 1 };
        Risk risk = MonteCarlo.Greeks(Call, options);

        Assert.Equal(["Spot", "Strike", "Rate", "Volatility", "Expiry"], risk.Greeks.Keys);
        foreach ((string name, double exact) in ExactGreeks(Call))
        {
            Assert.Equal(exact, risk[name].Value, 4.5 * risk[name].StandardError);
            Assert.InRange(risk[name].StandardError, 0, 0.01 * Math.Abs(exact));
        }

        Assert.Equal(MonteCarlo.Price(Call, options).Price, risk.Price.Price, 1e-12);
        Assert.Equal(risk, MonteCarlo.Greeks(Call, options with { Threads = 3 }));
        Assert.Empty(risk.Warnings);
    }

    // The strike moves with the seed, so that the kink visits every part of a Sobol cell.
    [Theory]
    [InlineData("crude", 203)]
    [InlineData("mirror", 5000)]
    [InlineData("shift", 3000)]
    [InlineData("sobol", 4096)]
    [InlineData("auto", 16_384)]
    public void TheErrorBarsOfGreeksAreHonest(string method, int samples)
    {
        double[] scores = [.. Enumerable.Range(0, 400).SelectMany(seed =>
        {
            AsianCall call = Call with { Strike = 90 + (0.1 * seed) };
            Risk risk = MonteCarlo.Greeks(
                call, new() { Method = Methods[method], Samples = samples, Seed = seed, Threads = 1 });
            return ExactGreeks(call).Select(
                exact => (risk[exact.Key].Value - exact.Value) / risk[exact.Key].StandardError);
        })];

        double spread = Math.Sqrt(scores.Average(score => score * score));
        Assert.InRange(spread, method is "sobol" or "auto" ? 0.5 : 0.9, 1.15);
        Assert.InRange(scores.Max(Math.Abs), 0, 6);
    }

    [Fact]
    public void GreeksThroughARotationMatchDifferencesOnOnePlan()
    {
        Risk risk = MonteCarlo.Greeks(Suite.Basket, new() { Samples = 1 << 16 });
        double Price(double bump) => MonteCarlo.Price(
            Suite.Basket with { Volatilities = [0.2, 0.25, 0.3 + bump, 0.35, 0.4] },
            new() { Method = risk.Price.Plan, Samples = 1 << 16 }).Price;

        Assert.Contains("rotated", risk.Price.Plan.ToString());
        Assert.Equal((Price(1e-7) - Price(-1e-7)) / 2e-7, risk["Volatilities[2]"].Value, 1e-4);
    }

    [Fact]
    public void AnUnknownNameListsTheKnownOnes()
    {
        var options = new PricingOptions { Samples = 64 };
        string Message(IPayoff payoff) =>
            Assert.Throws<KeyNotFoundException>(() => MonteCarlo.Greeks(payoff, options)["Vega"]).Message;

        Assert.Contains("'Vega'. The known names are Spot, Strike, Rate, Volatility, Expiry.", Message(Call));
        Assert.Contains(
            "Volatilities[0] to Volatilities[59], Rho",
            Message(Suite.Basket with { Volatilities = [.. Enumerable.Repeat(0.2, 60)] }));
    }

    [Fact]
    public void AGreekThatIsNotFiniteIsRefusedAndTheOthersStand()
    {
        Risk risk = MonteCarlo.Greeks(new Root(Variance: 0, Level: 3), new() { Method = Method.Crude, Samples = 1000 });

        Assert.Contains("NaN or infinite", Assert.Throws<NotSupportedException>(() => risk["Variance"]).Message);
        Assert.Contains(risk.Warnings, warning => warning.Contains("Greek in Variance is unavailable"));
        Assert.Equal(new Greek(1, 0), risk["Level"]);
    }

    [Fact]
    public void AnUnavailableGreekGivesTheKernelsReason()
    {
        KernelParameter[] parameters = [new("A[0]", "no source."), new("A[1]", "no source.")];
        var risk = Risk.From(new Estimate(), parameters.Zip(new Greek[2]), []);

        Assert.EndsWith("no source.", Assert.Throws<NotSupportedException>(() => risk["A[1]"]).Message);
        Assert.Equal(["The Greek in A[0], A[1] is unavailable: no source."], risk.Warnings);
        Assert.Empty(risk.Greeks);
    }

    [Fact]
    public void APayoffWrittenByHandHasNoGreeks() =>
        Assert.Throws<NotSupportedException>(() => MonteCarlo.Greeks(new FunctionPayoff(1, z => z[0])));

    private static Dictionary<string, double> ExactGreeks(AsianCall call)
    {
        (double spot, double strike, double rate, double volatility, double expiry, _) = call;
        double root = Math.Sqrt(expiry), discount = Math.Exp(-rate * expiry);
        double d1 = (Math.Log(spot / strike / discount) / (volatility * root)) + (volatility * root / 2);
        double exercised = discount * Normal.CDF(0, 1, d1 - (volatility * root));
        double vega = spot * Normal.PDF(0, 1, d1) * root;
        return new()
        {
            ["Spot"] = Normal.CDF(0, 1, d1),
            ["Strike"] = -exercised,
            ["Rate"] = strike * expiry * exercised,
            ["Volatility"] = vega,
            ["Expiry"] = (vega * volatility / (2 * expiry)) + (rate * strike * exercised),
        };
    }

    [Payoff]
    internal readonly partial record struct Root(double Variance, double Level)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z) => Level + (Math.Sqrt(Variance) * z[0]);
    }
}
