using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Engine;

/// <summary>
/// The outermost cell at each end of a net's first axis. A scramble has one point in it, so all of them may miss a far
/// option that lies inside. These points step through both cells, with the other coordinates fixed on each lane.
/// </summary>
internal sealed class EndCells(long seed, int dimension, long cells) : IPointSet
{
    // Each slab holds this share of what is left of the cell, so that the last reaches its outermost thousandth.
    private const int Slabs = 8;
    private const double SlabShare = 0.6;

    private readonly ProbeStream others = new(seed, StreamPurpose.JumpProbe, 2);

    /// <summary>Returns the variance that the two cells give to the sum over a scramble of this length.</summary>
    public static double Variance(PricingRun run, Transform transform, long cells)
    {
        var points = new EndCells(run.Seed, run.Dimension, cells);
        try
        {
            double VarianceAt(int end)
            {
                run.Probe(new Block(points, transform, end * Slabs, Slabs * Lanes.Count));
                return BeyondALine(LaneLayout.Flatten(run.Workers.First.Scratch.Samples.Take(Slabs)));
            }

            return VarianceAt(0) + VarianceAt(1);
        }
        catch (Exception error) when (error is NonFinitePayoffException || WideDraws.CanCause(error))
        {
            // The payoff fails farther out than any sample went.
            run.Workers.Release();
            return 0;
        }
    }

    public void Fill(long firstGroup, int groups, Span<Lanes> normals)
    {
        for (int group = (int)firstGroup; !normals.IsEmpty; group++, normals = normals[dimension..])
        {
            double place = QuantileTable.Of(PlaceInCell(group % Slabs) / cells);
            others.Fill(0, normals[..dimension]);
            LaneLayout.Flatten(normals[..1]).Fill(group < Slabs ? place : -place);
        }
    }

    private static double PlaceInCell(int slab) => Math.Pow(1 - SlabShare, slab + 0.5);

    /// <summary>
    /// The variance that a straight line through the cell leaves, as the mean over the lanes. Scrambles cannot miss the
    /// line's own, and evenly spaced points cancel it.
    /// </summary>
    private static double BeyondALine(ReadOnlySpan<double> samples)
    {
        Span<double> masses = stackalloc double[Slabs], places = stackalloc double[Slabs];
        for (int slab = 0; slab < Slabs; slab++)
        {
            masses[slab] = Math.Pow(1 - SlabShare, slab) * (slab < Slabs - 1 ? SlabShare : 1);
            places[slab] = PlaceInCell(slab);
        }

        double centre = Vectors.Dot(masses, places), variance = 0;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            double mean = 0, square = 0, product = 0, spread = 0;
            for (int slab = 0; slab < Slabs; slab++)
            {
                double x = places[slab] - centre, y = samples[(slab * Lanes.Count) + lane] - samples[lane];
                (mean, square) = (mean + (masses[slab] * y), square + (masses[slab] * y * y));
                (product, spread) = (product + (masses[slab] * x * y), spread + (masses[slab] * x * x));
            }

            variance += Math.Max(0, square - (mean * mean) - (product * product / spread)) / Lanes.Count;
        }

        return variance;
    }
}
