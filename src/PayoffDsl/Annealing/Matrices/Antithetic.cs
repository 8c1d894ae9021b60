using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using PayoffDsl.Annealing.Matrices;
using PayoffDsl.Fitting;
using static System.FormattableString;

namespace PayoffDsl;

/// <summary>An orthogonal matrix A, which pairs each draw z with the equally likely draw Az.</summary>
/// <remarks>
/// It is immutable. It is held as a diagonal of signs, as a small matrix in a subspace with -I across it, or densely,
/// so a path costs O(N), O(kN) or O(N^2).
/// </remarks>
public sealed class Antithetic
{
    /// <summary>The largest dimension of a dense matrix.</summary>
    internal const int MaxDenseDimension = 4096;

    private Antithetic(int dimension, double[]? signs, double[] core, Subspace? subspace) =>
        (Dimension, Signs, Core, Subspace) = (dimension, signs, core, subspace);

    /// <summary>The size of the matrix, which is the dimension of the payoffs that it can price.</summary>
    public int Dimension { get; }

    /// <summary>A dense copy of the matrix.</summary>
    /// <exception cref="InvalidOperationException">The dimension is above 4,096.</exception>
    public Matrix<double> Matrix => Dimension <= MaxDenseDimension
        ? ToMatrix()
        : throw new InvalidOperationException(
            TooLargeToBeDense(Dimension) + " Method.Antithetic and Save take this one as it is.");

    /// <summary>The diagonal, when the matrix only changes signs.</summary>
    internal double[]? Signs { get; }

    /// <summary>
    /// The row-major matrix that acts in <see cref="Subspace"/>, or in the whole space. Empty for signs.
    /// </summary>
    internal double[] Core { get; }

    /// <summary>Where <see cref="Core"/> acts, or null for everywhere.</summary>
    internal Subspace? Subspace { get; }

    /// <summary>The multiplications that one partner takes.</summary>
    internal long Cost => Signs?.Length ?? Core.Length + (2L * (Subspace?.Basis.Length ?? 0));

    /// <summary>Copies a matrix of your own.</summary>
    /// <param name="matrix">
    /// A square matrix of size at most 4,096, with every entry of its product with its transpose within 1e-10 of the
    /// identity's.
    /// </param>
    /// <exception cref="ArgumentException">The matrix is not square, too large or not orthogonal.</exception>
    public static Antithetic FromMatrix(Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        int size = matrix.RowCount;
        if (size != matrix.ColumnCount)
        {
            throw new ArgumentException(
                Invariant($"An antithetic matrix must be square, but this one is {size} by {matrix.ColumnCount}."),
                nameof(matrix));
        }

        if (size > MaxDenseDimension)
        {
            throw new ArgumentException(
                TooLargeToBeDense(size) + " Use Annealer.Optimize, which works in a subspace.", nameof(matrix));
        }

        double[] rowMajor = matrix.ToRowMajorArray();
        double error = Orthogonality.Error(rowMajor, size, size);
        return error <= Orthogonality.Tolerance
            ? Dense(size, rowMajor)
            : throw new ArgumentException(
                NotOrthogonal(error) + " Take the Q of its QR decomposition.", nameof(matrix));
    }

    /// <summary>Reads a matrix that <see cref="Save"/> wrote, to the bit.</summary>
    /// <param name="path">The JSON file.</param>
    /// <exception cref="InvalidDataException">
    /// The file is truncated, edited, too large or of a newer version, or its matrix is not orthogonal.
    /// </exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Antithetic Load(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return AntitheticReader.Read(path);
    }

    /// <summary>Writes the matrix as versioned JSON. A file already there is replaced whole or not at all.</summary>
    /// <param name="path">The file, in a folder that exists.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        AntitheticWriter.Write(this, path);
    }

    internal static Antithetic Mirror(int dimension) => OfSigns([.. Enumerable.Repeat(-1.0, dimension)]);

    internal static Antithetic OfSigns(double[] signs) => new(signs.Length, signs, [], null);

    internal static Antithetic Dense(int dimension, double[] rowMajor) => new(dimension, null, rowMajor, null);

    /// <summary>The matrix that is the core in the subspace, or everywhere if there is none.</summary>
    internal static Antithetic Within(Subspace? subspace, int rank, double[] core) =>
        new(subspace?.Dimension ?? rank, null, core, subspace);

    internal static string TooLargeToBeDense(int dimension) =>
        Invariant($"A dimension of {dimension} is too large for a dense matrix: the limit is {MaxDenseDimension}.");

    internal static string NotOrthogonal(double error) =>
        "The matrix is not orthogonal, so it would bias the price: an entry of its product with its transpose is " +
        Invariant($"{error:G3} from the identity's, and the limit is {Orthogonality.Tolerance:0e0}.");

    /// <summary>The same matrix in the dense form.</summary>
    internal Antithetic ToDense() =>
        Signs is null && Subspace is null ? this : Dense(Dimension, Matrix.ToRowMajorArray());

    /// <summary>Writes the partner of each lane-major draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Apply(int groups, ReadOnlySpan<Lanes> draws, Span<Lanes> partners)
    {
        if (Signs is not { } signs)
        {
            Apply(Subspace, Core, Dimension, groups, draws, partners);
            return;
        }

        for (int group = 0; group < groups; group++)
        {
            ReadOnlySpan<Lanes> input = draws.Slice(group * signs.Length, signs.Length);
            Span<Lanes> output = partners.Slice(group * signs.Length, signs.Length);
            for (int i = 0; i < signs.Length; i++)
            {
                output[i] = input[i] * signs[i];
            }
        }
    }

    /// <summary>Writes the partners under a core that is still changing.</summary>
    internal static void Apply(
        Subspace? subspace, double[] core, int dimension, int groups, ReadOnlySpan<Lanes> draws, Span<Lanes> partners)
    {
        if (subspace is null)
        {
            LaneAlgebra.Multiply(core, dimension, dimension, groups, draws, partners);
        }
        else
        {
            PairWithin(subspace, core, groups, draws, partners);
        }
    }

    /// <summary>Writes the partners under the matrix that is the core in the subspace, and -I across it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PairWithin(
        Subspace subspace, double[] core, int groups, ReadOnlySpan<Lanes> draws, Span<Lanes> partners)
    {
        // With the basis U and the core B, the partner is U'(B + I)U z - z.
        const int Stretch = 2, Room = Stretch * Subspace.MaxRank;
        (int dimension, int rank) = (subspace.Dimension, subspace.Rank);
        Span<Lanes> before = stackalloc Lanes[Room], after = stackalloc Lanes[Room];
        for (int first = 0; first < groups; first += Stretch)
        {
            int count = Math.Min(Stretch, groups - first);
            ReadOnlySpan<Lanes> input = draws.Slice(first * dimension, count * dimension);
            Span<Lanes> output = partners.Slice(first * dimension, input.Length);
            subspace.Project(count, input, before);
            LaneAlgebra.Multiply(core, rank, rank, count, before, after);
            for (int i = 0; i < count * rank; i++)
            {
                after[i] += before[i];
            }

            subspace.Lift(count, after, output);
            for (int i = 0; i < input.Length; i++)
            {
                output[i] -= input[i];
            }
        }
    }

    private Matrix<double> ToMatrix()
    {
        if (Signs is not null)
        {
            return Matrix<double>.Build.DenseOfDiagonalArray(Signs);
        }

        if (Subspace is null)
        {
            return Matrix<double>.Build.DenseOfRowMajor(Dimension, Dimension, Core);
        }

        // Column j is the partner of the j-th unit vector.
        double[] columns = new double[Dimension * Dimension];
        Span<Lanes> units = new Lanes[Dimension], partners = new Lanes[Dimension];
        for (int first = 0; first < Dimension; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, Dimension - first);
            units.Clear();
            for (int lane = 0; lane < count; lane++)
            {
                units[first + lane] = Lanes.Zero.WithElement(lane, 1);
            }

            Apply(1, units, partners);
            LaneLayout.ToRows(partners, Dimension, columns.AsSpan(first * Dimension, count * Dimension));
        }

        return Matrix<double>.Build.Dense(Dimension, Dimension, columns);
    }
}
