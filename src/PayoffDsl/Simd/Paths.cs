using System.Runtime.CompilerServices;

namespace PayoffDsl.Simd;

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
    [MethodImpl(Compiled.Apart)]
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

    /// <summary>Writes each path times its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(ReadOnlySpan<Lanes> paths, ReadOnlySpan<Lanes> weights, Span<Lanes> scaled)
    {
        for (int group = 0, i = 0, dimension = paths.Length / weights.Length; group < weights.Length; group++)
        {
            for (int end = i + dimension; i < end; i++)
            {
                scaled[i] = paths[i] * weights[group];
            }
        }
    }

    /// <summary>Adds to each path the vector times its own step.</summary>
    [MethodImpl(Compiled.Apart)]
    public static void AddAlong(Span<Lanes> paths, ReadOnlySpan<double> vector, ReadOnlySpan<Lanes> steps)
    {
        for (int group = 0; group < steps.Length; group++)
        {
            Span<Lanes> path = paths.Slice(group * vector.Length, vector.Length);
            for (int i = 0; i < path.Length; i++)
            {
                path[i] += steps[group] * vector[i];
            }
        }
    }

    /// <summary>Adds every path to a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(Span<double> sums, ReadOnlySpan<Lanes> paths)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            Lanes sum = Lanes.Zero;
            for (int at = i; at < paths.Length; at += sums.Length)
            {
                sum += paths[at];
            }

            sums[i] += Vector512.Sum(sum);
        }
    }

    /// <summary>Adds, to a row-major matrix, the outer product of each path on the left with its twin.</summary>
    public static double[] AddProducts(double[] sum, ReadOnlySpan<Lanes> left, ReadOnlySpan<Lanes> right, int groups)
    {
        // The kernel passes over its paths once for each tile, so it is given as many as stay in cache.
        const int GroupsAtOnce = 32;
        int rows = left.Length / Math.Max(1, groups), columns = right.Length / Math.Max(1, groups);
        for (int first = 0; first < groups; first += GroupsAtOnce)
        {
            int count = Math.Min(GroupsAtOnce, groups - first);
            LaneAlgebra.AddOuterProducts(left[(first * rows)..], rows, right[(first * columns)..], columns, count, sum);
        }

        return sum;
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
        // Four coordinates at a time. At the edge the last is repeated, which rewrites its result.
        double[] total = new double[dimension];
        for (int i0 = 0, last = dimension - 1; i0 <= last; i0 += 4)
        {
            int i1 = Math.Min(i0 + 1, last), i2 = Math.Min(i0 + 2, last), i3 = Math.Min(i0 + 3, last);
            Lanes s0 = default, s1 = default, s2 = default, s3 = default;
            for (int group = 0; group < weights.Length; group++)
            {
                ReadOnlySpan<Lanes> path = paths.Slice(group * dimension, dimension);
                s0 = Vector512.MultiplyAddEstimate(path[i0], weights[group], s0);
                s1 = Vector512.MultiplyAddEstimate(path[i1], weights[group], s1);
                s2 = Vector512.MultiplyAddEstimate(path[i2], weights[group], s2);
                s3 = Vector512.MultiplyAddEstimate(path[i3], weights[group], s3);
            }

            (total[i0], total[i1]) = (Vector512.Sum(s0), Vector512.Sum(s1));
            (total[i2], total[i3]) = (Vector512.Sum(s2), Vector512.Sum(s3));
        }

        return total;
    }
}
