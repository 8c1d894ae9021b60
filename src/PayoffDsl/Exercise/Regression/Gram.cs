using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Exercise.Regression;

/// <summary>
/// Writes one row of columns, and returns the root of each path's weight. With none it need not write.
/// </summary>
internal delegate Narrow RowWriter(int row, Span<Narrow> columns);

/// <summary>The weighted sums of the products of some columns, over many paths.</summary>
internal sealed class Gram
{
    // A tile of sums stays in registers, and a block of rows in the first cache.
    private const int Tall = 2, Wide = 4, BlockRows = 16;

    private readonly int stride;
    private readonly double[] sums;

    private Gram(int width) =>
        (stride, sums) = ((width + Wide - 1) / Wide * Wide, new double[(width + Wide) * (width + Wide)]);

    /// <summary>The number of paths with a weight.</summary>
    public int Count { get; private set; }

    public double this[int column, int earlier] => sums[(column * stride) + earlier];

    /// <param name="crew">The threads.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The columns whose products with all before them are wanted. They end the row.</param>
    /// <param name="write">Writes a row.</param>
    public static Gram Of(Crew crew, int rows, Range columns, RowWriter write)
    {
        var parts = new Gram[Crew.Chunks(rows)];
        crew.ForEachChunk(rows, (chunk, first, end) =>
            (parts[chunk] = new Gram(columns.End.Value)).Add(first, end, columns, write));
        foreach (Gram part in parts.AsSpan(1))
        {
            Vectors.AddScaled(parts[0].sums, 1, part.sums);
            parts[0].Count += part.Count;
        }

        return parts[0];
    }

    [MethodImpl(Compiled.Apart)]
    private void Add(int first, int end, Range columns, RowWriter write)
    {
        int width = columns.End.Value, filled = 0;
        var block = new Narrow[BlockRows * stride];
        for (int row = first; row < end; row++)
        {
            Span<Narrow> cells = block.AsSpan(filled * stride, width);
            Narrow root = write(row, cells), hasWeight = Vector.GreaterThan<double>(root, Narrow.Zero);
            if (NarrowMath.Any(hasWeight))
            {
                Count += (int)Vector.Sum(hasWeight & Narrow.One);
                foreach (ref Narrow cell in cells)
                {
                    cell = (cell * root) & hasWeight;
                }

                filled++;
            }

            if (filled == BlockRows || (row == end - 1 && filled > 0))
            {
                AddBlock(ref block[0], filled, columns.Start.Value / Tall * Tall, width);
                filled = 0;
            }
        }
    }

    [MethodImpl(Compiled.Apart)]
    private void AddBlock(ref Narrow block, int rows, int from, int width)
    {
        for (int i = from; i < width; i += Tall)
        {
            for (int j = 0; j <= i; j += Wide)
            {
                Narrow a0 = default, a1 = default, a2 = default, a3 = default;
                Narrow b0 = default, b1 = default, b2 = default, b3 = default;
                for (nint at = 0, end = rows * stride; at < end; at += stride)
                {
                    Narrow a = Unsafe.Add(ref block, at + i), b = Unsafe.Add(ref block, at + i + 1);
                    ref Narrow x = ref Unsafe.Add(ref block, at + j);
                    Step(a, b, x, ref a0, ref b0);
                    Step(a, b, Unsafe.Add(ref x, 1), ref a1, ref b1);
                    Step(a, b, Unsafe.Add(ref x, 2), ref a2, ref b2);
                    Step(a, b, Unsafe.Add(ref x, 3), ref a3, ref b3);
                }

                Keep(sums.AsSpan((i * stride) + j, Wide), a0, a1, a2, a3);
                Keep(sums.AsSpan(((i + 1) * stride) + j, Wide), b0, b1, b2, b3);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(Narrow a, Narrow b, Narrow x, ref Narrow withA, ref Narrow withB)
    {
        withA = Vector.MultiplyAddEstimate(a, x, withA);
        withB = Vector.MultiplyAddEstimate(b, x, withB);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(Span<double> tile, Narrow first, Narrow second, Narrow third, Narrow fourth)
    {
        tile[3] += Vector.Sum(fourth);
        tile[2] += Vector.Sum(third);
        tile[1] += Vector.Sum(second);
        tile[0] += Vector.Sum(first);
    }
}
