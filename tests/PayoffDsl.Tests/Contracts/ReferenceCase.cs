namespace PayoffDsl.Tests.Contracts;

/// <summary>A contract under a model, with an independent value for it and that value's standard error.</summary>
internal sealed record ReferenceCase(IContract Contract, IModel Model, double Value, double Error = 0)
{
    /// <summary>The Greek that the value is, or null for a price.</summary>
    public string Greek { get; init; }

    /// <summary>
    /// For a second derivative: the models between which the Greek is differenced, and their distance.
    /// </summary>
    public (IModel Down, IModel Up, double Distance)? Bumped { get; init; }

    /// <summary>Returns the estimate, with its error and the reference's combined.</summary>
    public Greek Estimate(PricingOptions options)
    {
        Greek found = Estimate(Bumped?.Up ?? Model, options);
        if (Bumped is var (down, _, distance))
        {
            Greek low = Estimate(down, options);
            found = new((found.Value - low.Value) / distance, (found.StandardError + low.StandardError) / distance);
        }

        // The figures are given to about twelve digits.
        return found with { StandardError = double.Hypot(found.StandardError, Error) + 1e-11 * Math.Abs(Value) };
    }

    private Greek Estimate(IModel model, PricingOptions options)
    {
        if (Greek is not null)
        {
            return MonteCarlo.Greeks(Contract.Under(model), options)[Greek];
        }

        Estimate price = MonteCarlo.Price(Contract.Under(model), options);
        return new Greek(price.Price, price.StandardError);
    }
}
