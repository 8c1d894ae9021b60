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

    /// <summary>Evaluates one draw in scalar code, and appends the branches that it takes to the log.</summary>
    public abstract double Trace(ReadOnlySpan<double> z, BranchLog log);

    /// <summary>Returns a new kernel for any payoff, generated or written by hand.</summary>
    internal static PayoffKernel For(IPayoff payoff)
    {
        PayoffKernel kernel = (payoff as ICompiledPayoff)?.CreateKernel() ?? new HandWrittenKernel(payoff);
        KernelChannel.Check(kernel.ChannelVersion, payoff);
        return kernel;
    }
}
