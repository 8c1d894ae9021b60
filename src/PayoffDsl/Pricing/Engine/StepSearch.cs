using System.Numerics;
using MathNet.Numerics.Statistics;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Engine;

/// <summary>
/// Looks for steps in the samples as a function of the point: jumps, and rises so steep that few samples land on
/// them. It halves some random segments, each time keeping the half over which the sample changes more.
/// </summary>
internal sealed class StepSearch(PricingRun run, Transform transform)
{
    // A step that matters crosses a good share of all segments, so this many seldom all miss it.
    private const int Count = 32;

    // Half of the segments are this much wider than real draws, to reach steps in the tails.
    private const double Wide = 2;

    // In halvings past the logarithm of the cells. A step is measured over about a cell, and entered to a part of one.
    private const int MeasuringDepth = -1;
    private const int EnteringDepth = 5;
    private const int LeastDepth = 4;

    // A rise is steep when it would cross all of its segment's range in this share of the segment.
    private const double SteepShare = 1.0 / 8;

    private readonly Piece[] pieces = new Piece[Count];
    private SegmentPoints probes = new(run.Seed, run.Dimension, Count, Wide);
    private int depth;

    private double Length => Math.ScaleB(1, -depth);

    /// <summary>
    /// Raises an error by that of two samples on the wrong side of a step, much as Agresti and Coull do for a
    /// proportion. Then samples that all missed the step do not look exact.
    /// </summary>
    public static double Widen(double error, double step, Tally total) =>
        double.Hypot(error, Math.Sqrt(2) * step / total.Samples.Count);

    /// <summary>Returns the largest step within one of this many cells. A later call may only ask for more.</summary>
    public double LargestStep(long cells)
    {
        NarrowTo(cells, MeasuringDepth);
        return pieces.Max(piece => piece.Step);
    }

    /// <summary>Returns how far each Greek is from its mean on a steep rise, or zero. This ends the search.</summary>
    public double[] GreekSteps(long cells, Tally total)
    {
        if (run.Dimension > 0)
        {
            NarrowTo(cells, EnteringDepth);
        }

        // A real step is as high wherever it is crossed. The median ignores the odd spike of a rough payoff.
        Moments[][] onRises = [.. Enumerable.Range(0, Count).Where(IsOnASteepRise).Select(GreeksAt)];
        return [.. total.Greeks.Select((greek, parameter) => onRises
            .Select(greeks => Math.Abs(greeks[parameter].Mean - greek.Mean))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Median())];
    }

    private bool IsOnASteepRise(int number)
    {
        // A jump is all in one half, however short. A convex payoff is steepest at an end, which is only a tail.
        Piece piece = pieces[number];
        double rise = Math.Abs(piece.High - piece.Low);
        return rise * SteepShare > piece.Range * Length && 2 * piece.Step < rise
            && piece.Start > 0 && piece.Start + Length < 1;
    }

    private Moments[] GreeksAt(int number)
    {
        (int group, probes.OnlyLane) = Math.DivRem(number, Lanes.Count);
        probes.Positions[number] = pieces[number].Start + (Length / 2);
        return run.Probe(new Block(probes, transform, group, 1, run.Parameters.Count, 1)).Greeks;
    }

    private void NarrowTo(long cells, int extraDepth)
    {
        int wanted = Math.Max(LeastDepth, BitOperations.Log2((ulong)cells) + extraDepth);
        while (depth < wanted)
        {
            try
            {
                Halve();
            }
            catch (Exception error) when (probes.OddWidth > 1 && WideDraws.CanCause(error))
            {
                run.Workers.Release();
                (probes, depth) = (new SegmentPoints(run.Seed, run.Dimension, Count, oddWidth: 1), 0);
            }
        }
    }

    private void Halve()
    {
        if (depth == 0)
        {
            Array.Clear(pieces);
            double[] atStarts = SamplesAt(0).ToArray();
            Span<double> atEnds = SamplesAt(1);
            for (int number = 0; number < Count; number++)
            {
                (double low, double high) = (atStarts[number], atEnds[number]);
                pieces[number] = new Piece(Start: 0, low, high, Step: 0, Range: Math.Abs(high - low));
            }
        }

        depth++;
        Span<double> middles = SamplesAt(Length);
        for (int number = 0; number < Count; number++)
        {
            pieces[number] = pieces[number].SteeperHalf(Length, middles[number]);
        }
    }

    /// <summary>Evaluates each segment this far past the start of its piece.</summary>
    private Span<double> SamplesAt(double offset)
    {
        for (int number = 0; number < Count; number++)
        {
            probes.Positions[number] = pieces[number].Start + offset;
        }

        run.Probe(new Block(probes, transform, 0, Count));
        return LaneLayout.Flatten(run.Workers.First.Scratch.Samples.Take(Count / Lanes.Count));
    }

    /// <summary>What is left of a segment.</summary>
    /// <param name="Start">Where it starts on the segment.</param>
    /// <param name="Low">The sample at its start.</param>
    /// <param name="High">The sample at its end.</param>
    /// <param name="Step">How far its change is from that of the half last dropped, which a plain slope shares.</param>
    /// <param name="Range">The largest change seen on the segment.</param>
    private readonly record struct Piece(double Start, double Low, double High, double Step, double Range)
    {
        public Piece SteeperHalf(double half, double middle)
        {
            double first = middle - Low, second = High - middle, step = Math.Abs(first - second);
            return Math.Abs(first) > Math.Abs(second)
                ? new(Start, Low, middle, step, Math.Max(Range, Math.Abs(first)))
                : new(Start + half, middle, High, step, Math.Max(Range, Math.Abs(second)));
        }
    }
}
