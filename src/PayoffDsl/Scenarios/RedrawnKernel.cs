using PayoffDsl.Kernels;

namespace PayoffDsl.Scenarios;

/// <summary>
/// A kernel whose Greeks in the model's state come from a twin, on the draws of an <see cref="IRedraw"/>. Its price and
/// its other Greeks are as they were.
/// </summary>
/// <param name="plain">The kernel.</param>
/// <param name="parts">Its model and its contract.</param>
/// <param name="newTwin">Makes another like it.</param>
/// <param name="redraw">The model's way to draw.</param>
internal sealed class RedrawnKernel(
    PayoffKernel plain, ModelAndContract parts, Func<PayoffKernel> newTwin, IRedraw redraw) : PayoffKernel
{
    private const string OfModel = "Model.";

    private readonly LaneBuffer moved = new(), movedWeights = new(), discarded = new(), twinSums = new();

    public override int ChannelVersion => plain.ChannelVersion;

    public override bool MayJump => plain.MayJump;

    internal override bool IsConditioned => plain.IsConditioned;

    internal override int WatchedDimension => plain.WatchedDimension;

    internal override IEnumerable<Notice> Caveats => plain.Caveats;

    internal override IEnumerable<int> SteepNormals => redraw.StateNormals([.. parts.Terms.Dates]);

    private PayoffKernel Twin => field ??= newTwin();

    // Moving a date changes the steps, and so the state.
    private int[] Served => field ??=
    [
        .. DescribeParameters().Index()
            .Where(each => parts.MovesDates(each.Index) || redraw.Serves(NameInModel(each.Item)))
            .Select(each => each.Index),
    ];

    /// <summary>Returns the kernel itself, unless its model has a way to draw.</summary>
    public static PayoffKernel Of(PayoffKernel plain, ModelAndContract parts, Func<PayoffKernel> newTwin) =>
        parts.Terms.FlowDates is null && (parts.Terms.Model as IShippedModel)?.NewRedraw() is { } redraw
            ? new RedrawnKernel(plain, parts, newTwin, redraw) { Dimension = plain.Dimension }
            : plain;

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => plain.Evaluate(draws, values);

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients) =>
        plain.Differentiate(draws, values, gradients);

    public override IReadOnlyList<KernelParameter> DescribeParameters() => plain.DescribeParameters();

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values)
    {
        plain.AccumulateGreeks(draws, weights, values);
        Span<Lanes> z = moved.Take(draws.Length), factors = movedWeights.Take(weights.Length);
        draws.CopyTo(z);
        ReadOnlySpan<double> dates = parts.Contract.Scenario.Dates.Items<double>();
        for (int group = 0; group < factors.Length; group++)
        {
            factors[group] = weights[group] * redraw.Apply(dates, z.Slice(group * Dimension, Dimension));
        }

        Twin.AccumulateGreeks(z, factors, discarded.Take(values.Length));
    }

    public override void CollectGreeks(Span<Lanes> sums)
    {
        Span<Lanes> ofTwin = twinSums.Take(sums.Length);
        plain.CollectGreeks(sums);
        Twin.CollectGreeks(ofTwin);
        foreach (int parameter in Served)
        {
            sums[parameter] = ofTwin[parameter];
        }
    }

    public override void MoveParameters(Span<double> steps)
    {
        Twin.MoveParameters(steps.ToArray());
        plain.MoveParameters(steps);
        foreach ((int i, KernelParameter parameter) in DescribeParameters().Index())
        {
            redraw.Move(NameInModel(parameter), steps[i]);
        }
    }

    // A margin's derivative is divided by its gradient, which the same rare paths make large.
    internal override PayoffKernel ForWatching() => plain.ForWatching();

    private static string NameInModel(KernelParameter parameter) =>
        parameter.Name.StartsWith(OfModel, StringComparison.Ordinal) ? parameter.Name[OfModel.Length..] : "";
}
