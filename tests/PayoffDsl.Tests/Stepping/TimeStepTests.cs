using PayoffDsl.Contracts;
using PayoffDsl.Stepping;
using PayoffDsl.Tests.Contracts;
using PayoffDsl.Tests.Models;

namespace PayoffDsl.Tests.Stepping;

public partial class TimeStepTests
{
    private static readonly ContinuousBarrier Barrier = new(BarrierKind.DownAndOut, 98, 100, 1);

    // Euler's steps price this forward 4% low at the first guess, and 2% low at twice as many.
    private static readonly IPayoff Forward = new European(0, 1).Under(new Euler(1, 0.2, new TimeSteps(12)));

    [Theory]
    [InlineData("lewis-100")]
    [InlineData("wilmott-1.1")]
    [InlineData("barrier")]
    [InlineData("lookback")]
    public void IntervalsHoldTheValueInContinuousTime(string name)
    {
        ReferenceCase known = SteppedCases.All[name];
        int covered = Enumerable.Range(1, 20).Count(seed =>
        {
            PricingOptions options = new() { Samples = 2048, Seed = seed, Threads = 1 };
            Estimate found = MonteCarlo.Price(known.Contract.Under(known.Model), options);
            (double low, double high) = found.ConfidenceInterval();
            return low <= known.Value && known.Value <= high;
        });
        Assert.InRange(covered, 16, 20);
    }

    [Fact]
    public void ABarriersDeltaIsThatOfThePde()
    {
        Risk risk = MonteCarlo.Greeks(Barrier.Under(SteppedCases.Skewed), Expect.Auto);
        Expect.Near(2.13605, risk.Price);
        Expect.Near(1.0514, risk["Model.Spot"]);
    }

    [Fact]
    public void OneBridgeIsOnlyAFirstGuess() =>
        Expect.Near(2.13605, MonteCarlo.Price((Barrier with { Steps = 1 }).Under(SteppedCases.Skewed), Expect.Auto));

    [Fact]
    public void APortfoliosLegsAreEachRefined()
    {
        var call = new European(100, 1.3);
        IPayoff book = new Portfolio((10, Barrier), (-1, call)).Under(SteppedCases.Skewed);
        Estimate found = MonteCarlo.Price(book, Expect.Auto);
        Expect.Near(21.3605 - Formulas.Price(call, SteppedCases.Skewed), found);
    }

    [Fact]
    public void AUsersModelLosesItsBiasInEveryOrder()
    {
        Risk risk = MonteCarlo.Greeks(Forward, Expect.Auto with { SecondOrder = ["Model.Drift"] });
        Expect.Near(100 * Math.E, risk.Price);
        Expect.Near(100 * Math.E, risk["Model.Drift"]);
        Expect.Near(100 * Math.E, risk["Expiry"]);
        Expect.Near(100 * Math.E, risk["Model.Drift", "Model.Drift"]);
        Assert.InRange(risk.Price.StandardError, 0, 0.5);
        Assert.Equal(risk.Price.StandardError, double.Hypot(risk.Price.SamplingError, risk.Price.StepError), 1e-12);
        Assert.Empty(risk.Warnings);
    }

    [Fact]
    public void AJumpLosesItsBiasToo()
    {
        IPayoff digital = new Digital(250, 1).Under(new Euler(1, 0.2, new TimeSteps(12)));
        double upper = (Math.Log(100 / 250.0) + 1 - 0.02) / 0.2;
        Risk risk = MonteCarlo.Greeks(digital, Expect.Auto);
        Expect.Near(Gaussian.Cdf(upper), risk.Price);
        Expect.Near(Gaussian.Pdf(upper) / 0.2, risk["Model.Drift"]);
    }

    [Fact]
    public void ARareEventLosesItsBiasToo() => Assert.All([1, 2, 3], seed =>
    {
        // Twelve of Euler's steps leave less than half of this price, and no plain path of a short run pays.
        IPayoff call = new European(250, 1).Under(new Euler(0, 0.2, new TimeSteps(12)));
        double truth = Formulas.Black(100, 250, 0.04);
        Estimate found = MonteCarlo.Price(call, new PricingOptions { Samples = 8192, Seed = seed });
        Expect.Near(truth, found);
        Assert.InRange(found.StandardError, 0, truth / 10);
    });

    [Theory]
    [InlineData(180, 12)]
    [InlineData(220, 12)]
    [InlineData(180, 24)]
    public void AFarJumpUnderAUsersModelLosesItsBiasToo(double strike, int steps)
    {
        // Two levels differ only in a thin layer around this jump, which is far rarer than a payment.
        IPayoff digital = new Digital(strike, 1).Under(new Euler(0, 0.2, new TimeSteps(steps)));
        double truth = Gaussian.Cdf((Math.Log(100 / strike) / 0.2) - 0.1);
        Estimate[] found = OnSeeds(digital);
        Assert.InRange(found.Count(each => Math.Abs(each.Price - truth) < 2 * each.StandardError), 17, 20);
        Assert.InRange(found.Count(each => each.StepError < truth / 10 && each.Warnings.Count == 0), 18, 20);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-6)]
    public void ABiasThatFewPathsShowedHasAWarning(double forwards)
    {
        // No one shift reaches both jumps. With the forward, every sample of a difference is other than zero.
        IPayoff book = new Portfolio(
            (1, new Digital(180, 1)), (1, new Digital(52, 1, OptionType.Put)), (forwards, new European(0, 1)))
            .Under(new Euler(0, 0.2, new TimeSteps(24)));
        Estimate[] found = OnSeeds(book);
        Estimate again = MonteCarlo.Price(book, new PricingOptions { Samples = 8192, Method = found[0].Plan });
        Assert.All([.. found, again], each => Assert.Contains(each.Notices, it => it.Kind == NoticeKind.RareEvent));
    }

    [Fact]
    public void RulesThatExtrapolateOtherwiseDiffer() =>
        Assert.NotEqual(new TimeSteps(12), new TimeSteps(12) with { Order = 2 });

    [Fact]
    public void AUsersContractLosesItsBiasUnderAnExactModel() => Expect.Near(
        100 * (Math.E - 1), MonteCarlo.Price(new Mean(4).Under(new BlackScholes(100, 1, 0, 0.2)), Expect.Auto));

    [Fact]
    public void AToleranceShortensTheStep()
    {
        Estimate loose = MonteCarlo.Price(Forward, new PricingOptions { Tolerance = 1 });
        Estimate tight = MonteCarlo.Price(Forward, new PricingOptions { Tolerance = 0.05 });
        Assert.InRange(tight.StandardError, 0, 0.05);
        Assert.InRange(loose.StandardError, tight.StandardError, 1);
        Assert.True(tight.Evaluations > loose.Evaluations, $"{tight} {loose}");
        Expect.Near(100 * Math.E, tight);
        Assert.Empty(tight.Warnings);
    }

    [Fact]
    public void AToleranceOutOfReachSaysSo()
    {
        Estimate found = MonteCarlo.Price(Forward, new PricingOptions { Tolerance = 1e-9, Samples = 1024 });
        Notice notice = Assert.Single(found.Notices, each => each.Kind == NoticeKind.ToleranceMissed);
        Assert.Contains("from the steps", notice.Message);
        Expect.Near(100 * Math.E, found);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void StepsPricedAsTheyAreHaveTheirBiasNamed(bool isFixed)
    {
        IPayoff payoff = new European(0, 1).Under(new Euler(1, 0.2, new TimeSteps(12, isFixed)));
        Risk risk = MonteCarlo.Greeks(payoff, isFixed ? Expect.Auto : Expect.Crude);
        Expect.Near(100 * Math.Pow(1 + (1.0 / 12), 12), risk.Price);
        Assert.Equal(0, risk.Price.StepError);

        // It is -10.5. One difference cannot tell the first order from the second, which would make it -7.
        Assert.Matches(@"12 time step\(s\) bias the price by about -([7-9]|10)", Assert.Single(risk.Price.Warnings));
        Assert.Contains("Model.Drift", risk.Notices.Last(each => each.Kind == NoticeKind.StepBias).Parameters);
    }

    [Fact]
    public void ABiasWithinTheErrorBarIsNotNamed() =>
        Assert.Empty(MonteCarlo.Greeks(new European(100, 1).Under(SteppedCases.Skewed), Expect.Crude).Warnings);

    [Fact]
    public void ExactModelsPayNothing()
    {
        IPayoff payoff = Barrier.Under(Models.Markets.One());
        Assert.Equal(Expect.Crude.Samples, MonteCarlo.Price(payoff, Expect.Crude).Evaluations);
        Assert.Equal(0, MonteCarlo.Price(payoff, Expect.Auto).StepError);
    }

    [Fact]
    public void ASeedAndAPlanFixTheBits()
    {
        IPayoff payoff = new European(100, 1).Under(SteppedCases.Skewed);
        var reports = new Reports();
        Estimate first = MonteCarlo.Price(payoff, Expect.Auto with { Threads = 1 }, reports);
        Assert.Equal(first, MonteCarlo.Price(payoff, Expect.Auto with { Threads = 3 }));
        Estimate again = MonteCarlo.Price(payoff, Expect.Auto with { Method = first.Plan });
        Assert.Equal((first.Price, first.StandardError), (again.Price, again.StandardError));
        Assert.Equal(reports.OrderBy(report => report.Fraction), reports);
        Assert.Equal(new PricingProgress(first, 1), reports[^1]);
        Assert.All(reports[..^1], report => Assert.Equal(NoticeKind.StepBias, report.Estimate.Notices[^1].Kind));
    }

    [Fact]
    public void TwoStepSizesFollowOnePath()
    {
        // With no volatility of variance the price is a function of the Brownian path's sums alone.
        var model = new Heston(100, 0, 0, 0.04, 0, 0.04, 0, -0.6);
        Ladder ladder = Ladder.Of(new Asian(100, [0, 0.3, 0.3, 0.45, 1]).Under(model), isForOwnSteps: false);
        Assert.All(Expect.Values(ladder.Difference(2)), difference => Assert.Equal(0, difference, 1e-6));
    }

    [Fact]
    public void AModelThatIgnoresItsStepsIsRefused() => Expect.Refused(
        () => MonteCarlo.Price(new European(0, 1).Under(new Euler(1, 0.2, new(12)) { IsDeaf = true }), Expect.Auto),
        "Euler",
        "WithSteps");

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AUsersSchemeNeverTakesLongerStepsThanItsOwn(bool isAuto)
    {
        // On steps twice as long this scheme no longer decays, and on longer ones it explodes.
        IPayoff payoff = new European(-1e3, 1).Under(new Euler(-40, 0.2, new TimeSteps(40)));
        Risk risk = MonteCarlo.Greeks(payoff, isAuto ? Expect.Auto with { Samples = 4096 } : Expect.Crude);
        Assert.Equal(1000, risk.Price.Price, 1e-6);
        Assert.Equal(0, risk["Model.Drift"].Value, 1e-6);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(64)]
    public void AModelThatSaysNothingOfStepsIsPricedOnTheDatesItWasGiven(int known)
    {
        // With no rates the bridges are exact, and only the total variance counts.
        double[] volatilities = [0.4, 0.3, .. Enumerable.Repeat(0.1, known - 2)];
        var barrier = new ContinuousBarrier(BarrierKind.DownAndOut, 80, 100, 1, Steps: 4);
        double truth = Formulas.Black(100, 100, 0.0675) - (1.25 * Formulas.Black(64, 100, 0.0675));
        Estimate found = MonteCarlo.Price(barrier.Under(new ByDate(volatilities)), Expect.Auto with { Samples = 4096 });
        Expect.Near(truth, found);
        Assert.Equal(NoticeKind.StepBias, Assert.Single(found.Notices).Kind);
    }

    [Fact]
    public void APlanServesAnyPayoffOfItsDimension()
    {
        PricingOptions options = Expect.Auto with { Samples = 8192 };
        Estimate At(double expiry) => MonteCarlo.Price(new European(100, expiry).Under(SteppedCases.Skewed), options);
        options = options with { Method = At(1.02).Plan };
        Expect.Near(Formulas.Price(new European(100, 1.03), SteppedCases.Skewed), At(1.03));
        Expect.Refused(() => At(2), "34", "65");
    }

    [Fact]
    public void AContractThatHasEndedIsExactAndQuiet()
    {
        var reports = new Reports();
        IPayoff ended = (Barrier with { Barrier = 101 }).Under(SteppedCases.Skewed);
        Risk risk = MonteCarlo.Greeks(ended, new PricingOptions { RelativeTolerance = 0.01, Samples = 4096 }, reports);
        Assert.Equal((0, 0), (risk.Price.Price, risk.Price.StandardError));
        Assert.Equal(1, risk["Rebate"].Value);
        Assert.InRange(risk["Rebate"].StandardError, 0, 1e-12);
        Assert.Empty(risk.Warnings);
        Assert.All(reports, report => Assert.InRange(report.Fraction, 0, 1));
    }

    private static Estimate[] OnSeeds(IPayoff payoff) =>
    [
        .. Enumerable.Range(1, 20)
            .Select(seed => MonteCarlo.Price(payoff, new PricingOptions { Samples = 8192, Seed = seed, Threads = 1 })),
    ];

    [Model]
    internal sealed partial record ByDate(double[] Volatilities)
    {
        public int Assets => 1;

        public int Dimension(ReadOnlySpan<double> dates) => dates.Length;

        public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
        {
            double spot = 100;
            scenario.SetInitialSpot(0, spot);
            for (int date = 0; date < dates.Length; date++)
            {
                double deviation = Volatilities[date] * Math.Sqrt(dates[0]);
                spot *= Math.Exp(deviation * (z[date] - (deviation / 2)));
                scenario.SetSpot(date, 0, spot);
                scenario.SetVariance(date, 0, deviation * deviation);
                scenario.SetDiscount(date, 1);
            }
        }
    }

    [Model]
    internal sealed partial record Euler(double Drift, double Volatility, TimeSteps Steps) : ISteppedModel
    {
        public bool IsDeaf { get; init; }

        public int Assets => 1;

        public IModel WithSteps(TimeSteps steps) => IsDeaf ? this : this with { Steps = steps };

        public int Dimension(ReadOnlySpan<double> dates) => Steps.In(dates[0]);

        public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
        {
            int steps = Steps.In(dates[0]);
            double spot = 100, step = dates[0] / steps;
            for (int i = 0; i < steps; i++)
            {
                spot += spot * ((Drift * step) + (Volatility * Math.Sqrt(step) * z[i]));
            }

            scenario.SetSpot(0, 0, spot);
            scenario.SetDiscount(0, 1);
        }
    }

    [Payoff]
    internal sealed partial record Mean(int Steps) : ISteppedContract
    {
        public double[] Dates => [.. Enumerable.Range(1, Steps).Select(step => (double)step / Steps)];

        public IContract WithSteps(int steps) => new Mean(steps);

        public double Evaluate(Scenario s)
        {
            double sum = 0;
            for (int step = 0; step < Steps; step++)
            {
                sum += s.Spot(step);
            }

            return sum / Steps;
        }
    }

    private sealed class Reports : List<PricingProgress>, IProgress<PricingProgress>
    {
        public void Report(PricingProgress value) => Add(value);
    }
}
