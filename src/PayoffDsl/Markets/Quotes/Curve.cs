using PayoffDsl.Markets.Quotes;

namespace PayoffDsl.Markets;

/// <summary>
/// Zero rates. The logarithm of the discount is linear from today to the first pillar and between pillars, and goes on
/// past the last as it came to it.
/// </summary>
/// <param name="Pillars">One or more, in the order of their dates.</param>
public sealed record Curve(IReadOnlyList<Pillar> Pillars)
{
    /// <summary>One or more, in the order of their dates.</summary>
    public IReadOnlyList<Pillar> Pillars { get; init => field = Frozen.Of(value, nameof(Pillars)); } =
        Frozen.Of(Pillars, nameof(Pillars));

    /// <summary>
    /// Returns a curve with one rate for every date. Its one pillar is on the last date that there is.
    /// </summary>
    /// <param name="rate">Continuously compounded: 0.03 for 3%.</param>
    public static Curve Flat(double rate) => new([new Pillar(DateOnly.MaxValue, rate)]);
}
