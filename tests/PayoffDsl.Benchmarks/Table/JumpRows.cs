using MathNet.Numerics.Statistics;
using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>Contracts that jump, at 2^17 samples: the time to an error, and the cost of the Greeks.</summary>
internal static class JumpRows
{
    private const int Seeds = 128;

    private static readonly PricingOptions Auto = new() { Samples = 1 << 17, Threads = 1 };

    private static readonly Dictionary<string, double?> Targets =
        new() { ["autocall"] = 500, ["knock-out"] = 12, ["worst-of"] = 12 };

    public static IEnumerable<Row> Measure() => Jumping.All.SelectMany(each => Measure(each.Key, each.Value));

    private static Row[] Measure(string name, IPayoff payoff)
    {
        PricingOptions crude = Auto with { Method = Method.Crude };
        string spot = MonteCarlo.Greeks(payoff, crude).Greeks.Keys.First(greek => greek.Contains("Model.Spot"));
        double[] times = Race.Run(
            (1, () => MonteCarlo.Price(payoff, Auto)),
            (1, () => MonteCarlo.Price(payoff, crude)),
            (1, () => MonteCarlo.Greeks(payoff, Auto)),
            (1, () => MonteCarlo.Greeks(payoff, Auto with { SecondOrder = [spot] })));

        // Crude's time is scaled by the square of the errors' ratio. Auto's is the spread of its prices.
        Estimate plain = MonteCarlo.Price(payoff, crude);
        Estimate[] runs =
            [.. ParallelEnumerable.Range(1, Seeds).Select(seed => MonteCarlo.Price(payoff, Auto with { Seed = seed }))];
        Race.Agree(name, runs[0], new Quote(plain.Price, plain.StandardError));
        double scale = Math.Pow(plain.StandardError, 2) / runs.Select(run => run.Price).Variance();
        const string Crude = "`Method.Crude`, to the same error";
        return
        [
            Row.Faster($"`Method.Auto`, {name}", times[0], Crude, times[1] * scale, Targets.GetValueOrDefault(name)),
            Row.Share($"Price and all Greeks, {name}", times[2], "The price", times[0], 3),
            Row.Share("The same, with the second order in the spot", times[3], "The price", times[0], 6),
        ];
    }
}
