using System.Runtime.CompilerServices;

namespace PayoffDsl.Conditioning;

/// <summary>A value of a standard normal on each path, with the chance on each side to full precision.</summary>
internal struct Edge
{
    /// <summary>Past this the chance underflows.</summary>
    public const double Farthest = 38;

    // A range that is less likely is left out. Its draws would lie more than eleven deviations away.
    private const double LeastChance = 1e-30;

    // A draw keeps this share of a range between itself and each end, so that rounding cannot take it across.
    private const double Clearance = 1e-11;

    public Lanes At, Below, Above;

    [MethodImpl(Compiled.Apart)]
    public void Set(Lanes at)
    {
        Lanes tail = LaneMath.NormalTail(at), isHigh = Vector512.GreaterThan(at, Lanes.Zero);
        At = at;
        Below = Vector512.ConditionalSelect(isHigh, Lanes.One - tail, tail);
        Above = Vector512.ConditionalSelect(isHigh, tail, Lanes.One - tail);
    }

    /// <summary>Takes another edge's values on some lanes.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Take(Lanes mask, in Edge other)
    {
        At = Vector512.ConditionalSelect(mask, other.At, At);
        Below = Vector512.ConditionalSelect(mask, other.Below, Below);
        Above = Vector512.ConditionalSelect(mask, other.Above, Above);
    }

    [MethodImpl(Compiled.Apart)]
    public static Lanes Density(Lanes x) => LaneMath.Exp(x * x * -0.5) * Gaussian.Pdf(0);

    /// <summary>Returns the chance between two edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Between(in Edge low, in Edge high)
    {
        Lanes chance = Vector512.ConditionalSelect(
            Vector512.GreaterThan(low.At, Lanes.Zero), low.Above - high.Above, high.Below - low.Below);
        return chance & Vector512.GreaterThan(chance, Vector512.Create(LeastChance));
    }

    /// <summary>Returns the point of a range at this one's quantile, or this one if the range is empty.</summary>
    [MethodImpl(Compiled.Apart)]
    public readonly Lanes Into(in Edge low, in Edge high, Lanes chance)
    {
        Lanes isThere = Vector512.GreaterThan(chance, Lanes.Zero);
        Lanes inside = chance * Clearance, usable = chance - inside - inside;
        Lanes below = low.Below + inside + (Below * usable);
        Lanes above = high.Above + inside + (Above * usable);
        Lanes half = Vector512.Create(0.5);
        Lanes moved = InverseNormal.Of(
            Vector512.ConditionalSelect(isThere, below, half), Vector512.ConditionalSelect(isThere, above, half));
        return Vector512.ConditionalSelect(isThere, moved, At);
    }
}
