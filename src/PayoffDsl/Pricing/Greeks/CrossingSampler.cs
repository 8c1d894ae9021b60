using System.Runtime.CompilerServices;
using PayoffDsl.Fitting;
using PayoffDsl.Jumps;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Greeks;

/// <summary>
/// Estimates what moving a payoff's jumps adds to its Greeks. Along a line, a jump J at the position t adds
/// <c>J pdf(t) (dg/dparameter) / (dg/dt)</c>, for the margin g of its decision. The mean over random lines is the sum.
/// </summary>
internal sealed class CrossingSampler(
    JumpSurvey survey, Spectrum normals, double[]? shift, long seed, CancellationToken cancellation)
{
    // More on one line would only pay for crossings that hardly matter.
    private const double CrossingsPerLine = 4;

    // The hoisted work is swept twice for this many groups of crossings.
    private const int GroupsPerCollection = 32;

    // Far from the numbers of the price's scrambles, and of the pilot's.
    private const int FirstScramble = 1 << 20;

    // A margin that leaps this near the end of a line has overflowed, and no path will meet it.
    private const double Fringe = 2.5;

    private readonly Rotation? rotation =
        normals.Directions is [{ Length: > 1 }, ..] ? new Rotation(normals.Directions, "jump") : null;

    /// <summary>Searches the lines of one replicate, whose origins are a scramble of Sobol points.</summary>
    /// <param name="kernel">A kernel that can watch its decisions.</param>
    /// <param name="replicate">Its number.</param>
    /// <param name="linesPerShare">How many lines each share of the directions has.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CrossingTally Run(PayoffKernel kernel, int replicate, int linesPerShare)
    {
        int dimension = kernel.Dimension, lines = linesPerShare * LineDirections.Shares;
        var tally = new CrossingTally(new double[kernel.DescribeParameters().Count]);
        var directions = new LineDirections(normals, kernel.WatchedDimension);
        var origins = new SobolPoints(seed, FirstScramble + replicate, dimension);
        var uniform = new RandomPoints(new NormalStream(seed, StreamPurpose.Lines, replicate), dimension);
        (LineScan scan, MarginSweep sweep, TransformBuffers buffers) = (new(kernel), new(kernel), new());
        var search = new CrossingSearch(scan) { Follows = survey.Sites.Contains };
        Lanes[] points = new Lanes[dimension], random = new Lanes[dimension];
        double reach = survey.Reach;
        for (int line = 0; line < lines; line++)
        {
            int share = line / linesPerShare;
            (int group, int lane) = Math.DivRem(line, Lanes.Count);
            if (lane == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                origins.Fill(group, 1, points);
                rotation?.Apply(1, points, buffers).CopyTo(points);
            }

            if (directions[share] is { } direction)
            {
                direction.CopyTo(scan.Direction, 0);
            }
            else
            {
                uniform.Fill(line, 1, random);
                Array.Clear(scan.Direction);
                LaneLayout.CopyPath(random, 0, scan.Direction.AsSpan(0, kernel.WatchedDimension));
                Vectors.Unit(scan.Direction)!.CopyTo(scan.Direction, 0);
            }

            Chance chance = new Chance((ulong)seed)[replicate][line];
            LaneLayout.CopyPath(points, lane, scan.Origin);
            double weight = Centre(scan, isShifted: chance[1].Uniform < 0.5) / lines;
            double reached = search.RunAsFarAsItCan(reach, CrossingsPerLine, chance[0]);
            (reach, tally.FailedLines) = reached > 0 ? (reached, tally.FailedLines) : (reach, tally.FailedLines + 1);
            foreach (Crossing crossing in search.Found)
            {
                sweep.Add(crossing with { Size = crossing.Size * weight, Share = share }, scan);
            }

            if (sweep.Groups >= GroupsPerCollection || line == lines - 1)
            {
                Collect(kernel, sweep, directions, tally);
            }
        }

        tally.Evaluations = scan.Evaluations + sweep.Evaluations;
        return tally;
    }

    /// <summary>Half of the lines pass near the plan's shift. Returns the weight that makes up for it.</summary>
    private double Centre(LineScan scan, bool isShifted)
    {
        Vectors.AddScaled(scan.Origin, isShifted ? 1 : 0, shift);
        scan.Settle();
        if (shift is null)
        {
            return 1;
        }

        double across = Vectors.Dot(shift, shift) - Math.Pow(Vectors.Dot(shift, scan.Direction), 2);
        return 2 / (1 + Math.Exp(Vectors.Dot(shift, scan.Origin) - (across / 2)));
    }

    private void Collect(PayoffKernel kernel, MarginSweep sweep, LineDirections directions, CrossingTally tally)
    {
        Lanes[] weights = new Lanes[sweep.Groups], sums = new Lanes[tally.Greeks.Length];
        for (int group = 0; group < weights.Length; group++)
        {
            Span<Lanes> units = sweep.Normals(group, out Lanes reciprocals);
            weights[group] = directions.Weights(sweep.Each(group, crossing => crossing.Share), units)
                * sweep.Each(group, crossing => crossing.Size) * reciprocals;
            for (int lane = 0, i = group * Lanes.Count; lane < Lanes.Count && i < sweep.Crossings.Count; lane++, i++)
            {
                Crossing crossing = sweep.Crossings[i];
                if (reciprocals[lane] == 0 && Math.Abs(crossing.Position) < survey.Reach - Fringe)
                {
                    tally.Unhandled.Add(crossing.Site);
                }
            }
        }

        // The sweeps for the normals have been at the running sums.
        kernel.CollectGreeks(sums);
        for (int group = 0; group < weights.Length; group++)
        {
            sweep.AccumulateGreeks(group, weights[group]);
        }

        kernel.CollectGreeks(sums);
        for (int parameter = 0; parameter < sums.Length; parameter++)
        {
            tally.Greeks[parameter] += Vector512.Sum(sums[parameter]);
        }

        sweep.Clear();
    }
}
