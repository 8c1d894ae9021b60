using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Exercise.Regression;

/// <summary>
/// One feature, standardised and squashed into a bounded range. It is held still beyond the paths that were seen, so
/// that no fit runs away in the tails.
/// </summary>
/// <param name="Feature">Its column.</param>
/// <param name="Cost">What a power of it costs.</param>
/// <param name="Mean">Its centre.</param>
/// <param name="Scale">One over its unit.</param>
/// <param name="Low">The least that was seen.</param>
/// <param name="High">The most.</param>
/// <param name="IsFlag">Whether it takes only those two values, so that its powers add nothing.</param>
internal readonly record struct Axis(
    int Feature, double Cost, double Mean, double Scale, double Low, double High, bool IsFlag)
{
    // In deviations, where the squashing sets in.
    private const double Knee = 1.7;

    // As a share of a feature's size, a spread that is rounding.
    private const double Still = 1e-10;

    /// <summary>Returns null for a feature that does not vary.</summary>
    [MethodImpl(Compiled.Apart)]
    public static Axis? Of(Table features, int feature, double cost, ReadOnlySpan<Narrow> roots, List<int> rows)
    {
        Narrow low = Vector.Create(double.MaxValue), high = -low, total = default, sum = default, squares = default;
        foreach (int row in rows)
        {
            Narrow counts = Vector.GreaterThan<double>(roots[row], Narrow.Zero), x = features[row][feature];
            low = Vector.MinNative(low, Vector.ConditionalSelect(counts, x, low));
            high = Vector.MaxNative(high, Vector.ConditionalSelect(counts, x, high));
            (total, sum) = (total + (roots[row] * roots[row]), sum + (roots[row] * roots[row] * (x & counts)));
        }

        (double least, double most, double mean) = (low[0], high[0], Vector.Sum(sum) / Vector.Sum(total));
        for (int lane = 1; lane < Narrow.Count; lane++)
        {
            (least, most) = (Math.Min(least, low[lane]), Math.Max(most, high[lane]));
        }

        Narrow isBetween = Narrow.Zero;
        foreach (int row in rows)
        {
            Narrow counts = Vector.GreaterThan<double>(roots[row], Narrow.Zero), x = features[row][feature];
            Narrow deviation = ((x - Vector.Create(mean)) * roots[row]) & counts;
            squares += deviation * deviation;
            isBetween |= counts & Vector.GreaterThan<double>(x, Vector.Create(least))
                & Vector.LessThan<double>(x, Vector.Create(most));
        }

        double spread = Math.Sqrt(Vector.Sum(squares) / Vector.Sum(total));
        return spread > Still * Math.Abs(mean) && most > least
            ? new(feature, cost, mean, 1 / (Knee * spread), least, most, !NarrowMath.Any(isBetween))
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Narrow Squash(Narrow x)
    {
        Narrow u = Standard(Vector.MinNative(Vector.MaxNative(x, Vector.Create(Low)), Vector.Create(High)));
        return u / Vector.SquareRoot(Vector.MultiplyAddEstimate(u, u, Narrow.One));
    }

    /// <summary>Whether it is a straight function of another, as a put's proceeds are of the spot.</summary>
    [MethodImpl(Compiled.Apart)]
    public bool Repeats(Axis other, Table features, ReadOnlySpan<Narrow> roots, List<int> rows)
    {
        const double Same = 1e-6;
        Narrow apart = Narrow.Zero, opposed = Narrow.Zero;
        foreach (int row in rows)
        {
            Narrow counts = Vector.GreaterThan<double>(roots[row], Narrow.Zero);
            Narrow u = Standard(features[row][Feature]), v = other.Standard(features[row][other.Feature]);
            apart = Vector.MaxNative(apart, Vector.Abs(u - v) & counts);
            opposed = Vector.MaxNative(opposed, Vector.Abs(u + v) & counts);
        }

        return Math.Min(Vector.Sum(apart), Vector.Sum(opposed)) < Same;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Narrow Standard(Narrow x) => (x - Vector.Create(Mean)) * Scale;
}
