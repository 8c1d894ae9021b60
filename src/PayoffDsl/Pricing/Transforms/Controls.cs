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

    public void Subtract(ReadOnlySpan<Lanes> draws, Span<Lanes> samples, TransformBuffers scratch)
    {
        const int GroupsAtOnce = 16;
        for (int first = 0; first < samples.Length; first += GroupsAtOnce)
        {
            int groups = Math.Min(GroupsAtOnce, samples.Length - first), rank = curvatures.Length;
            Span<Lanes> memory = scratch.Projections.Take(groups * (rank + 1));
            Span<Lanes> terms = memory[..groups], projections = memory[groups..];
            Span<double> values = LaneLayout.Flatten(samples.Slice(first, groups));
            Paths.Dots(draws[(first * Dimension)..], slope, terms);
            Vectors.AddScaled(values, -1, LaneLayout.Flatten(terms));
            LaneAlgebra.Multiply(rows, rank, Dimension, groups, draws[(first * Dimension)..], projections);
            CentreSquares(LaneLayout.Parts(projections));
            Paths.Dots(projections, curvatures, terms);
            Vectors.AddScaled(values, -0.5, LaneLayout.Flatten(terms));
        }
    }

    [MethodImpl(Compiled.Apart)]
    private static void CentreSquares(Span<Narrow> normals)
    {
        foreach (ref Narrow normal in normals)
        {
            normal = (normal * normal) - Narrow.One;
        }
    }
}
