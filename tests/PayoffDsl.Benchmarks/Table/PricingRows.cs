using PayoffDsl.Contracts;
using PayoffDsl.Samples;
using PayoffDsl.Sampling;
using PayoffDsl.Simd;

namespace PayoffDsl.Benchmarks;

/// <summary>Crude prices and Greeks, per path, with the normals included.</summary>
internal static class PricingRows
{
    private static readonly IPayoff Heston = new European(Strike: 100, Expiry: 1).Under(new Heston(
        spot: 100, rate: 0.01, dividend: 0.02, variance: 0.04, meanReversion: 4, longRunVariance: 0.25,
        volOfVariance: 1, correlation: -0.5, stepsPerYear: 100));

    public static PricingOptions Options(long samples, int threads = 1) =>
        new() { Method = Method.Crude, Samples = samples, Threads = threads };

    public static (double Units, Action Work) Price(IPayoff payoff, long samples, int threads = 1) =>
        (samples, () => MonteCarlo.Price(payoff, Options(samples, threads)));

    public static IEnumerable<Row> Crude()
    {
        const string Work = "`Method.Crude`, asian";
        Row plain = BesidePlainLoop("asian", Suite.Asian, PlainLoops.Asian, 8);
        QuantLibRun? quantLib = QuantLibAsian.Measured?.Crude;
        double[] times = Race.Run(Price(Suite.Asian, 1 << 20), (20_000, () => QLNetAsian.Price(Suite.Asian, 20_000)));
        Estimate ours = MonteCarlo.Price(Suite.Asian);
        Race.Agree("QLNet", ours, QLNetAsian.Price(Suite.Asian, 100_000));
        if (quantLib is { } run)
        {
            Race.Agree("QuantLib", ours, run.Quote);
        }

        // Two runs that share nothing show how much of a second core the machine really gives.
        const int Many = 1 << 23;
        Action half = Price(Suite.Asian, Many / 2).Work;
        double[] threads = Race.Run(
            Price(Suite.Asian, Many, threads: 2), Price(Suite.Asian, Many), (Many, () => Parallel.Invoke(half, half)));
        return
        [
            plain,
            Row.Faster(Work, times[0], "QLNet", times[1], Row.AgainstScalar(90)),
            Row.Faster(Work, times[0], "QuantLib", quantLib?.Nanoseconds, Row.AgainstScalar(300)),
            BesidePlainLoop("worst-of", Suite.Basket with { Kind = BasketKind.WorstOfPut }, PlainLoops.WorstOf, 4),
            BesidePlainLoop("cliquet", Suite.Cliquet, PlainLoops.Cliquet, 4),
            BesidePlainLoop("himalaya", Suite.Himalaya, PlainLoops.Himalaya, 4),
            Row.Faster("Two threads, asian", threads[0], "One thread", threads[1], 1.8),
            Row.Share("Two threads, asian", threads[0], "Two separate runs at once, of half the paths", threads[2]),
        ];
    }

    public static IEnumerable<Row> WholeSuite()
    {
        KeyValuePair<string, IPayoff>[] payoffs =
        [
            .. Suite.All.Where(entry => entry.Key is not ("asian" or "worst-of" or "cliquet" or "himalaya")),
            new("autocallable", Exotics.Autocallable),
            new("target redemption", Exotics.TargetRedemption),
            new("local volatility", Exotics.LocalVolatility),
            new("100-step Heston", Heston),
        ];
        Dictionary<string, double?> targets = new() { ["target redemption"] = 5, ["local volatility"] = 6 };
        return payoffs.Select(each => Beside(
            each.Key,
            each.Value,
            "A loop on its own method",
            PlainLoops.OwnMethod,
            targets.GetValueOrDefault(each.Key)));
    }

    public static IEnumerable<Row> Greeks()
    {
        const int Paths = 1 << 17, Drawn = 64, Repeats = 50;
        IPayoff daily = Suite.All["asian-252"];
        double[] asian = Race.Run((Paths, () => MonteCarlo.Greeks(daily, Options(Paths))), Price(daily, Paths));
        double[] heston = Race.Run(
            (Paths, () => MonteCarlo.Greeks(Heston, Options(Paths))),
            (Paths / 8, () => PlainLoops.OwnMethod(Heston, Paths / 8)));

        int n = Heston.Dimension, groups = Drawn / Lanes.Count;
        LaneBuffer draws = new(), values = new();
        double[] rows = new double[Drawn * n], own = new double[Drawn];
        new NormalStream(1, StreamPurpose.Pricing).Fill(0, draws.Take(groups * n));
        LaneLayout.ToRows(draws.Take(groups * n), n, rows);
        PayoffKernel kernel = PayoffKernel.For(Heston);
        Lanes[] weights = [.. Enumerable.Repeat(Lanes.One, groups)];
        Lanes[] sums = new Lanes[kernel.DescribeParameters().Count];
        double[] drawn = Race.Run(
            Race.Repeat(Repeats, Drawn, () =>
            {
                kernel.AccumulateGreeks(draws.Take(groups * n), weights, values.Take(groups));
                kernel.CollectGreeks(sums);
            }),
            Race.Repeat(Repeats, Drawn, () =>
            {
                for (int path = 0; path < Drawn; path++)
                {
                    own[path] = Heston.Evaluate(rows.AsSpan(path * n, n));
                }
            }));
        Race.Agree("Heston", LaneLayout.Flatten(values.Take(groups)).ToArray().Sum(), own.Sum(), 1e-8);

        const string Scalar = "A plain scalar pricing";
        double width = 1 / Row.AgainstScalar(1);
        return
        [
            Row.Share("Price and all Greeks, asian-252", asian[0], "The price", asian[1], 1.5),
            Row.Share("Price and all Greeks, 100-step Heston", heston[0], Scalar, heston[1], 0.3 * width),
            Row.Share("The same, with the normals drawn beforehand", drawn[0], Scalar, drawn[1], 0.37 * width),
        ];
    }

    private static Row BesidePlainLoop<T>(string name, T payoff, Func<T, int, Quote> loop, double target)
        where T : IPayoff => Beside(name, payoff, "A plain C# loop", loop, Row.AgainstScalar(target));

    public static Row Beside<T>(string name, T payoff, string peer, Func<T, int, Quote> loop, double? target = null)
        where T : IPayoff
    {
        string work = $"`Method.Crude`, {name}";
        int paths = (1 << 23) / (payoff.Dimension + 4);
        double[] times = Race.Run(Price(payoff, paths), (paths / 8, () => loop(payoff, paths / 8)));
        Race.Agree(work, MonteCarlo.Price(payoff, Options(paths)), loop(payoff, 4 * paths));
        return Row.Faster(work, times[0], peer, times[1], target);
    }
}
