using PayoffDsl.Samples;
using PayoffDsl.Simd;

namespace PayoffDsl.Benchmarks;

/// <summary>The Asian's kernels alone, on draws that are already in cache.</summary>
internal static class KernelRows
{
    // As many paths as the engine gives a kernel at a time.
    private const int Paths = 128, Repeats = 100;

    public static IEnumerable<Row> Measure()
    {
        AsianCall asian = Suite.Asian;
        int n = asian.Dimension, groups = Paths / Lanes.Count;
        double[] rows = [.. Enumerable.Range(0, Paths * n).Select(k => Draw(k / n, k % n))];
        double[] rowValues = new double[Paths], ownValues = new double[Paths];
        LaneBuffer draws = new(), values = new(), byHand = new(), gradients = new();
        Span<Lanes> Draws() => draws.Take(groups * n);
        LaneLayout.FromRows(rows, n, Draws());
        PayoffKernel kernel = PayoffKernel.For(asian);
        void Differentiate() => kernel.Differentiate(Draws(), values.Take(groups), gradients.Take(groups * n));
        void Own()
        {
            for (int path = 0; path < Paths; path++)
            {
                ownValues[path] = asian.Evaluate(rows.AsSpan(path * n, n));
            }
        }

        double[] times = Race.Run(
            Race.Repeat(Repeats, Paths, () => kernel.Evaluate(Draws(), values.Take(groups))),
            Race.Repeat(Repeats, Paths, Own),
            Race.Repeat(Repeats, Paths, () => HandWrittenAsian.Evaluate(asian, Draws(), byHand.Take(groups))),
            Race.Repeat(Repeats, Paths, Differentiate),
            Race.Repeat(Repeats, Paths, () => asian.EvaluateBatch(rows, rowValues)));
        double[] mvec = NativePeer.Run("libmvec", "-ffast-math", "-fopenmp-simd", "-lmvec");
        double[] adolc = NativePeer.Run("adolc", "-ladolc");

        static double Sum(Span<Lanes> vectors) => LaneLayout.Flatten(vectors).ToArray().Sum();
        double?[] others = [ownValues.Sum(), rowValues.Sum(), Sum(byHand.Take(groups)), mvec?[1]];
        foreach (double other in others.OfType<double>())
        {
            Race.Agree("The sum of the values", Sum(values.Take(groups)), other, 1e-9);
        }

        if (adolc is not null)
        {
            Race.Agree("The sum of the gradients", Sum(gradients.Take(groups * n)), adolc[1], 1e-9);
        }

        return
        [
            Row.Faster("Value kernel, asian", times[0], "The user's own method", times[1], Row.AgainstScalar(7)),
            Row.Faster("Value kernel, asian", times[0], "g++ with libmvec", mvec?[0], 1.5),
            Row.Share("Value kernel, asian", times[0], "A hand-written kernel", times[2], 1.15),
            Row.Faster("`EvaluateBatch` on rows, asian", times[4], "The user's own method", times[1]),
            Row.Share("Value and gradient kernel, asian", times[3], "The value kernel", times[0], 2),
            Row.Faster("Value and gradient kernel, asian", times[3], "ADOL-C", adolc?[0], Row.AgainstScalar(200)),
        ];
    }

    private static double Draw(int path, int i) => 1.5 * Math.Sin(1.0 + (0.77 * path * path) + (2.3 * i * (path + 1)));
}
