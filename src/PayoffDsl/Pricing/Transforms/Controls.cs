using System.Runtime.CompilerServices;

namespace PayoffDsl.Pricing.Transforms;

/// <summary>The control variate b.z + sum over j of h_j ((v_j.z)^2 - 1) / 2, whose mean is zero.</summary>
/// <param name="slope">The vector b.</param>
/// <param name="directions">The unit vectors v_j; none for a linear control.</param>
/// <param name="curvatures">The numbers h_j.</param>
internal sealed class Controls(double[] slope, double[][] directions, double[] curvatures)
{
    private readonly double[] rows = Vectors.AsRows(directions);

    public int Dimension => slope.Length;

    /// <summary>The multiply-adds for each coordinate of a path.</summary>
    public int Work => 1 + curvatures.Length;

    public string Description =>
        curvatures.Length == 0 ? "a linear control variate" : "linear and quadratic control variates";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Subtract(ReadOnlySpan<Lanes> draws, Span<Lanes> samples, TransformBuffers scratch)
    {
        const int GroupsAtOnce = 16;
        for (int first = 0; first < samples.Length; first += GroupsAtOnce)
        {
            int groups = Math.Min(GroupsAtOnce, samples.Length - first), rank = curvatures.Length;
            Span<Lanes> projections = scratch.Projections.Take(groups * rank);
            LaneAlgebra.Multiply(rows, rank, Dimension, groups, draws[(first * Dimension)..], projections);
            foreach (ref Lanes projection in projections)
            {
                projection = ((projection * projection) - Lanes.One) * 0.5;
            }

            for (int group = 0; group < groups; group++)
            {
                samples[first + group] -= Paths.Dot(draws.Slice((first + group) * Dimension, Dimension), slope)
                    + Paths.Dot(projections.Slice(group * rank, rank), curvatures);
            }
        }
    }
}
