using System.Numerics;
using MathNet.Numerics.Statistics;
using PayoffDsl.Jumps;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Engine;

/// <summary>The steps in a run's samples as a function of the point, which its error bars must allow for.</summary>
internal sealed class SampleSteps(PricingRun run, Transform transform)
{
    // In halvings past the logarithm of the cells. A step is measured over about a cell, and entered to a part of one.
    private const int MeasuringDepth = -1, EnteringDepth = 5, LeastDepth = 4;

    // A rise is steep when it would cross all of its segment's range in this share of the segment.
    private const double SteepShare = 1.0 / 8;

    private readonly StepSearch search = new(run.Seed, run.Dimension, (points, samples) =>
    {
        run.Probe(new Block(points, transform, 0, StepSearch.Count));
        run.Workers.First.Scratch.Samples.Take(samples.Length).CopyTo(samples);
    });

    /// <summary>
    /// Raises an error by that of two samples on the wrong side of a step, much as Agresti and Coull do for a
    /// proportion. Then samples that all missed the step do not look exact.
    /// </summary>
    public static double Widen(double error, double step, long samples) =>
        double.Hypot(error, Math.Sqrt(2) * step / samples);

    /// <summary>Returns the largest step within one of this many cells.</summary>
    public double LargestStep(long cells) => search.At(Depth(cells, MeasuringDepth)).Max(piece => piece.Step);

    /// <summary>Returns how far each Greek is from its mean on a steep rise, or zero. This ends the search.</summary>
    public double[] GreekSteps(long cells, Tally total)
    {
        int depth = Depth(cells, EnteringDepth);
        double length = Math.ScaleB(1, -depth);
        Piece[] pieces = run.Dimension > 0 ? search.At(depth) : [];

        // A real step is as high wherever it is crossed. The median ignores the odd spike of a rough payoff.
        Moments[][] onRises =
        [
            .. pieces.Index().Where(each => IsOnASteepRise(each.Item, length))
                .Select(each => GreeksAt(each.Index, each.Item.Start + (length / 2))),
        ];
        return [.. total.Greeks.Select((greek, parameter) => onRises
            .Select(greeks => Math.Abs(greeks[parameter].Mean - greek.Mean))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Median())];
    }

    private static int Depth(long cells, int extra) => Math.Max(LeastDepth, BitOperations.Log2((ulong)cells) + extra);

    // A jump is all in one half, however short. A convex payoff is steepest at an end, which is only a tail.
    private static bool IsOnASteepRise(Piece piece, double length) =>
        piece.Rise * SteepShare > piece.Range * length && 2 * piece.Step < piece.Rise
        && piece.Start > 0 && piece.Start + length < 1;

    private Moments[] GreeksAt(int number, double position)
    {
        (int group, search.Points.OnlyLane) = Math.DivRem(number, Lanes.Count);
        search.Points.Positions[number] = position;
        return run.Probe(new Block(search.Points, transform, group, 1, run.Parameters.Count, 1)).Greeks;
    }
}
