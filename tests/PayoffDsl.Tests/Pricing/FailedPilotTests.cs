namespace PayoffDsl.Tests.Pricing;

/// <summary>A payoff that throws on a pilot's wide draws must leave nothing behind for the run itself.</summary>
public partial class FailedPilotTests
{
    // A plan takes the same draws with no pilot, on kernels that have never thrown.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheGreeksAreThoseOfThePlanAlone(bool isAuto) => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        IPayoff payoff = new FlooredCall(Strike: 100, Floor: 45).Under(new Bachelier(Spot: 100, Volatility: 10));
        var options = new PricingOptions { Samples = 8192, Seed = seed, Threads = 1 };
        Risk risk = MonteCarlo.Greeks(
            payoff, options with { Method = isAuto ? Method.Auto : Method.ImportanceSampling });

        Assert.Equal(MonteCarlo.Greeks(payoff, options with { Method = risk.Price.Plan }).Greeks, risk.Greeks);
    });

    /// <summary>So long that narrow hardware runs a group in parts, and one can throw after another is done.</summary>
    [Payoff]
    internal readonly partial record struct FlooredCall(double Strike, double Floor, double Expiry = 1)
    {
        public double[] Dates => [Expiry];

        public double Evaluate(Scenario s)
        {
            if (s.Spot(0) < Floor)
            {
                throw new InvalidOperationException("The spot is below the floor.");
            }

            double excess = Soften(Soften(Soften(s.Spot(0) - Strike)));
            return s.Discount(0) * Soften(Soften(Soften(excess)));
        }

        private static double Soften(double x) => Math.Log(1 + Math.Exp(x));
    }

    [Model]
    internal readonly partial record struct Bachelier(double Spot, double Volatility)
    {
        public int Assets => 1;

        public int Dimension(ReadOnlySpan<double> dates) => 1;

        public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
        {
            scenario.SetSpot(0, 0, Spot + (Volatility * z[0]));
            scenario.SetDiscount(0, 1);
        }
    }
}
