namespace PayoffDsl.Tests.Pricing;

/// <summary>An <see cref="IPayoff"/> written by hand, which counts its calls. Its gradient is by differences.</summary>
internal sealed class FunctionPayoff(int dimension, Func<ReadOnlySpan<double>, double> function) : IPayoff
{
    private long calls;

    public int Dimension => dimension;

    public long Calls => calls;

    public double Evaluate(ReadOnlySpan<double> z)
    {
        Interlocked.Increment(ref calls);
        return function(z);
    }

    public double ValueAndGradient(ReadOnlySpan<double> z, Span<double> gradient)
    {
        const double Step = 1e-7;
        double value = Evaluate(z);
        double[] bumped = z.ToArray();
        for (int i = 0; i < z.Length; i++)
        {
            bumped[i] += Step;
            gradient[i] = (function(bumped) - value) / Step;
            bumped[i] = z[i];
        }

        return value;
    }

    public void EvaluateBatch(ReadOnlySpan<double> draws, Span<double> values)
    {
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = Evaluate(draws.Slice(row * dimension, dimension));
        }
    }

    public void ValueAndGradientBatch(ReadOnlySpan<double> draws, Span<double> values, Span<double> gradients)
    {
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = ValueAndGradient(
                draws.Slice(row * dimension, dimension), gradients.Slice(row * dimension, dimension));
        }
    }
}
