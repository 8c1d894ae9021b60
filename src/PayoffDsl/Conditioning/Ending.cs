namespace PayoffDsl.Conditioning;

/// <summary>A region of one date's spots in which a contract ends.</summary>
/// <param name="Date">The date.</param>
/// <param name="Side">1 if it lies above the levels, and -1 if below.</param>
/// <param name="NeedsAll">Whether every asset that has a level must be past it. Otherwise one is enough.</param>
/// <param name="Levels">The levels.</param>
/// <param name="Value">What the contract is worth there, after one history. Others may differ.</param>
internal sealed record Ending(int Date, int Side, bool NeedsAll, Level[] Levels, double Value)
{
    /// <summary>
    /// Whether it starts at the highest of the shocks that reach its levels. Otherwise at the lowest.
    /// </summary>
    public bool TakesLargest => NeedsAll == Side > 0;
}

/// <summary>Where one asset's spot ends a contract.</summary>
/// <param name="Asset">The asset.</param>
/// <param name="Ends">The nearest spot that does.</param>
/// <param name="GoesOn">The double next to it, which does not.</param>
/// <param name="Others">The date's spots at which it was found.</param>
internal sealed record Level(int Asset, double Ends, double GoesOn, double[] Others)
{
    public double Logarithm { get; } = Math.Log(Ends);

    /// <summary>The derivatives of the logarithm that are not zero, by the number of the parameter.</summary>
    public (int Parameter, double Slope)[] Slopes { get; init; } = [];

    public double[] With(double spot) => [.. Others[..Asset], spot, .. Others[(Asset + 1)..]];
}
