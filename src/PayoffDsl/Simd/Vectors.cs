using System.Runtime.CompilerServices;

namespace PayoffDsl.Simd;

/// <summary>Arithmetic on plain vectors, summed in an order that does not depend on the hardware.</summary>
internal static class Vectors
{
    [MethodImpl(Compiled.Apart)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Quad lower = Quad.Zero, upper = Quad.Zero;
        int i = 0;
        for (; i + Lanes.Count <= x.Length; i += Quad.Count)
        {
            lower = Vector256.MultiplyAddEstimate(Vector256.Create(x[i..]), Vector256.Create(y[i..]), lower);
            i += Quad.Count;
            upper = Vector256.MultiplyAddEstimate(Vector256.Create(x[i..]), Vector256.Create(y[i..]), upper);
        }

        double sum = Vector256.Sum(lower) + Vector256.Sum(upper);
        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    public static double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        Math.Sqrt(Math.Max(0, Dot(x, x) - (2 * Dot(x, y)) + Dot(y, y)));

    /// <summary>Adds a multiple of x to the sum.</summary>
    [MethodImpl(Compiled.Apart)]
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> x)
    {
        int i = 0;
        for (; i + Quad.Count <= x.Length; i += Quad.Count)
        {
            (Vector256.Create<double>(sum[i..]) + (Vector256.Create(x[i..]) * factor)).CopyTo(sum[i..]);
        }

        for (; i < x.Length; i++)
        {
            sum[i] += x[i] * factor;
        }
    }

    public static double[] Scaled(double factor, ReadOnlySpan<double> x)
    {
        double[] scaled = new double[x.Length];
        AddScaled(scaled, factor, x);
        return scaled;
    }

    /// <summary>Returns x scaled to length one, or null when it is zero or not finite.</summary>
    public static double[]? Unit(ReadOnlySpan<double> x) =>
        1 / Norm(x) is > 0 and < double.PositiveInfinity and var factor ? Scaled(factor, x) : null;

    /// <summary>Lays vectors of one length out as the rows of a row-major matrix.</summary>
    public static double[] AsRows(ReadOnlySpan<double[]> rows)
    {
        double[] matrix = new double[rows.IsEmpty ? 0 : rows.Length * rows[0].Length];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row].CopyTo(matrix, row * rows[0].Length);
        }

        return matrix;
    }

    /// <summary>Lays vectors of one length out as the columns of a row-major matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] AsColumns(ReadOnlySpan<double[]> columns)
    {
        double[] matrix = new double[columns.IsEmpty ? 0 : columns.Length * columns[0].Length];
        for (int column = 0; column < columns.Length; column++)
        {
            for (int row = 0; row < columns[column].Length; row++)
            {
                matrix[(row * columns.Length) + column] = columns[column][row];
            }
        }

        return matrix;
    }
}
