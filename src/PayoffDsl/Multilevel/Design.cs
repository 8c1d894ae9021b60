namespace PayoffDsl.Multilevel;

/// <summary>
/// A way to reach the limit of short steps: price one level, add the differences up to another (Giles, 2008), and
/// extrapolate from there.
/// </summary>
/// <param name="Base">The level that is priced.</param>
/// <param name="Top">The last level whose difference is added. It may be the same.</param>
/// <param name="Law">The extrapolation, which may be fitted on longer steps.</param>
internal sealed record Design(int Base, int Top, Extrapolation Law)
{
    /// <summary>The differences that it reads.</summary>
    public int[] Levels { get; } = [.. Enumerable.Range(Base + 1, Top - Base).Union(Law.Levels).Order()];

    /// <summary>Returns how much a difference's noise adds to the error.</summary>
    public double Exposure(int level) => double.Hypot(Weight(level), Law.NoiseInDoubt(level, Top));

    /// <summary>Returns what to add to a figure of the base, with the noise and the doubt in its error.</summary>
    public Greek Correction(Func<int, Greek> difference) => Levels
        .Select(level => difference(level).Times(Weight(level)))
        .Aggregate(new Greek(0, Law.Doubt(level => difference(level).Value, Top)), Greek.Sum);

    private double Weight(int level) => (level > Base && level <= Top ? 1 : 0) + Law.Weight(level, Top);
}
