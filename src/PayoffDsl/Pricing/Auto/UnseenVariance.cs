using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Pilots;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;
using static PayoffDsl.Simd.LaneLayout;

namespace PayoffDsl.Pricing.Auto;

/// <summary>
/// A candidate that never reaches a region looks perfect in a race. The pilot has looked farther afield, so it can
/// charge the candidate for what the race was too short to see.
/// </summary>
internal sealed class UnseenVariance : IDisposable
{
    // An ordinary tail has next to nothing beyond this multiple of the largest sample.
    private const double Reach = 2;

    // A run's scrambles are about this many times as long as a race. What the race missed does not shrink on the way,
    // as what it saw does, so it counts for this many times more as well.
    private const double Lengthening = 4;

    private readonly PilotSample pilot;

    // Each draw's chance under the normal, and its place along the shift.
    private readonly PooledLanes chances, places;

    public UnseenVariance(PilotSample pilot)
    {
        (this.pilot, chances, places) = (pilot, PooledLanes.Take(pilot.Groups), PooledLanes.Take(pilot.Groups));
        PathWeights.LogOfExcess(pilot, 0, chances.Span);
        PathWeights.Normalise(1, chances.Span, 0, [], chances.Span);
        Paths.Dots(pilot.Draws, pilot.ShiftAxis ?? new double[pilot.Dimension], places.Span);
    }

    /// <summary>Estimates the variance per sample that is missing from a candidate's tally.</summary>
    public double Of(Transform transform, Tally seen, TransformBuffers scratch)
    {
        using PooledLanes excesses = PooledLanes.Take(pilot.Groups), logWeights = PooledLanes.Take(pilot.Groups);
        pilot.Excesses.CopyTo(excesses.Span);
        transform.Controls?.Subtract(pilot.Draws, excesses.Span, scratch);
        transform.LogWeightsAt(pilot.Draws, logWeights.Span);
        double limit = Reach * Math.Max(seen.Greatest - pilot.Baseline, pilot.Baseline - seen.Least);
        double edge = double.NegativeInfinity;
        if (pilot.ShiftAxis is { } axis)
        {
            (double mean, double width) = transform.SpreadAlong(axis);
            edge = mean + (width * QuantileTable.Of(1 / (Lengthening * seen.Samples.Count)));
        }

        return Lengthening * Missing(Parts(excesses.Span), Parts(logWeights.Span), limit, edge);
    }

    public void Dispose()
    {
        chances.Dispose();
        places.Dispose();
    }

    /// <summary>
    /// The larger of two variances: that of the samples beyond a limit, and that within the tail behind the shift
    /// which holds one point of a run's scramble.
    /// </summary>
    [MethodImpl(Compiled.Apart)]
    private double Missing(Span<Narrow> excesses, Span<Narrow> logWeights, double limit, double edge)
    {
        Span<Narrow> normal = Parts(chances.Span), along = Parts(places.Span);
        Narrow outsized = Narrow.Zero, mass = Narrow.Zero, first = Narrow.Zero, second = Narrow.Zero;
        for (int i = 0; i < excesses.Length; i++)
        {
            // A draw is 1 / weight times as likely under the candidate as under the normal.
            Narrow weight = NarrowMath.ExpApart(logWeights[i]);
            Narrow counts = Vector.GreaterThan<double>(normal[i] * weight, Narrow.Zero);
            Narrow chance = (normal[i] / weight) & counts, sample = (excesses[i] * weight) & counts;
            Narrow beyond = Vector.MaxNative(Vector.Abs(sample) - Vector.Create(limit), Narrow.Zero);
            outsized += chance * beyond * beyond;

            Narrow isBehind = Vector.LessThan<double>(along[i], Vector.Create(edge));
            Narrow term = (chance * sample) & isBehind;
            (mass, first, second) = (mass + (chance & isBehind), first + term, second + (term * sample));
        }

        double total = Vector.Sum(mass), sum = Vector.Sum(first);
        return Math.Max(Vector.Sum(outsized), total > 0 ? Vector.Sum(second) - (sum * sum / total) : 0);
    }
}
