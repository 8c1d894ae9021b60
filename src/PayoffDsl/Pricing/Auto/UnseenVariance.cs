using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Pilots;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing.Auto;

/// <summary>
/// A candidate that never reaches a region looks perfect in a race. The pilot has looked farther afield, so it can
/// charge the candidate for what the race was too short to see.
/// </summary>
internal static class UnseenVariance
{
    // An ordinary tail has next to nothing beyond this multiple of the largest sample.
    private const double Reach = 2;

    // A run's scrambles are about this many times as long as a race. What the race missed does not shrink on the way,
    // as what it saw does, so it counts for this many times more as well.
    private const double Lengthening = 4;

    /// <summary>Estimates the variance per sample that is missing from a candidate's tally.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(PilotSample pilot, Transform transform, Tally seen, TransformBuffers scratch)
    {
        using var memory = PooledLanes.Take(3 * pilot.Groups);
        Span<Lanes> chances = memory.Span[..pilot.Groups], samples = memory.Span.Slice(pilot.Groups, pilot.Groups);
        Span<Lanes> excesses = memory.Span[^pilot.Groups..];
        pilot.Excesses.CopyTo(excesses);
        transform.Controls?.Subtract(pilot.Draws, excesses, scratch);
        PathWeights.LogOfExcess(pilot, 0, chances);
        PathWeights.Normalise(1, chances, 0, [], chances);
        transform.LogWeightsAt(pilot.Draws, samples);

        Lanes limit = Vector512.Create(Reach * Math.Max(seen.Greatest - pilot.Baseline, pilot.Baseline - seen.Least));
        Lanes outsized = Lanes.Zero;
        for (int group = 0; group < chances.Length; group++)
        {
            // A draw is 1 / weight times as likely under the candidate as under the normal.
            Lanes weight = LaneMath.Exp(samples[group]);
            Lanes counts = Vector512.GreaterThan(chances[group] * weight, Lanes.Zero);
            chances[group] = (chances[group] / weight) & counts;
            samples[group] = (excesses[group] * weight) & counts;
            Lanes beyond = Vector512.MaxNative(Vector512.Abs(samples[group]) - limit, Lanes.Zero);
            outsized += chances[group] * beyond * beyond;
        }

        double behind =
            pilot.ShiftAxis is { } axis ? Behind(pilot, axis, transform, seen.Samples.Count, chances, samples) : 0;
        return Lengthening * Math.Max(Vector512.Sum(outsized), behind);
    }

    /// <summary>The variance within the tail, behind the shift, that holds one point of a run's scramble.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Behind(
        PilotSample pilot,
        double[] axis,
        Transform transform,
        long raced,
        ReadOnlySpan<Lanes> chances,
        ReadOnlySpan<Lanes> samples)
    {
        (double mean, double width) = transform.SpreadAlong(axis);
        Lanes edge = Vector512.Create(Normal.InvCDF(mean, width, 1 / (Lengthening * raced)));
        Lanes mass = Lanes.Zero, first = Lanes.Zero, second = Lanes.Zero;
        for (int group = 0; group < chances.Length; group++)
        {
            Lanes position = Paths.Dot(pilot.Draws.Slice(group * axis.Length, axis.Length), axis);
            Lanes chance = chances[group] & Vector512.LessThan(position, edge), term = chance * samples[group];
            (mass, first, second) = (mass + chance, first + term, second + (term * samples[group]));
        }

        double total = Vector512.Sum(mass), sum = Vector512.Sum(first);
        return total > 0 ? Vector512.Sum(second) - (sum * sum / total) : 0;
    }
}
