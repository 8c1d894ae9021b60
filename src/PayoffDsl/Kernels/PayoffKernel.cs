using System.ComponentModel;
using PayoffDsl.Kernels;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: a payoff's SIMD code, with its hoisted values and its
/// workspace. A kernel belongs to one thread.
/// </summary>
/// <remarks>
/// A lane is a path, and eight paths are a group. Buffers are lane-major: normal <c>i</c> of group <c>g</c> is the
/// vector at <c>g * Dimension + i</c>, and the group's values are the vector at <c>g</c>. Every lane is evaluated, so
/// every lane must hold a valid draw.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class PayoffKernel
{
    /// <summary>The number of normals in one draw.</summary>
    public int Dimension { get; protected set; }

    /// <summary>The version of the channel that the kernel was generated for.</summary>
    public virtual int ChannelVersion => KernelChannel.First;

    /// <summary>False when the payoff is known to be continuous in its draws.</summary>
    public virtual bool MayJump => false;

    /// <summary>Evaluates <c>values.Length</c> groups.</summary>
    public abstract void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values);

    /// <summary>As <see cref="Evaluate"/>, and overwrites the gradients, laid out as the draws are.</summary>
    public abstract void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients);

    /// <summary>Lists the parameters, in the order that <see cref="CollectGreeks"/> writes them.</summary>
    public abstract IReadOnlyList<KernelParameter> DescribeParameters();

    /// <summary>
    /// Evaluates <c>values.Length</c> groups, and adds each path's weight times its derivative in every parameter to
    /// the running sum of its lane. The values are not weighted.
    /// </summary>
    public abstract void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values);

    /// <summary>
    /// Overwrites <paramref name="sums"/> with each parameter's eight running sums, and restarts them from zero. This
    /// runs the backward sweep of the hoisted work, so call it once for many groups.
    /// </summary>
    public abstract void CollectGreeks(Span<Lanes> sums);

    /// <summary>Adds a step to each parameter, writes its new value in the step's place, and prepares again.</summary>
    public virtual void MoveParameters(Span<double> steps) => throw new NotSupportedException(KernelChannel.Rebuild);

    /// <summary>Evaluates one group, and appends its decisions to the log.</summary>
    public virtual Lanes Watch(ReadOnlySpan<Lanes> z, DecisionLog log)
    {
        if (MayJump && ChannelVersion == KernelChannel.First)
        {
            double[] rows = new double[Lanes.Count * Dimension];
            LaneLayout.ToRows(z, Dimension, rows);
            BranchLog.Translate((lane, trace) => Trace(rows.AsSpan(lane * Dimension, Dimension), trace), log);
        }

        Lanes values = default;
        Evaluate(z, new Span<Lanes>(ref values));
        return values;
    }

    /// <summary>
    /// As <see cref="Watch"/>, and adds the derivatives of the margins that the log gives a seed: in the draws to
    /// <paramref name="zBar"/>, which must be zero, and in the parameters to their running sums.
    /// </summary>
    public virtual Lanes DifferentiateMargins(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log) => default;

    /// <summary>In the first version: evaluates one draw in scalar code, and logs the branches that it takes.</summary>
    public virtual double Trace(ReadOnlySpan<double> z, BranchLog log) => double.NaN;

    /// <summary>What to know about its Greeks, whatever the run finds.</summary>
    internal virtual IEnumerable<Notice> Caveats => [];

    /// <summary>The normals in which a path may be very steep, and whose Greeks already allow for that.</summary>
    internal virtual IEnumerable<int> SteepNormals => [];

    /// <summary>Whether it integrates the contract's endings exactly.</summary>
    internal virtual bool IsConditioned => false;

    /// <summary>Returns itself, with one parameter moved.</summary>
    internal PayoffKernel Moved(int parameter, double step, out double value)
    {
        double[] steps = new double[DescribeParameters().Count];
        steps[parameter] = step;
        MoveParameters(steps);
        value = steps[parameter];
        return this;
    }

    /// <summary>How many of the normals, from the first, the payoff is continuous in but for its decisions.</summary>
    internal virtual int WatchedDimension => Dimension;

    /// <summary>Returns a kernel of the same payoff that can watch its decisions: this one, or a new one.</summary>
    internal virtual PayoffKernel ForWatching() => this;

    /// <summary>As <see cref="DifferentiateMargins"/>, but it may leave the running sums in any state.</summary>
    internal virtual void MarginGradient(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log) =>
        DifferentiateMargins(z, zBar, log);

    /// <summary>As <see cref="DifferentiateMargins"/>, but it may leave anything in the gradient.</summary>
    internal virtual void AccumulateMarginGreeks(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log) =>
        DifferentiateMargins(z, zBar, log);

    /// <summary>Returns a new kernel for any payoff, generated or written by hand.</summary>
    internal static PayoffKernel For(IPayoff payoff)
    {
        PayoffKernel kernel = (payoff as ICompiledPayoff)?.CreateKernel() ?? new HandWrittenKernel(payoff);
        KernelChannel.Check(kernel.ChannelVersion, payoff);
        return kernel;
    }
}
