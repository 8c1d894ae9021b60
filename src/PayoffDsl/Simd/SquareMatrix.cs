using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl.Simd;

/// <summary>
/// A mutable square matrix whose rows are padded with zeros to whole vectors. No operation allocates, and all
/// operands must have one size.
/// </summary>
internal sealed class SquareMatrix
{
    private const int TileRows = 4;
    private const int TileVectors = 3;

    private readonly LaneBuffer storage = new();
    private readonly int width;
    private readonly int length;

    public SquareMatrix(int size)
    {
        Size = size;
        width = LaneLayout.Groups(size);
        length = width * ((size + TileRows - 1) / TileRows * TileRows);

        // The spare row keeps the references that a product steps past the last row inside the array.
        storage.Take(length + width);
    }

    public SquareMatrix(int size, ReadOnlySpan<double> rowMajor)
        : this(size)
    {
        for (int row = 0; row < size; row++)
        {
            rowMajor.Slice(row * size, size).CopyTo(Entries[(row * Stride)..]);
        }
    }

    public int Size { get; }

    private int Stride => width * Lanes.Count;

    private Span<Lanes> Vectors
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => storage.Take(length);
    }

    private Span<double> Entries
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<Lanes, double>(Vectors);
    }

    public ref double this[int row, int column] => ref Entries[(row * Stride) + column];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Span<double> rowMajor)
    {
        Span<double> entries = Entries;
        for (int row = 0; row < Size; row++)
        {
            entries.Slice(row * Stride, Size).CopyTo(rowMajor[(row * Size)..]);
        }
    }

    public double[] ToRowMajor()
    {
        double[] rowMajor = new double[Size * Size];
        CopyTo(rowMajor);
        return rowMajor;
    }

    public void Clear() => Vectors.Clear();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(double factor, SquareMatrix other)
    {
        Span<Lanes> target = Vectors, source = other.Vectors[..target.Length];
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = source[i] * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double factor, SquareMatrix other)
    {
        Span<Lanes> target = Vectors, source = other.Vectors[..target.Length];
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = Vector512.MultiplyAddEstimate(source[i], Vector512.Create(factor), target[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddIdentity(double factor)
    {
        Span<double> entries = Entries;
        for (int i = 0; i < Size; i++)
        {
            entries[i * (Stride + 1)] += factor;
        }
    }

    /// <summary>Adds a multiple of the skew matrix whose entries above the diagonal are listed, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSkew(double factor, ReadOnlySpan<double> upper)
    {
        Span<double> entries = Entries;
        for (int row = 0, next = 0, stride = Stride; row < Size; row++)
        {
            for (int column = row + 1; column < Size; column++)
            {
                double entry = factor * upper[next++];
                entries[(row * stride) + column] += entry;
                entries[(column * stride) + row] -= entry;
            }
        }
    }

    /// <summary>Sets this to a multiple of <c>M - M'</c>, where M is not this matrix.</summary>
    public void SetSkew(double factor, SquareMatrix matrix) => SetSkew(factor, matrix.Entries, Stride);

    /// <summary>Sets this to a multiple of <c>M - M'</c>, for an M whose rows start a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSkew(double factor, ReadOnlySpan<double> matrix, int stride)
    {
        ref double source = ref MemoryMarshal.GetReference(matrix[..(Size * stride)]);
        ref double target = ref MemoryMarshal.GetReference(Entries);
        nint size = Size, own = Stride;
        for (nint row = 0; row < size; row++)
        {
            ref double across = ref Unsafe.Add(ref source, row * stride);
            ref double result = ref Unsafe.Add(ref target, row * own);
            for (nint column = row, down = row * (stride + 1), mirror = row * (own + 1);
                column < size;
                column++, down += stride, mirror += own)
            {
                double entry = factor * (Unsafe.Add(ref across, column) - Unsafe.Add(ref source, down));
                Unsafe.Add(ref target, mirror) = -entry;
                Unsafe.Add(ref result, column) = entry;
            }
        }
    }

    /// <summary>The sum of the squares of the entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SumOfSquares()
    {
        Lanes sum = Lanes.Zero;
        foreach (Lanes entries in Vectors)
        {
            sum += entries * entries;
        }

        return Vector512.Sum(sum);
    }

    /// <summary>Sets this to <c>left right</c>. Neither may be this matrix.</summary>
    public void SetProduct(SquareMatrix left, SquareMatrix right) => SetProduct(left, Stride, 1, right);

    /// <summary>Sets this to <c>left' right</c>. Neither may be this matrix.</summary>
    public void SetTransposedProduct(SquareMatrix left, SquareMatrix right) => SetProduct(left, 1, Stride, right);

    /// <summary>
    /// Inverts in place by Gauss-Jordan elimination. It does not pivot, so the symmetric part must be positive
    /// definite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert()
    {
        Span<Lanes> vectors = Vectors;
        Span<double> entries = Entries;
        for (int pivot = 0; pivot < Size; pivot++)
        {
            Span<Lanes> pivotRow = vectors.Slice(pivot * width, width);
            double reciprocal = 1 / entries[pivot * (Stride + 1)];
            entries[pivot * (Stride + 1)] = 1;
            foreach (ref Lanes vector in pivotRow)
            {
                vector *= reciprocal;
            }

            // The pivot's column is cleared with a mask: a scalar store would stall the vector load after it.
            int pivotVector = pivot / Lanes.Count;
            Lanes pivotLane = Vector512.Equals(Lanes.Indices, Vector512.Create((double)(pivot % Lanes.Count)));
            for (int row = 0; row < Size; row++)
            {
                if (row != pivot)
                {
                    Span<Lanes> target = vectors.Slice(row * width, width);
                    Lanes factor = Vector512.Create(-entries[(row * Stride) + pivot]);
                    target[pivotVector] = Vector512.AndNot(target[pivotVector], pivotLane);
                    for (int i = 0; i < target.Length; i++)
                    {
                        target[i] = Vector512.MultiplyAddEstimate(pivotRow[i], factor, target[i]);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetProduct(SquareMatrix left, nint rowStep, nint innerStep, SquareMatrix right)
    {
        ref double a = ref MemoryMarshal.GetReference(left.Entries);
        ref Lanes b = ref MemoryMarshal.GetReference(right.Vectors);
        ref Lanes c = ref MemoryMarshal.GetReference(Vectors);
        nint size = Size, step = width;

        // A tile at the right edge repeats its last vector, and one at the bottom runs into the padding.
        for (nint v0 = 0; v0 < step; v0 += TileVectors)
        {
            nint v1 = Math.Min(1, step - 1 - v0), v2 = Math.Min(2, step - 1 - v0);
            for (nint row = 0; row < size; row += TileRows)
            {
                Lanes s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
                Lanes s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
                ref double x = ref Unsafe.Add(ref a, row * rowStep);
                ref Lanes y = ref Unsafe.Add(ref b, v0);
                for (nint k = size; k > 0; k--)
                {
                    Lanes p = y, q = Unsafe.Add(ref y, v1), r = Unsafe.Add(ref y, v2);
                    Accumulate(x, p, q, r, ref s00, ref s01, ref s02);
                    Accumulate(Unsafe.Add(ref x, rowStep), p, q, r, ref s10, ref s11, ref s12);
                    Accumulate(Unsafe.Add(ref x, 2 * rowStep), p, q, r, ref s20, ref s21, ref s22);
                    Accumulate(Unsafe.Add(ref x, 3 * rowStep), p, q, r, ref s30, ref s31, ref s32);
                    x = ref Unsafe.Add(ref x, innerStep);
                    y = ref Unsafe.Add(ref y, step);
                }

                ref Lanes z = ref Unsafe.Add(ref c, (row * step) + v0);
                (z, Unsafe.Add(ref z, v1), Unsafe.Add(ref z, v2)) = (s00, s01, s02);
                z = ref Unsafe.Add(ref z, step);
                (z, Unsafe.Add(ref z, v1), Unsafe.Add(ref z, v2)) = (s10, s11, s12);
                z = ref Unsafe.Add(ref z, step);
                (z, Unsafe.Add(ref z, v1), Unsafe.Add(ref z, v2)) = (s20, s21, s22);
                z = ref Unsafe.Add(ref z, step);
                (z, Unsafe.Add(ref z, v1), Unsafe.Add(ref z, v2)) = (s30, s31, s32);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        double entry, Lanes p, Lanes q, Lanes r, ref Lanes first, ref Lanes second, ref Lanes third)
    {
        Lanes factor = Vector512.Create(entry);
        first = Vector512.MultiplyAddEstimate(factor, p, first);
        second = Vector512.MultiplyAddEstimate(factor, q, second);
        third = Vector512.MultiplyAddEstimate(factor, r, third);
    }
}
