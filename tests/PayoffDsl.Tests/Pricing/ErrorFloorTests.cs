using PayoffDsl.Contracts;

namespace PayoffDsl.Tests.Pricing;

/// <summary>An error of zero, or of less than rounding, is given only to what is exact.</summary>
public partial class ErrorFloorTests
{
    private static readonly BlackScholes Market = new(100, 0.03, 0.01, 0.2);
    private static readonly double[] Months = [.. Enumerable.Range(1, 12).Select(month => month / 12.0)];

    public enum Style
    {
        Return,
        Flag,
        Weight,
    }

    private static IEnumerable<PricingOptions> Runs => new[] { Method.Crude, Method.Sobol, Method.Auto }
        .Select(method => new PricingOptions { Method = method, Samples = 1 << 13 });

    [Fact]
    public void AGreekHasAnErrorWhereNoPathWent() => Assert.All(Runs, options =>
    {
        Greek strike = MonteCarlo.Greeks(new European(40, 1).Under(Market), options)["Strike"];
        double exact = -Math.Exp(-0.03) * Gaussian.Cdf(Math.Log(100 / 40.0) / 0.2);
        Risk far = MonteCarlo.Greeks(
            new DiscreteBarrier(BarrierKind.DownAndOut, 20, 100, Months).Under(Market), options);

        Assert.Equal(exact, strike.Value, 4 * strike.StandardError);
        Assert.InRange(far["Barrier"].StandardError, 1e-30, 0.01);
        Assert.InRange(far["Rebate"].StandardError, 1e-30, 0.001);
        Assert.Equal(new Greek(0, 0), far["Smoothing"]);
    });

    [Fact]
    public void AGreekThatIsConstantStaysExact()
    {
        Risk risk = MonteCarlo.Greeks(new European(0, 1).Under(Market), Runs.First());

        Assert.Equal(-Math.Exp(-0.03), risk["Strike"].Value, 1e-13);
        Assert.InRange(risk["Strike"].StandardError, 0, 1e-13);
        Assert.Empty(risk.Warnings);
    }

    [Fact]
    public void AZeroThatIsOnlyRoundedIsWithinItsErrorAndQuiet() => Assert.All(Runs, options =>
    {
        Risk risk = MonteCarlo.Greeks(new Parity(100, 105), options);

        Assert.InRange(risk.Price.StandardError, Math.Abs(risk.Price.Price), 1e-12);
        Assert.All(risk.Greeks.Values, greek => Assert.InRange(greek.StandardError, Math.Abs(greek.Value), 1e-12));
        Assert.Empty(risk.Warnings);
        Assert.InRange(MonteCarlo.Price(new Parity(100, 105), options with { Tolerance = 1e-9 }).Samples, 1, 4096);
    });

    [Fact]
    public void AForwardThatIsIntegratedExactlyKeepsAnErrorForRounding() => Assert.All(Enumerable.Range(0, 8), seed =>
    {
        Estimate estimate = MonteCarlo.Price(new NormalForward(100.1, 100), new() { Samples = 1 << 14, Seed = seed });

        Assert.Equal(100.1 - 100, estimate.Price, 4 * estimate.StandardError);
        Assert.InRange(estimate.StandardError, 1e-16, 1e-3);
        Assert.Empty(estimate.Warnings);
    });

    [Theory]
    [InlineData(Style.Return)]
    [InlineData(Style.Flag)]
    [InlineData(Style.Weight)]
    public void AContractThatIsKnockedOutIsExactButATightOneIsNot(Style style) => Assert.All(Runs, options =>
    {
        Estimate Price(double low, double[] dates) =>
            MonteCarlo.Price(new NoTouchCall(style, low, low + 0.01, dates).Under(Market), options);
        Estimate breached = Price(105, Months), fixedToday = Price(99, [0, .. Months]);

        Assert.All([breached, fixedToday], each => Assert.Equal((0, 0), (each.Price, each.StandardError)));
        Assert.All([breached, fixedToday], each => Assert.Empty(each.Warnings));
        if (options.Method != Method.Auto)
        {
            Assert.Equal(NoticeKind.RareEvent, Assert.Single(Price(99.995, Months).Notices).Kind);
        }
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ANarrowWindowThatNoPathMetIsNotExact(bool byComparison) => Assert.All(Runs, options =>
    {
        Notice notice = Assert.Single(MonteCarlo.Price(new Window(byComparison), options).Notices);

        Assert.Equal(NoticeKind.RareEvent, notice.Kind);
        Assert.Equal(options.Method != Method.Auto, notice.Advice.Contains("Method.Auto"));
    });

    [Theory]
    [InlineData(Style.Return)]
    [InlineData(Style.Flag)]
    [InlineData(Style.Weight)]
    public void ANarrowWindowBehindABarrierIsNotExact(Style style) => Assert.All(Runs, options =>
    {
        Estimate found = MonteCarlo.Price(new BarrierWindow(style, 80, Months).Under(Market), options);

        Assert.Equal(NoticeKind.RareEvent, Assert.Single(found.Notices).Kind);
    });

    [Payoff]
    internal readonly partial record struct BarrierWindow(Style Style, double Barrier, double[] Dates)
    {
        public double Evaluate(Scenario s)
        {
            bool isAlive = s.InitialSpot() > Barrier;
            for (int date = 0; date < Dates.Length; date++)
            {
                isAlive = isAlive && s.Spot(date) > Barrier;
                if (Style == Style.Return && !isAlive)
                {
                    return 0;
                }
            }

            double window = Math.Max(1e-9 - Math.Abs(s.Spot(Dates.Length - 1) - 103), 0);
            return Style == Style.Weight ? (isAlive ? 1 : 0) * window : isAlive ? window : 0;
        }
    }

    [Payoff]
    internal readonly partial record struct Parity(double Spot, double Strike)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z)
        {
            double spot = Spot * Math.Exp((0.2 * z[0]) - 0.02);
            return (0.97 * Math.Max(spot - Strike, 0)) - (0.97 * Math.Max(Strike - spot, 0)) - (0.97 * spot)
                + (0.97 * Strike);
        }
    }

    [Payoff]
    internal readonly partial record struct NormalForward(double Spot, double Strike)
    {
        public int Dimension => 2;

        public double Evaluate(ReadOnlySpan<double> z) => Spot + (12 * z[0]) + (16 * z[1]) - Strike;
    }

    [Payoff]
    internal readonly partial record struct Window(bool ByComparison)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z) =>
            ByComparison ? (z[0] > 0.3 && z[0] < 0.3 + 1e-9 ? 1 : 0) : Math.Max(1e-9 - Math.Abs(z[0] - 0.3), 0);
    }

    [Payoff]
    internal readonly partial record struct NoTouchCall(Style Style, double Low, double High, double[] Dates)
    {
        public double Evaluate(Scenario s)
        {
            // With a fixing today, that alone must do the knocking out.
            bool isAlive = Dates[0] == 0 || (s.InitialSpot() > Low && s.InitialSpot() < High);
            double weight = isAlive ? 1 : 0;
            for (int date = 0; date < Dates.Length; date++)
            {
                if (Style == Style.Return && (!isAlive || s.Spot(date) <= Low || s.Spot(date) >= High))
                {
                    return 0;
                }

                isAlive = isAlive && s.Spot(date) > Low && s.Spot(date) < High;
                weight *= s.Spot(date) > Low && s.Spot(date) < High ? 1 : 0;
            }

            double call = Math.Max(s.Spot(Dates.Length - 1) - 90, 0);
            return Style == Style.Weight ? weight * call : isAlive ? call : 0;
        }
    }
}
