namespace PayoffDsl.Pricing.Tails;

/// <summary>
/// Measures how far rounding moves a payoff. Its own size cannot say, since large terms may cancel. Much of that error
/// is the same on every path, so no number of samples removes it.
/// </summary>
internal static class RoundingNoise
{
    /// <summary>The share of a result that a few roundings in a row may take.</summary>
    public const double OfResult = 2e-15;

    /// <summary>A payoff is flat when its values lie within this many times the noise.</summary>
    public const double FlatRange = 64;

    // As a share of the draws: long enough to change every rounding, and too short for any curvature to show.
    private const double Step = 1e-10;

    // As a share of the result, or of 1 if that is larger. More noise is chaos, which averages out as the draws do.
    private const double Most = 1e-6;

    // Terms may cancel exactly on most draws, so the test of flatness takes several groups, some of them wide.
    private const int FlatGroups = 4;

    private static readonly Lanes FlatWidths = Vector512.Create(1.0, 1, 1, 2, 2, 3, 3, 4);

    /// <summary>Returns the noise in one value of a payoff with this mean.</summary>
    public static double OfValue(Scout scout, double mean) =>
        Size(Differences(scout.Draw(0, Lanes.One), z => [scout.Evaluate(z)])[0], mean);

    /// <summary>Returns the noise in one path's derivative, for Greeks with these means.</summary>
    public static double[] OfDerivatives(Scout scout, double[] means) =>
        [.. Differences(scout.Draw(0, Lanes.One), z => scout.Derivatives(z, means.Length)).Zip(means, Size)];

    /// <summary>Returns the noise of a payoff that is constant but for rounding, and zero for any other.</summary>
    /// <param name="scout">Evaluates the payoff.</param>
    /// <param name="mean">The mean of its samples.</param>
    /// <param name="range">Their range.</param>
    public static double IfFlat(Scout scout, double mean, double range)
    {
        double noise = 0;
        for (int group = 0; group < FlatGroups && range <= Most * Math.Max(1, Math.Abs(mean)); group++)
        {
            Lanes[] z = scout.Draw(group, FlatWidths);
            range = Math.Max(range, RootMeanSquare(scout.Evaluate(z) - Vector512.Create(mean)));
            noise = Math.Max(noise, Size(Differences(z, moved => [scout.Evaluate(moved)])[0], mean));
        }

        return range <= FlatRange * noise ? noise : 0;
    }

    private static Lanes[] Differences(Lanes[] z, Func<Lanes[], Lanes[]> evaluate)
    {
        var moved = new Lanes[z.Length];
        Lanes[] At(double factor)
        {
            Paths.Scale(z, [Vector512.Create(factor)], moved);
            return evaluate(moved);
        }

        Lanes[] below = At(1 - Step), above = At(1 + Step), middle = At(1);
        Vectors.AddScaled(LaneLayout.Flatten(below.AsSpan()), -1, LaneLayout.Flatten(middle));
        Vectors.AddScaled(LaneLayout.Flatten(above.AsSpan()), -1, LaneLayout.Flatten(middle));
        Vectors.AddScaled(LaneLayout.Flatten(below.AsSpan()), 1, LaneLayout.Flatten(above));
        return below;
    }

    // A second difference has six times the variance of its terms.
    private static double Size(Lanes differences, double mean) =>
        RootMeanSquare(differences) / Math.Sqrt(6) is var size && size <= Most * Math.Max(1, Math.Abs(mean)) ? size : 0;

    private static double RootMeanSquare(Lanes values) =>
        Vectors.Norm(LaneLayout.Flatten(new Span<Lanes>(ref values))) / Math.Sqrt(Lanes.Count);
}
