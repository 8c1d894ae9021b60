using System.Runtime.CompilerServices;

namespace PayoffDsl.Conditioning;

/// <summary>A value of a standard normal on each path, with the chance on each side to full precision.</summary>
internal struct Edge
{
    /// <summary>Past this the chance underflows.</summary>
    public const double Farthest = 37;

    // A range that is less likely is left out. Its draws would lie more than eleven deviations away.
    private const double LeastChance = 1e-30;

    // A draw keeps this share of a range between itself and each end, so that rounding cannot take it across.
    private const double Clearance = 1e-11;

    public Lanes At, Below, Above;

    /// <summary>Works out the chances of edges that have their places.</summary>
    [MethodImpl(Compiled.Apart)]
    public static void Weigh(Span<Edge> edges)
    {
        foreach (ref Edge edge in edges)
        {
            Lanes tail = LaneMath.NormalTail(edge.At);
            Lanes oneIfHigh = Vector512.GreaterThan(edge.At, Lanes.Zero) & Lanes.One;
            edge.Below = Vector512.Abs(oneIfHigh - tail);
            edge.Above = Vector512.Abs(Lanes.One - oneIfHigh - tail);
        }
    }

    /// <summary>Returns the chance between two edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Between(in Edge low, in Edge high)
    {
        Lanes chance = Vector512.ConditionalSelect(
            Vector512.GreaterThan(low.At, Lanes.Zero), low.Above - high.Above, high.Below - low.Below);
        return chance & Vector512.GreaterThan(chance, Vector512.Create(LeastChance));
    }

    /// <summary>Returns one lane of a vector in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane(ref Lanes vector, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Lanes, double>(ref vector), lane);

    /// <summary>Takes another edge's values on one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(int lane, ref Edge other)
    {
        Lane(ref At, lane) = Lane(ref other.At, lane);
        Lane(ref Below, lane) = Lane(ref other.Below, lane);
        Lane(ref Above, lane) = Lane(ref other.Above, lane);
    }

    /// <summary>
    /// Gives the chances on each side of the point of a range that is at this one's quantile. They are even if the
    /// range is empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Into(in Edge low, in Edge high, Lanes chance, out Lanes below, out Lanes above)
    {
        Lanes isThere = Vector512.GreaterThan(chance, Lanes.Zero), half = Vector512.Create(0.5);
        Lanes inside = chance * Clearance, usable = chance * (1 - (2 * Clearance));
        below = Vector512.ConditionalSelect(
            isThere, Vector512.MultiplyAddEstimate(Below, usable, low.Below + inside), half);
        above = Vector512.ConditionalSelect(
            isThere, Vector512.MultiplyAddEstimate(Above, usable, high.Above + inside), half);
    }
}
