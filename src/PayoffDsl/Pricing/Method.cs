namespace PayoffDsl;

/// <summary>A way to draw the samples. Every method is unbiased; they differ in variance and in cost.</summary>
/// <remarks>A method is immutable, and can be shared between threads and payoffs.</remarks>
public abstract partial class Method
{
    private protected Method()
    {
    }

    /// <summary>Independent pseudo-random draws.</summary>
    public static Method Crude { get; } = new RandomMethod(Transform.None);

    /// <summary>Pairs each draw z with -z.</summary>
    public static Method Mirror { get; } = new RandomMethod(new Transform { Pairing = Pairing.Mirror });

    /// <summary>Pairs each draw z with Az.</summary>
    /// <param name="antithetic">The matrix A, of the payoff's dimension.</param>
    public static Method Antithetic(Antithetic antithetic)
    {
        ArgumentNullException.ThrowIfNull(antithetic);
        return new RandomMethod(new Transform { Pairing = Pairing.By(antithetic) });
    }

    /// <summary>Says what the method does.</summary>
    public abstract override string ToString();

    /// <summary>Fits whatever the method needs, then samples until the run's budget or tolerance is met.</summary>
    internal abstract Outcome Run(PricingRun run);
}
