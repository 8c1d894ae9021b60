using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl.Simd;

/// <summary>Converts between one row per path and the kernels' lane-major groups of eight paths.</summary>
internal static class LaneLayout
{
    /// <summary>The number of groups that hold this many paths.</summary>
    public static int Groups(int paths) => (paths + Lanes.Count - 1) / Lanes.Count;

    public static Span<double> Flatten(Span<Lanes> vectors) => MemoryMarshal.Cast<Lanes, double>(vectors);

    public static ReadOnlySpan<double> Flatten(ReadOnlySpan<Lanes> vectors) =>
        MemoryMarshal.Cast<Lanes, double>(vectors);

    /// <summary>Returns how many doubles to skip, up to seven, so that no vector straddles two cache lines.</summary>
    public static unsafe int DoublesToAlign(Span<double> memory) =>
        (int)(-(nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(memory)) & (sizeof(Lanes) - 1)) / sizeof(double);

    /// <summary>Returns the whole aligned vectors in some memory.</summary>
    public static Span<Lanes> Aligned(Span<double> memory) =>
        MemoryMarshal.Cast<double, Lanes>(memory[DoublesToAlign(memory)..]);

    /// <summary>Packs rows into groups. The spare lanes of the last group repeat the last row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FromRows(ReadOnlySpan<double> rows, int dimension, Span<Lanes> groups)
    {
        int paths = dimension == 0 ? 0 : rows.Length / dimension;
        Span<double> flat = Flatten(groups);
        for (int path = LaneTranspose.FromRows(rows, dimension, groups); path < Groups(paths) * Lanes.Count; path++)
        {
            ReadOnlySpan<double> row = rows.Slice(Math.Min(path, paths - 1) * dimension, dimension);
            int start = Start(path, dimension);
            for (int i = 0; i < row.Length; i++)
            {
                flat[start + (i * Lanes.Count)] = row[i];
            }
        }
    }

    /// <summary>Unpacks as many paths as <paramref name="rows"/> holds.</summary>
    public static void ToRows(ReadOnlySpan<Lanes> groups, int dimension, Span<double> rows)
    {
        int paths = dimension == 0 ? 0 : rows.Length / dimension;
        for (int path = LaneTranspose.ToRows(groups, dimension, rows); path < paths; path++)
        {
            CopyPath(groups, path, rows.Slice(path * dimension, dimension));
        }
    }

    /// <summary>Unpacks one path, whose dimension is the length of <paramref name="row"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CopyPath(ReadOnlySpan<Lanes> groups, int path, Span<double> row)
    {
        ReadOnlySpan<double> flat = Flatten(groups);
        int start = Start(path, row.Length);
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = flat[start + (i * Lanes.Count)];
        }
    }

    private static int Start(int path, int dimension) =>
        (path / Lanes.Count * dimension * Lanes.Count) + (path % Lanes.Count);
}
