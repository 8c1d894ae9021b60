using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>A few orthonormal directions among many, in which a matrix acts while the rest are mirrored.</summary>
internal sealed class Subspace
{
    /// <summary>The most directions that a subspace may have.</summary>
    public const int MaxRank = 32;

    private readonly double[] columns;

    /// <param name="dimension">The length of each direction.</param>
    /// <param name="basis">The directions, one to a row.</param>
    public Subspace(int dimension, double[] basis)
    {
        (Dimension, Rank, Basis) = (dimension, basis.Length / dimension, basis);
        columns = new double[basis.Length];
        for (int direction = 0; direction < Rank; direction++)
        {
            for (int i = 0; i < dimension; i++)
            {
                columns[(i * Rank) + direction] = basis[(direction * dimension) + i];
            }
        }
    }

    public int Dimension { get; }

    public int Rank { get; }

    public double[] Basis { get; }

    /// <summary>Writes each path's coordinates in the subspace.</summary>
    public void Project(int groups, ReadOnlySpan<Lanes> paths, Span<Lanes> coordinates) =>
        LaneAlgebra.Multiply(Basis, Rank, Dimension, groups, paths, coordinates);

    /// <summary>Writes the partners under the matrix that is the core in the subspace, and -I across it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pair(ReadOnlySpan<double> core, int groups, ReadOnlySpan<Lanes> draws, Span<Lanes> partners)
    {
        // With the basis U and the core B, the partner is U'(B + I)U z - z.
        const int Stretch = 2;
        Span<Lanes> before = stackalloc Lanes[Stretch * MaxRank], after = stackalloc Lanes[Stretch * MaxRank];
        for (int first = 0; first < groups; first += Stretch)
        {
            int count = Math.Min(Stretch, groups - first);
            ReadOnlySpan<Lanes> input = draws.Slice(first * Dimension, count * Dimension);
            Span<Lanes> output = partners.Slice(first * Dimension, input.Length);
            Project(count, input, before);
            LaneAlgebra.Multiply(core, Rank, Rank, count, before, after);
            for (int i = 0; i < count * Rank; i++)
            {
                after[i] += before[i];
            }

            LaneAlgebra.Multiply(columns, Dimension, Rank, count, after, output);
            for (int i = 0; i < input.Length; i++)
            {
                output[i] -= input[i];
            }
        }
    }
}
