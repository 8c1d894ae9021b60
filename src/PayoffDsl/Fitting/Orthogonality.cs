using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl.Fitting;

/// <summary>Measures and restores the orthogonality of row-major matrices.</summary>
internal static class Orthogonality
{
    /// <summary>The largest error that a matrix from outside may have.</summary>
    public const double Tolerance = 1e-10;

    /// <summary>How far any product of two rows is from the identity's entry; NaN if an entry is NaN.</summary>
    public static double Error(ReadOnlySpan<double> rows, int count, int length)
    {
        double worst = 0;
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double product = Vectors.Dot(rows.Slice(i * length, length), rows.Slice(j * length, length));
                worst = Math.Max(worst, Math.Abs(product - (i == j ? 1 : 0)));
            }
        }

        return worst;
    }

    /// <summary>Makes independent rows orthonormal, by Gram-Schmidt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Restore(Span<double> rows, int count, int length)
    {
        for (int i = 0; i < count; i++)
        {
            Span<double> row = rows.Slice(i * length, length);
            double norm = RemoveParts(row, along: rows[..(i * length)]);
            foreach (ref double entry in row)
            {
                entry /= norm;
            }
        }
    }

    /// <summary>Returns orthonormal rows that span some vectors. One that adds nothing new is dropped.</summary>
    public static double[] BasisOf(IEnumerable<double[]?> vectors)
    {
        // What is left of a unit vector below this has lost half of its digits.
        const double Negligible = 1e-7;
        List<double> rows = [];
        foreach (double[]? vector in vectors)
        {
            if (Vectors.Unit(vector) is { } rest && RemoveParts(rest, CollectionsMarshal.AsSpan(rows)) > Negligible)
            {
                rows.AddRange(Vectors.Unit(rest)!);
            }
        }

        return [.. rows];
    }

    /// <summary>Returns the length that is left. A second pass removes what rounding left after the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double RemoveParts(Span<double> vector, ReadOnlySpan<double> along)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            for (ReadOnlySpan<double> rows = along; !rows.IsEmpty; rows = rows[vector.Length..])
            {
                Vectors.AddScaled(vector, -Vectors.Dot(vector, rows), rows[..vector.Length]);
            }
        }

        return Vectors.Norm(vector);
    }
}
