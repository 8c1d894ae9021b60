using PayoffDsl.Sampling;

namespace PayoffDsl.Jumps;

/// <summary>
/// Looks for steps in a function of the draws from its values alone: jumps, and rises so steep that few samples land
/// on them. It halves some random segments, each time keeping the half over which the function changes more.
/// </summary>
/// <param name="seed">The run's.</param>
/// <param name="dimension">The length of a draw.</param>
/// <param name="evaluate">Writes the function at <see cref="Count"/> points. It may throw on the wide ones.</param>
internal sealed class StepSearch(long seed, int dimension, Action<IPointSet, Span<Lanes>> evaluate)
{
    /// <summary>A step that matters crosses a good share of all segments, so this many seldom all miss it.</summary>
    public const int Count = 32;

    // Half of the segments are this much wider than real draws, to reach steps in the tails. If the function is
    // level on all of them, its steps lie farther out, and they are widened again.
    private const double Wide = 2, Widest = 8;

    private readonly List<Piece[]> byDepth = [];

    public SegmentPoints Points { get; private set; } = new(seed, dimension, Count, Wide);

    /// <summary>Returns what is left of each segment after this many halvings.</summary>
    public Piece[] At(int depth)
    {
        while (byDepth.Count <= depth)
        {
            try
            {
                byDepth.Add(byDepth.Count == 0 ? Whole() : Halved(byDepth[^1], Math.ScaleB(1, -byDepth.Count)));
            }
            catch (Exception error) when (Points.OddWidth > 1 && WideDraws.CanCause(error))
            {
                Points = new SegmentPoints(seed, dimension, Count, oddWidth: 1);
                byDepth.Clear();
            }
        }

        return byDepth[depth];
    }

    private Piece[] Whole()
    {
        double[] atStarts = ValuesAt(_ => 0), atEnds = ValuesAt(_ => 1);
        if (Points.OddWidth is > 1 and < Widest && atStarts.AsSpan().SequenceEqual(atEnds))
        {
            Points = new SegmentPoints(seed, dimension, Count, Wide * Points.OddWidth);
            return Whole();
        }

        var pieces = new Piece[Count];
        for (int i = 0; i < Count; i++)
        {
            pieces[i] = new Piece(Start: 0, atStarts[i], atEnds[i], Step: 0, Math.Abs(atEnds[i] - atStarts[i]));
        }

        return pieces;
    }

    private Piece[] Halved(Piece[] pieces, double half)
    {
        double[] middles = ValuesAt(number => pieces[number].Start + half);
        var halves = new Piece[Count];
        for (int i = 0; i < Count; i++)
        {
            halves[i] = pieces[i].SteeperHalf(half, middles[i]);
        }

        return halves;
    }

    private double[] ValuesAt(Func<int, double> position)
    {
        for (int number = 0; number < Count; number++)
        {
            Points.Positions[number] = position(number);
        }

        Span<Lanes> values = stackalloc Lanes[Count / Lanes.Count];
        evaluate(Points, values);
        return [.. LaneLayout.Flatten(values)];
    }
}
