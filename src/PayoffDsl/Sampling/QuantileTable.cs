using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Sampling;

/// <summary>Turns many uniform points into normals, to about 1e-14, by a short series around a tabulated one.</summary>
/// <remarks>
/// A point's cell is the exponent and the leading digits of the chance beyond it on both sides. So cells shrink
/// towards the tails, and one series serves them all. Since z' = 1 / pdf(z), its terms need only z and that slope.
/// </remarks>
internal static class QuantileTable
{
    private const int FractionBits = 52, CellBits = 7, BitsInCell = FractionBits - CellBits;
    private const int Cells = FractionBits << CellBits, FirstCell = (1023 - FractionBits) << CellBits;
    private const long ExponentOfTwo = 0x4000_0000_0000_0000;
    private const double LeastChance = 1.0 / (1L << FractionBits), QuantileOfLeastChance = 8.209536151601387;

    /// <summary>For the middle of each cell, the positive quantile and then its slope in the chance.</summary>
    private static readonly double[] Nodes = Tabulate();

    /// <summary>
    /// Replaces fractions of 2^64 with their quantiles. Each stands for the midpoint of one of 2^52 equal parts, so
    /// the quantile never sees 0 or 1, and reaches 8.2.
    /// </summary>
    [MethodImpl(Compiled.Apart)]
    [SkipLocalsInit]
    public static unsafe void Transform(Span<Lanes> fractions)
    {
        // Short passes keep more vectors in flight than one long chain of dependent steps would.
        const int Batch = 64;
        Quad* room = stackalloc Quad[Batch + 1];
        var steps = (Quad*)((nint)(room + 1) & -sizeof(Quad));
        fixed (double* nodes = Nodes)
        fixed (Lanes* first = fractions)
        {
            for (Quad* points = (Quad*)first, end = (Quad*)(first + fractions.Length); points < end; points += Batch)
            {
                nint count = Math.Min(Batch, (nint)(end - points));
                ToChances(points, count);
                ToNodes(nodes - (2 * FirstCell), points, steps, count);
                for (nint i = 0; i < count; i++)
                {
                    points[i] = Series(points[i], steps[i]);
                }
            }
        }
    }

    /// <summary>Returns the quantile of the part that holds one chance, from 0 to below 1.</summary>
    public static double Of(double chance)
    {
        Lanes point = Vector512.Create((ulong)Math.ScaleB(chance, 64)).AsDouble();
        Transform(new Span<Lanes>(ref point));
        return point.ToScalar();
    }

    /// <summary>Makes each a chance from 2^-52 to below 1, and so in the table, with its quantile's sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void ToChances(Quad* points, nint count)
    {
        for (nint i = 0; i < count; i++)
        {
            Quad twoToFour = ((points[i].AsInt64() >>> 12) | Vector256.Create(ExponentOfTwo)).AsDouble();
            Quad centred = twoToFour - Vector256.Create(3.0) + Vector256.Create(LeastChance);
            points[i] = ((centred & Vector256.Create(-0.0)) | Quad.One) - centred;
        }
    }

    /// <summary>Replaces each chance with its cell's quantile, and writes the first step from there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void ToNodes(double* table, Quad* points, Quad* steps, nint count)
    {
        for (Quad* end = points + count; points < end; points++, steps++)
        {
            Quad even = Vector256.Create(NodeOf(table, points, 0), NodeOf(table, points, 2));
            Quad odd = Vector256.Create(NodeOf(table, points, 1), NodeOf(table, points, 3));
            Quad z = Avx.IsSupported ? Avx.UnpackLow(even, odd) : Vector256.Create(even[0], odd[0], even[2], odd[2]);
            Quad slope =
                Avx.IsSupported ? Avx.UnpackHigh(even, odd) : Vector256.Create(even[1], odd[1], even[3], odd[3]);
            Vector256<long> cell = points->AsInt64() & Vector256.Create(-1L << BitsInCell);
            Quad middle = (cell | Vector256.Create(1L << (BitsInCell - 1))).AsDouble();
            *steps = (*points - middle) * slope;
            *points = z | (middle & Vector256.Create(-0.0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector128<double> NodeOf(double* table, Quad* chances, int lane)
    {
        const ulong CellMask = long.MaxValue >> BitsInCell;
        return Vector128.Load(table + (((ulong*)chances)[lane] >> (BitsInCell - 1) & (CellMask << 1)));
    }

    /// <summary>Taylor's series of the quantile around z, in t: the change in the chance times the slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Series(Quad z, Quad t)
    {
        Quad square = z * z, sum = Line(square, 1.0 / 5, 23.0 / 60);
        sum = Vector256.MultiplyAddEstimate(sum, square, Vector256.Create(7.0 / 120));
        sum = Vector256.MultiplyAddEstimate(sum, t, z * Line(square, 1.0 / 4, 7.0 / 24));
        sum = Vector256.MultiplyAddEstimate(sum, t, Line(square, 1.0 / 3, 1.0 / 6));
        sum = Vector256.MultiplyAddEstimate(sum, t, z * Vector256.Create(0.5));
        return Vector256.MultiplyAddEstimate(Vector256.MultiplyAddEstimate(sum, t, Quad.One), t, z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Line(Quad x, double slope, double intercept) =>
        Vector256.MultiplyAddEstimate(x, Vector256.Create(slope), Vector256.Create(intercept));

    /// <summary>
    /// Walks in from the farthest quantile, the way in which errors die out. Each node is the one whose series meets
    /// that of the last at their common edge, so their first missing terms cancel too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Tabulate()
    {
        double[] nodes = new double[2 * Cells];
        double edge = QuantileOfLeastChance;
        for (int cell = 0; cell < Cells; cell++)
        {
            double half = Math.ScaleB(LeastChance, (cell >> CellBits) - CellBits - 1);
            double z = Moved(edge, half);
            z += edge - Moved(z, -half);
            (nodes[2 * cell], nodes[(2 * cell) + 1], edge) = (z, SlopeAt(z), Moved(z, half));
        }

        return nodes;
    }

    [MethodImpl(Compiled.Apart)]
    private static double Moved(double z, double change) =>
        Series(Vector256.Create(z), Vector256.Create(change * SlopeAt(z))).ToScalar();

    private static double SlopeAt(double z) => -Math.Sqrt(Math.PI / 2) * Math.Exp(z * z / 2);
}
