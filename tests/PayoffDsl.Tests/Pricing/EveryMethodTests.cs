using MathNet.Numerics.Distributions;

namespace PayoffDsl.Tests.Pricing;

/// <summary>What holds whichever method prices.</summary>
public class EveryMethodTests
{
    private static readonly Dictionary<string, Method> Methods = new()
    {
        ["crude"] = Method.Crude,
        ["mirror"] = Method.Mirror,
        ["shift"] = Method.ImportanceSampling,
        ["robbins-monro"] = Method.RobbinsMonroImportanceSampling,
        ["sobol"] = Method.Sobol,
        ["auto"] = Method.Auto,
    };

    // The mean of (x - 1/2)+ for a standard normal x.
    private static readonly double CallPrice = Normal.PDF(0, 1, 0.5) - (0.5 * Normal.CDF(0, 1, -0.5));

    public static TheoryData<string> Names => [.. Methods.Keys];

    private static FunctionPayoff Call => new(3, z => Math.Max(0, ((z[0] + (2 * z[1]) + (2 * z[2])) / 3) - 0.5));

    [Theory]
    [MemberData(nameof(Names))]
    public void TheSeedAloneFixesTheResult(string method)
    {
        foreach (PricingOptions options in new[] { With(method), With(method) with { Tolerance = 3e-3 } })
        {
            Estimate one = MonteCarlo.Price(Call, options with { Threads = 1 });

            Assert.Equal(CallPrice, one.Price, 4.5 * one.StandardError);
            Assert.Equal(one, MonteCarlo.Price(Call, options with { Threads = 2 }));
            Assert.Equal(one, MonteCarlo.Price(Call, options with { Threads = 7 }, new Recorder(_ => { })));
            Assert.NotEqual(one.Price, MonteCarlo.Price(Call, options with { Seed = 1L << 32 }).Price);
            Assert.Empty(one.Warnings);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EvaluationsCountEveryCall(string method)
    {
        FunctionPayoff payoff = Call;
        Assert.Equal(MonteCarlo.Price(payoff, With(method)).Evaluations, payoff.Calls);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheCrudeVarianceIsThatOfPlainDraws(string method)
    {
        double secondMoment = (1.25 * Normal.CDF(0, 1, -0.5)) - (0.5 * Normal.PDF(0, 1, 0.5));
        Assert.Equal(
            1, MonteCarlo.Price(Call, With(method)).CrudeVariance / (secondMoment - (CallPrice * CallPrice)), 0.05);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ARelativeToleranceIsMet(string method)
    {
        Estimate estimate = MonteCarlo.Price(Call, With(method) with { Samples = null, RelativeTolerance = 0.005 });

        Assert.InRange(estimate.StandardError, 0, 0.005 * estimate.Price);
        Assert.InRange(estimate.Samples, 1, 250_000);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AToleranceOutOfReachGivesTheEstimateSoFar(string method)
    {
        Estimate estimate = MonteCarlo.Price(Call, With(method) with { Tolerance = 1e-13 });

        Assert.Equal(1 << 16, estimate.Samples);
        Assert.Equal(CallPrice, estimate.Price, 4.5 * estimate.StandardError);
        Assert.Contains("tolerance was not reached", Assert.Single(estimate.Warnings));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void APayoffWithNoRandomnessPricesExactly(string method)
    {
        Estimate none = MonteCarlo.Price(
            new FunctionPayoff(0, _ => 0.1), With(method) with { Samples = null, Tolerance = 1e-9 });
        Estimate unused = MonteCarlo.Price(new FunctionPayoff(4, _ => 0.1), With(method));

        Assert.Equal((0.1, 0.0, 0.1, 0.0), (none.Price, none.StandardError, unused.Price, unused.StandardError));
        Assert.Empty(none.Warnings);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ZeroWithNoErrorIsNeverSilent(string method) => Assert.Contains(
        "No path paid",
        Assert.Single(MonteCarlo.Price(new FunctionPayoff(2, z => z[0] > 1000 ? 1 : 0), With(method)).Warnings));

    [Theory]
    [MemberData(nameof(Names))]
    public void ALargeMeanDoesNoHarm(string method)
    {
        Estimate estimate = MonteCarlo.Price(new FunctionPayoff(2, z => 1e9 + z[0]), With(method));

        Assert.Equal(1e9, estimate.Price, (4.5 * estimate.StandardError) + 1e-6);
        Assert.InRange(estimate.Variance, 0, 1.05);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheSmallestBudgetsAreHonest(string method)
    {
        Estimate one = MonteCarlo.Price(Call, With(method) with { Samples = 1 });

        Assert.Equal((1, double.PositiveInfinity), (one.Samples, one.StandardError));
        Assert.NotEmpty(one.Warnings);
        foreach (int samples in new[] { 100, 128, 200, 1000, 9000 })
        {
            Estimate estimate = MonteCarlo.Price(
                Call, With(method) with { Samples = samples, Tolerance = samples == 200 ? 1e-9 : null });
            Assert.InRange(estimate.Samples, samples * 15 / 16, samples);
            Assert.Equal(CallPrice, estimate.Price, 5 * estimate.StandardError);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ANonFiniteValueStopsTheRunOnTheSameDrawEveryTime(string method)
    {
        var payoff = new FunctionPayoff(2, z => Math.Log(3.2 - Math.Abs(z[1])));
        NonFinitePayoffException Fail(int threads) =>
            Assert.Throws<NonFinitePayoffException>(
                () => MonteCarlo.Price(payoff, With(method) with { Threads = threads }));

        Assert.Equal(double.NaN, payoff.Evaluate([.. Fail(1).Draw]));
        Assert.Equal(Fail(1).Draw, Fail(4).Draw);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ThePayoffsOwnExceptionComesOutAsItIs(string method)
    {
        var payoff = new FunctionPayoff(1, z => z[0] < 3 ? z[0] : throw new FormatException($"{z[0]}"));
        string Fail(int threads) => Assert.Throws<FormatException>(
            () => MonteCarlo.Price(payoff, With(method) with { Threads = threads })).Message;

        Assert.Equal(Fail(1), Fail(4));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ProgressRisesToTheResult(string method)
    {
        List<PricingProgress> reports = [];
        Estimate estimate = MonteCarlo.Price(
            Call, With(method) with { Samples = 1 << 18, Threads = 1 }, new Recorder(reports.Add));

        Assert.InRange(reports[0].Fraction, 0.01, 0.5);
        Assert.Equal(CallPrice, reports[0].Estimate.Price, 5 * reports[0].Estimate.StandardError);
        Assert.Equal(reports.OrderBy(report => report.Fraction), reports);
        Assert.Equal(new PricingProgress(estimate, 1), reports[^1]);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void CancellingStopsARunThatWouldTakeHours(string method)
    {
        using var source = new CancellationTokenSource();
        PricingOptions options = With(method) with { Samples = 1L << 40, Threads = 2 };

        var error = Assert.Throws<OperationCanceledException>(
            () => MonteCarlo.Price(Call, options, new Recorder(_ => source.Cancel()), source.Token));
        Assert.Equal(source.Token, error.CancellationToken);
        Assert.Throws<OperationCanceledException>(() => MonteCarlo.Price(Call, source.Token));
    }

    private static PricingOptions With(string method) => new() { Method = Methods[method], Samples = 1 << 16 };

    private sealed class Recorder(Action<PricingProgress> record) : IProgress<PricingProgress>
    {
        public void Report(PricingProgress value) => record(value);
    }
}
