using System.Runtime.CompilerServices;

namespace PayoffDsl.Pricing.Transforms;

/// <summary>An orthogonal map that sends the first axes, where Sobol points are best, to chosen directions.</summary>
/// <remarks>
/// It is a product of k Householder reflections, held as I - W V^T (Bischof and Van Loan, 1987), so a path costs
/// 2kN multiply-adds. When that is more than N^2 it is held as a plain matrix.
/// </remarks>
internal sealed class Rotation
{
    private readonly int rank;
    private readonly double[] normals = [];
    private readonly double[] images = [];
    private readonly double[]? matrix;

    /// <summary>Takes at least one orthonormal direction. An axis may go to minus its direction.</summary>
    public Rotation(double[][] directions, string source)
    {
        (Directions, Dimension, rank) = (directions, directions[0].Length, directions.Length);
        Description = rank == 1 ? $"rotated to 1 {source} direction" : $"rotated to {rank} {source} directions";
        double[][] v = new double[rank][], w = new double[rank][];
        for (int axis = 0; axis < rank; axis++)
        {
            double[] rest = [.. directions[axis]];
            for (int earlier = 0; earlier < axis; earlier++)
            {
                Vectors.AddScaled(rest, -2 * Vectors.Dot(v[earlier], rest), v[earlier]);
            }

            // Of the two mirrors, the one that cannot cancel.
            rest[axis] += Math.CopySign(1, rest[axis]);
            v[axis] = Vectors.Unit(rest)!;
            w[axis] = Vectors.Scaled(2, v[axis]);
            for (int earlier = 0; earlier < axis; earlier++)
            {
                Vectors.AddScaled(w[axis], -2 * Vectors.Dot(v[earlier], v[axis]), w[earlier]);
            }
        }

        if (2 * rank < Dimension)
        {
            (normals, images) = (Vectors.AsRows(v), Vectors.AsColumns(w));
            return;
        }

        matrix = new double[Dimension * Dimension];
        for (int row = 0; row < Dimension; row++)
        {
            matrix[(row * Dimension) + row] = 1;
            for (int axis = 0; axis < rank; axis++)
            {
                Vectors.AddScaled(matrix.AsSpan(row * Dimension, Dimension), -w[axis][row], v[axis]);
            }
        }
    }

    public double[][] Directions { get; }

    public int Dimension { get; }

    public string Description { get; }

    /// <summary>The multiply-adds for each coordinate of a path.</summary>
    public int Work => matrix is null ? 2 * rank : Dimension;

    /// <summary>Returns the rotated points, in the scratch's draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Lanes> Apply(int groups, ReadOnlySpan<Lanes> points, TransformBuffers scratch)
    {
        Span<Lanes> draws = scratch.Draws.Take(points.Length);
        if (matrix is not null)
        {
            LaneAlgebra.Multiply(matrix, Dimension, Dimension, groups, points, draws);
            return draws;
        }

        Span<Lanes> projections = scratch.Projections.Take(groups * rank);
        LaneAlgebra.Multiply(normals, rank, Dimension, groups, points, projections);
        LaneAlgebra.Multiply(images, Dimension, rank, groups, projections, draws);
        for (int i = 0; i < draws.Length; i++)
        {
            draws[i] = points[i] - draws[i];
        }

        return draws;
    }
}
