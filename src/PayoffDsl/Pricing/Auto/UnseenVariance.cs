using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>
/// A candidate that never reaches a region looks perfect in a race. The pilot has looked farther afield, so it can
/// charge the candidate for the samples that would be far larger than any that the race saw.
/// </summary>
internal static class UnseenVariance
{
    // An ordinary tail has next to nothing beyond this multiple of the largest sample.
    private const double Reach = 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(PilotSample pilot, Transform transform, Tally seen)
    {
        using PooledLanes pooledShares = Rent.Lanes(pilot.Groups), pooledWeights = Rent.Lanes(pilot.Groups);
        Span<Lanes> shares = pooledShares.Span, weights = pooledWeights.Span;
        ReadOnlySpan<Lanes> excesses = pilot.Excesses;
        PathWeights.LogOfExcess(pilot, 0, shares);
        PathWeights.Normalise(1, shares, 0, [], shares);
        transform.LogWeightsAt(pilot.Draws, weights);

        Lanes limit = Vector512.Create(Reach * Math.Max(seen.Greatest - pilot.Baseline, pilot.Baseline - seen.Least));
        Lanes sum = Lanes.Zero;
        for (int group = 0; group < shares.Length; group++)
        {
            // A draw is 1 / weight times as likely under the candidate as under the normal.
            Lanes weight = LaneMath.Exp(weights[group]), beyond = (Vector512.Abs(excesses[group]) * weight) - limit;
            Lanes counts = Vector512.GreaterThan(beyond, Lanes.Zero) & Vector512.GreaterThan(shares[group], Lanes.Zero);
            sum += (shares[group] * beyond / weight * beyond) & counts;
        }

        return Vector512.Sum(sum);
    }
}
