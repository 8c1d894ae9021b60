using System.Diagnostics;
using PayoffDsl.Contracts;
using PayoffDsl.Pricing;

namespace PayoffDsl.Benchmarks;

/// <summary>The time to a true error under Heston. Each time is the mean over a few seeds, which stop apart.</summary>
internal static class StepRows
{
    private const int Seeds = 3;

    public static IEnumerable<Row> Measure() =>
    [
        Barrier(),
        Lewis(new(80, 1, OptionType.Put), 7.95887811326),
        Lewis(new(90, 1, OptionType.Put), 12.0179667073),
        Lewis(new(100, 1), 16.070154917),
        Lewis(new(110, 1), 12.1322115167),
    ];

    private static Row Barrier()
    {
        // The plain bridges' bias is 7 over their number. It and the noise each take half of the squared error.
        const double Error = 0.003, Truth = 2.13605, Bias = 7;
        int steps = (int)(Bias * Math.Sqrt(2) / Error);
        var model = new Heston(100, 0.02, 0, 0.04, 1.5, 0.04, 0.5, -0.7);
        IPayoff ours = new ContinuousBarrier(BarrierKind.DownAndOut, 98, 100, 1).Under(model);
        IPayoff plain = new PlainBridgeBarrier(98, 100, [.. Enumerable.Range(1, steps).Select(i => (double)i / steps)])
            .Under(model);
        (double time, _) = Time(ours, new() { Tolerance = Error }, MonteCarlo.Price, Truth);
        (double theirs, double variance) = Time(plain, new() { Samples = 1 << 14 }, AsItIs, Truth);
        string peer = $"Plain bridges on {steps:N0} steps";
        return Row.Faster("A barrier under Heston, to 0.003", time, peer, theirs * variance * 2 / Error / Error, 5);
    }

    private static Row Lewis(European option, double truth)
    {
        IPayoff payoff = option.Under(new Heston(100, 0.01, 0.02, 0.04, 4, 0.25, 1, -0.5));
        var options = new PricingOptions { Tolerance = 3e-4 };
        return Row.Share(
            $"Lewis's {option.Type.ToString().ToLowerInvariant()} at {option.Strike}, to 3e-4",
            Time(payoff, options, MonteCarlo.Price, truth).Nanoseconds,
            "32 steps, with their bias left out",
            Time(payoff, options, AsItIs, null).Nanoseconds,
            3);
    }

    private static Estimate AsItIs(IPayoff payoff, PricingOptions options, CancellationToken cancellation) =>
        Reading.Take(payoff, options, withGreeks: false, null, cancellation).Price;

    private static (double Nanoseconds, double Variance) Time(
        IPayoff payoff,
        PricingOptions options,
        Func<IPayoff, PricingOptions, CancellationToken, Estimate> price,
        double? truth)
    {
        price(payoff, new PricingOptions { Samples = 1 << 13 }, default);
        long start = Stopwatch.GetTimestamp();
        Estimate[] runs =
        [
            .. Enumerable.Range(1, Seeds)
                .Select(seed => price(payoff, options with { Seed = seed, Threads = 1 }, default)),
        ];
        double time = Stopwatch.GetElapsedTime(start).TotalNanoseconds / Seeds;
        Array.ForEach(runs, run => Race.Agree("Heston", run, new Quote(truth ?? run.Price, 0)));
        return (time, runs.Average(run => run.StandardError * run.StandardError));
    }
}
