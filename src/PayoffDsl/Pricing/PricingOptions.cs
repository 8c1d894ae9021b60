namespace PayoffDsl;

/// <summary>How to price: the method, when to stop, and the seed.</summary>
public sealed record PricingOptions
{
    /// <summary>How the draws are made. The default is <see cref="Method.Auto"/>.</summary>
    public Method Method { get; init; } = Method.Auto;

    /// <summary>
    /// The number of samples, or with a tolerance the most that may be taken. A sample is one draw, or one antithetic
    /// pair. The default is 2^20, or 2^30 with a tolerance, and less for a payoff of high dimension.
    /// </summary>
    public long? Samples { get; init; }

    /// <summary>Stop once the standard error is at most this.</summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Stop once the standard error is at most this fraction of the price. When <see cref="Tolerance"/> is set too,
    /// reaching either is enough.
    /// </summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>Fixes the result to the bit, whatever the number of threads. No value is special.</summary>
    public long Seed { get; init; }

    /// <summary>The most threads to use. The default is one for each processor.</summary>
    public int? Threads { get; init; }
}
