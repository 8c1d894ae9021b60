using PayoffDsl.Simd;

namespace PayoffDsl.Benchmarks;

/// <summary>Each idiom's kernels, against those of the same payoff written with plain loops.</summary>
internal static class IdiomRows
{
    private const int Groups = 16, Repeats = 50;
    private const double Target = 1.3;

    public static IEnumerable<Row> Measure() =>
    [
        .. Compare("`Average`", new WithLinq(), new WithArray()),
        .. Compare("`Zip`, `Where`, `Sum` and `Max`", new RisesWithLinq(), new RisesWithLoop()),
        .. Compare("a list", new WithList(), new WithArray()),
        .. Compare("a jagged array", new WithJaggedArray(), new WithArray()),
        .. Compare("a scratch field", new WithScratchField(), new WithArray()),
        .. Compare("a record", new WithRecord(), new WithLocals()),
        .. Compare("a virtual call", new WithVirtualCall(new LogStepper(0.03)), new WithLocals()),
    ];

    private static Row[] Compare(string idiom, IPayoff written, IPayoff plain)
    {
        int n = plain.Dimension, paths = Groups * Lanes.Count;
        LaneBuffer draws = new(), values = new(), gradients = new();
        double[] rows = [.. Enumerable.Range(0, paths * n).Select(k => Math.Sin(k * k))];
        LaneLayout.FromRows(rows, n, draws.Take(Groups * n));
        Action[] Work(PayoffKernel kernel) =>
        [
            () => kernel.Evaluate(draws.Take(Groups * n), values.Take(Groups)),
            () => kernel.Differentiate(draws.Take(Groups * n), values.Take(Groups), gradients.Take(Groups * n)),
        ];
        double Total(Action evaluate)
        {
            evaluate();
            return LaneLayout.Flatten(values.Take(Groups)).ToArray().Sum();
        }

        Action[] work = [.. Work(PayoffKernel.For(written)), .. Work(PayoffKernel.For(plain))];
        Race.Agree("The sum of the values", Total(work[0]), Total(work[2]), 1e-9);
        double[] times = Race.Run([.. work.Select(each => Race.Repeat(Repeats, paths, each))]);
        return
        [
            Row.Share($"Value kernel, {idiom}", times[0], "Plain loops", times[2], Target),
            Row.Share($"Value and gradient kernel, {idiom}", times[1], "Plain loops", times[3], Target),
        ];
    }
}
