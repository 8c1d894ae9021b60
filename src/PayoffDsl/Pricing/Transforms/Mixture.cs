using System.Runtime.CompilerServices;
using PayoffDsl.Sampling.Sobol;

namespace PayoffDsl.Pricing.Transforms;

/// <summary>Shifts each draw to one of several centres, and weights it by the density of their whole mixture.</summary>
/// <remarks>
/// The quantile of a point's first coordinate picks the centre, and its place within that centre's share is spread
/// into a normal again. So no dimension is added, and Sobol points give each centre just its share.
/// </remarks>
internal sealed class Mixture
{
    // Rounding can put a point on the very edge of a share, where its quantile would be infinite.
    private const double LeastChance = 1e-16;

    private readonly double[][] centres;
    private readonly double[] rows;
    private readonly double[] edges;
    private readonly double[] logFactors;

    /// <summary>Takes the centres, and positive numbers to which their shares are in proportion.</summary>
    public Mixture(double[][] centres, double[] sizes)
    {
        (this.centres, rows, edges) = (centres, Vectors.AsRows(centres), new double[centres.Length + 1]);
        logFactors = new double[centres.Length];
        double total = sizes.Sum();
        foreach ((int k, double[] centre) in centres.Index())
        {
            edges[k + 1] = edges[k] + (sizes[k] / total);
            logFactors[k] = Math.Log(sizes[k] / total) - (Vectors.Dot(centre, centre) / 2);
        }
    }

    public IReadOnlyList<double[]> Centres => centres;

    public int Dimension => centres[0].Length;

    /// <summary>Spreads each point's first coordinate again, and writes the number of its centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pick(Span<Lanes> points, Span<Lanes> picks)
    {
        Span<double> starts = stackalloc double[Lanes.Count], ends = stackalloc double[Lanes.Count];
        Lanes least = Vector512.Create(LeastChance);
        for (int group = 0; group < picks.Length; group++)
        {
            Lanes chance = LaneMath.NormalCdf(points[group * Dimension]);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                int found = edges.AsSpan(1, centres.Length - 1).BinarySearch(chance[lane]);
                int k = found < 0 ? ~found : found;
                (starts[lane], ends[lane]) = (edges[k], edges[k + 1]);
                LaneLayout.Flatten(picks)[(group * Lanes.Count) + lane] = k;
            }

            Lanes start = Vector512.Create<double>(starts), end = Vector512.Create<double>(ends);
            Lanes below = Vector512.Clamp((chance - start) / (end - start), least, Lanes.One - least);
            points[group * Dimension] = InverseNormal.Of(below, Lanes.One - below);
        }
    }

    /// <summary>Moves each draw by the centre that was picked for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Translate(Span<Lanes> draws, ReadOnlySpan<Lanes> picks)
    {
        for (int group = 0; group < picks.Length; group++)
        {
            Span<double> numbers = LaneLayout.Flatten(draws.Slice(group * Dimension, Dimension));
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                double[] centre = centres[(int)picks[group][lane]];
                for (int i = 0; i < centre.Length; i++)
                {
                    numbers[(i * Lanes.Count) + lane] += centre[i];
                }
            }
        }
    }

    /// <summary>Writes the logarithm of the normal density over the mixture's, at each draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LogWeightsAt(ReadOnlySpan<Lanes> draws, Span<Lanes> logWeights, LaneBuffer scratch)
    {
        // Terms this far below the largest add nothing, and subnormal numbers are slow.
        Lanes floor = Vector512.Create(-200.0);
        int count = centres.Length;
        Span<Lanes> products = scratch.Take(logWeights.Length * count);
        LaneAlgebra.Multiply(rows, count, Dimension, logWeights.Length, draws, products);
        for (int group = 0; group < logWeights.Length; group++)
        {
            Span<Lanes> terms = products.Slice(group * count, count);
            Lanes largest = Vector512.Create(double.MinValue), sum = Lanes.Zero;
            for (int k = 0; k < count; k++)
            {
                terms[k] += Vector512.Create(logFactors[k]);
                largest = Vector512.MaxNative(largest, terms[k]);
            }

            foreach (Lanes term in terms)
            {
                sum += LaneMath.Exp(Vector512.MaxNative(term - largest, floor));
            }

            logWeights[group] = -largest - LaneMath.Log(sum);
        }
    }
}
