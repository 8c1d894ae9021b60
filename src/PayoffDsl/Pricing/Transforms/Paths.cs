using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>Arithmetic between lane-major groups of paths and one plain vector.</summary>
internal static class Paths
{
    /// <summary>Returns each path of one group times the vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Dot(ReadOnlySpan<Lanes> group, ReadOnlySpan<double> vector)
    {
        Lanes even = Lanes.Zero, odd = Lanes.Zero;
        int i = 0;
        for (; i + 1 < group.Length; i += 2)
        {
            even = Vector512.MultiplyAddEstimate(group[i], Vector512.Create(vector[i]), even);
            odd = Vector512.MultiplyAddEstimate(group[i + 1], Vector512.Create(vector[i + 1]), odd);
        }

        return i < group.Length ? even + odd + (group[i] * vector[i]) : even + odd;
    }

    /// <summary>Writes each path times the vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dots(ReadOnlySpan<Lanes> paths, ReadOnlySpan<double> vector, Span<Lanes> products)
    {
        for (int group = 0; group < products.Length; group++)
        {
            products[group] = Dot(paths.Slice(group * vector.Length, vector.Length), vector);
        }
    }

    /// <summary>Writes each path's squared length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SquaredLengths(ReadOnlySpan<Lanes> paths, int dimension, Span<Lanes> squares)
    {
        for (int group = 0; group < squares.Length; group++)
        {
            Lanes sum = Lanes.Zero;
            foreach (Lanes coordinate in paths.Slice(group * dimension, dimension))
            {
                sum = Vector512.MultiplyAddEstimate(coordinate, coordinate, sum);
            }

            squares[group] = sum;
        }
    }

    /// <summary>Writes the mean of each group's values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void GroupMeans(ReadOnlySpan<Lanes> values, Span<double> means)
    {
        for (int group = 0; group < values.Length; group++)
        {
            means[group] = Vector512.Sum(values[group]) / Lanes.Count;
        }
    }

    /// <summary>Returns the sum of the paths, each times its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Combine(ReadOnlySpan<Lanes> paths, int dimension, ReadOnlySpan<Lanes> weights)
    {
        const int Tile = 64;
        double[] total = new double[dimension];
        Span<Lanes> tile = stackalloc Lanes[Tile];
        for (int start = 0; start < dimension; start += Tile)
        {
            Span<Lanes> sums = tile[..Math.Min(Tile, dimension - start)];
            sums.Clear();
            for (int group = 0; group < weights.Length; group++)
            {
                ReadOnlySpan<Lanes> coordinates = paths.Slice((group * dimension) + start, sums.Length);
                for (int i = 0; i < sums.Length; i++)
                {
                    sums[i] = Vector512.MultiplyAddEstimate(coordinates[i], weights[group], sums[i]);
                }
            }

            for (int i = 0; i < sums.Length; i++)
            {
                total[start + i] = Vector512.Sum(sums[i]);
            }
        }

        return total;
    }
}
