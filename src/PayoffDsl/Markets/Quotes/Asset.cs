using System.Collections.Frozen;
using PayoffDsl.Markets.Quotes;

namespace PayoffDsl.Markets;

/// <summary>A share, an index or anything else with a forward and implied volatilities.</summary>
/// <param name="Name">What its Greeks and messages are named after.</param>
/// <param name="Spot">Today's price.</param>
/// <param name="Volatility">Its implied volatilities.</param>
public sealed record Asset(string Name, double Spot, Surface Volatility)
{
    private static readonly Curve NoYield = Curve.Flat(0);

    /// <summary>What holding it earns all the time, such as a dividend yield or a fee for lending it.</summary>
    public Curve Yield { get; init; } = NoYield;

    /// <summary>What it pays on dates, in any order.</summary>
    public IReadOnlyList<Dividend> Dividends { get; init => field = Frozen.Of(value, nameof(Dividends)); } =
        new Frozen<Dividend>([]);

    /// <summary>
    /// Its past prices. Today's, if it is given, is what a contract reads today. Later ones are not read.
    /// </summary>
    public IReadOnlyDictionary<DateOnly, double> Fixings
    {
        get;
        init => field = (value ?? throw new ArgumentNullException(nameof(Fixings))).ToFrozenDictionary();
    } = FrozenDictionary<DateOnly, double>.Empty;

    /// <summary>Null, unless it is priced in another currency than contracts pay in.</summary>
    public Quanto? Quanto { get; init; }

    /// <summary>Compares every member, and the fixings by their dates and prices.</summary>
    public bool Equals(Asset? other) =>
        other is not null && Figures.Equals(other.Figures) && !Fixings.Except(other.Fixings).Any();

    /// <inheritdoc/>
    public override int GetHashCode() => Figures.GetHashCode();

    private (string, double, Surface, Curve, IReadOnlyList<Dividend>, Quanto?, int) Figures =>
        (Name, Spot, Volatility, Yield, Dividends, Quanto, Fixings.Count);
}
