using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;

namespace PayoffDsl.Jumps;

/// <summary>
/// The payoff and its decisions at eight points of a straight line through the draws, a lane for each. The seven
/// stretches between neighbouring points are its cells.
/// </summary>
internal sealed class LineScan(PayoffKernel kernel)
{
    public const int Cells = 7;

    private readonly LaneBuffer draws = new();

    // By cell, the widths of its neighbours over its own.
    private Lanes nextOverOwn, previousOverOwn;

    /// <summary>The point of the line that is nearest to zero.</summary>
    public double[] Origin { get; } = new double[kernel.Dimension];

    /// <summary>A unit vector. A draw's position along it is standard normal, whatever the origin.</summary>
    public double[] Direction { get; } = new double[kernel.Dimension];

    public DecisionLog Log { get; } = new();

    public Lanes Positions { get; private set; }

    public Lanes Values { get; private set; }

    public long Evaluations { get; private set; }

    /// <summary>Moves the line to pass through <see cref="Origin"/> as it now stands.</summary>
    public void Settle() => Vectors.AddScaled(Origin, -Vectors.Dot(Origin, Direction), Direction);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Lanes positions)
    {
        Span<Lanes> z = draws.Take(Origin.Length);
        for (int i = 0; i < z.Length; i++)
        {
            z[i] = Vector512.Create(Origin[i]) + (positions * Direction[i]);
        }

        CompareWidths(positions);
        Log.Rewind();
        Evaluations += Lanes.Count;
        (Positions, Values) = (positions, kernel.Watch(z, Log));
    }

    /// <summary>Returns the first decision that has other outcomes at the two ends of a cell, or -1.</summary>
    public int FirstFlip(int cell)
    {
        ReadOnlySpan<Decision> decisions = Log.Decisions;
        for (int i = 0; i < decisions.Length; i++)
        {
            if ((decisions[i].Flips & (1 << cell)) != 0)
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>Returns the margin at which a decision flips within a cell, or NaN if that is not known.</summary>
    public static double Threshold(in Decision decision, int cell)
    {
        double low = decision.Margin[cell], high = decision.Margin[cell + 1];
        return !decision.IsRounding ? 0 : Math.Abs(high - low) < 0.5 ? Math.Round(low + high) / 2 : double.NaN;
    }

    /// <summary>Guesses where in a cell a decision flips, and how far off that may be. NaN is no guess.</summary>
    public (double Position, double Error) Locate(in Decision decision, int cell)
    {
        double threshold = Threshold(decision, cell), start = Positions[cell], width = Positions[cell + 1] - start;
        double low = decision.Margin[cell] - threshold, high = decision.Margin[cell + 1] - threshold;
        if (!(low * high < 0))
        {
            return (double.NaN, 0);
        }

        // The position as a parabola in the margin, through a third point if there is one.
        double slope = width / (high - low), straight = start - (low * slope);
        int before = cell > 0 && IsMade(decision, cell - 1) ? cell - 1 : -1;
        int after = cell + 2 < Lanes.Count && IsMade(decision, cell + 2) ? cell + 2 : -1;
        bool afterIsNearer = before < 0 || (after > 0 && Positions[after] - start - width < start - Positions[before]);
        if ((afterIsNearer ? after : before) is >= 0 and var third)
        {
            double margin = decision.Margin[third] - threshold;
            double bend = (((Positions[third] - start) / (margin - low)) - slope) / (margin - high) * low * high;
            if (straight + bend > start && straight + bend < start + width)
            {
                // The straight guess is exact if the bend came from a kink, so no point may land on it.
                return (straight + bend, 1.3 * Math.Abs(bend));
            }
        }

        return (straight, width * Math.Min(width, 1) / 4);
    }

    /// <summary>
    /// Returns a bit for each cell in which a comparison may flip and flip back, as that of |x| with a small number
    /// does. Its margin heads for zero from each side on which it is known.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Dips(in Decision decision)
    {
        // Each cell's rise, carried on over the cell after it and back over the one before.
        Lanes low = decision.Margin, high = Next(low), rises = high - low;
        int fromLeft = Signs(high * (high + (rises * nextOverOwn))) << 1;
        int fromRight = Signs(low * (low - (rises * previousOverOwn))) >> 1;
        int cells = decision.Made & (decision.Made >> 1), hasLeft = cells << 1, hasRight = cells >> 1;
        return cells & ~decision.Flips & (hasLeft | hasRight) & (fromLeft | ~hasLeft) & (fromRight | ~hasRight);
    }

    [MethodImpl(Compiled.Apart)]
    private void CompareWidths(Lanes positions)
    {
        Lanes widths = Next(positions) - positions;
        (nextOverOwn, previousOverOwn) = (Next(widths) / widths, Previous(widths) / widths);
    }

    private static bool IsMade(in Decision decision, int lane) => (decision.Made & (1 << lane)) != 0;

    // Without AVX-512 a shuffle of eight lanes is a loop, so these are spelled out.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Next(Lanes x) => Vector512.Create(x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[7]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Previous(Lanes x) => Vector512.Create(x[0], x[0], x[1], x[2], x[3], x[4], x[5], x[6]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Signs(Lanes x) => (int)Vector512.LessThan(x, Lanes.Zero).ExtractMostSignificantBits();
}
