using System.ComponentModel;
using PayoffDsl.Kernels;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: the kernel of a payoff that is written directly on the
/// draws. It carries out the members of <see cref="IPayoff"/>, each of which ends by giving the kernel back for reuse.
/// </summary>
/// <remarks>A kernel that has thrown is not given back, since its workspace may be left halfway.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class DirectKernel : PayoffKernel
{
    private RowBatcher? batcher;

    /// <inheritdoc cref="IPayoff.ValueAndGradient"/>
    public double ValueAndGradient(ReadOnlySpan<double> z, Span<double> gradient)
    {
        PayoffArguments.CheckGradient(Dimension, z, gradient);
        double value = DifferentiateOne(z, gradient);
        GiveBack();
        return value;
    }

    /// <inheritdoc cref="IPayoff.EvaluateBatch"/>
    public void EvaluateBatch(ReadOnlySpan<double> draws, Span<double> values)
    {
        PayoffArguments.CheckBatch(Dimension, draws, values);
        (batcher ??= new RowBatcher(this)).Run(draws, values, []);
        GiveBack();
    }

    /// <inheritdoc cref="IPayoff.ValueAndGradientBatch"/>
    public void ValueAndGradientBatch(ReadOnlySpan<double> draws, Span<double> values, Span<double> gradients)
    {
        PayoffArguments.CheckBatch(Dimension, draws, values, gradients);
        (batcher ??= new RowBatcher(this)).Run(draws, values, gradients);
        GiveBack();
    }

    /// <inheritdoc/>
    public override double Trace(ReadOnlySpan<double> z, BranchLog log) => DifferentiateOne(z, new double[z.Length]);

    /// <summary>Sets <see cref="PayoffKernel.Dimension"/>, after checking it against its limit.</summary>
    public void SetDimension(int dimension) => Dimension = KernelLimits.CheckDimension(dimension);

    /// <summary>Evaluates one draw in scalar code, and overwrites its gradient.</summary>
    protected abstract double DifferentiateOne(ReadOnlySpan<double> z, Span<double> gradient);

    /// <summary>Keeps this kernel for the thread's next call on a payoff of the same type.</summary>
    protected abstract void GiveBack();
}
