using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Tails;

/// <summary>
/// Evaluates a payoff where no real draw goes. It may do anything there, so a failure only makes the values NaN.
/// </summary>
/// <param name="kernel">Returns the kernel to use.</param>
/// <param name="discard">Is told that the kernel threw, and so must be replaced.</param>
/// <param name="count">Is told of the paths about to be evaluated, and may throw to cancel.</param>
/// <param name="seed">The run's.</param>
internal sealed class Scout(Func<PayoffKernel> kernel, Action discard, Action<int> count, long seed)
{
    public int Dimension { get; } = kernel().Dimension;

    /// <summary>Returns a numbered group of draws, with a width for each lane.</summary>
    public Lanes[] Draw(int number, Lanes widths)
    {
        var z = new Lanes[Dimension];
        new ProbeStream(seed, StreamPurpose.Scout).Fill((long)number * Dimension, z);
        Paths.Scale(z, [widths], z);
        return z;
    }

    public Lanes Evaluate(Lanes[] z) => Try(each =>
    {
        Lanes values = default;
        each.Evaluate(z, new Span<Lanes>(ref values));
        return values;
    });

    public Lanes Differentiate(Lanes[] z, Lanes[] gradients) => Try(each =>
    {
        Lanes values = default;
        each.Differentiate(z, new Span<Lanes>(ref values), gradients);
        return values;
    });

    /// <summary>Returns each path's derivative in each of this many parameters.</summary>
    public Lanes[] Derivatives(Lanes[] z, int parameters) => Collect(parameters, each =>
    {
        Lanes values = default;
        each.AccumulateGreeks(z, [Lanes.One], new Span<Lanes>(ref values));
    });

    /// <summary>Returns what a sweep of one group adds to the running sums of this many parameters.</summary>
    public Lanes[] Collect(int parameters, Action<PayoffKernel> sweep)
    {
        var sums = new Lanes[parameters];
        Array.Fill(sums, Vector512.Create(double.NaN));
        Try(each =>
        {
            sweep(each);
            each.CollectGreeks(sums);
            return default;
        });
        return sums;
    }

    public Lanes Watch(Lanes[] z, DecisionLog log) => Try(each =>
    {
        log.Rewind();
        return each.Watch(z, log);
    });

    private Lanes Try(Func<PayoffKernel, Lanes> evaluate)
    {
        count(Lanes.Count);
        try
        {
            return evaluate(kernel());
        }
        catch (Exception error) when (error is not (OutOfMemoryException or OperationCanceledException))
        {
            discard();
            return Vector512.Create(double.NaN);
        }
    }
}
