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

    /// <summary>
    /// For work that treats all lanes alike and is not a run's inner loop. Without AVX-512 the JIT takes several times
    /// as long over an operation on eight lanes, which a process's first price must wait for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Narrow> Parts(Span<Lanes> vectors) => MemoryMarshal.CreateSpan(
        ref Unsafe.As<Lanes, Narrow>(ref MemoryMarshal.GetReference(vectors)), vectors.Length * NarrowMath.Parts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Narrow> Parts(ReadOnlySpan<Lanes> vectors) => MemoryMarshal.CreateReadOnlySpan(
        ref Unsafe.As<Lanes, Narrow>(ref MemoryMarshal.GetReference(vectors)), vectors.Length * NarrowMath.Parts);

    /// <summary>Returns how many doubles to skip, up to seven, so that no vector straddles two cache lines.</summary>
    public static unsafe int DoublesToAlign(Span<double> memory) =>
        (int)(-(nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(memory)) & (sizeof(Lanes) - 1)) / sizeof(double);

    /// <summary>Packs rows into groups. The spare lanes of the last group repeat the last row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FromRows(ReadOnlySpan<double> rows, int dimension, Span<Lanes> groups)
    {
        int paths = dimension == 0 ? 0 : rows.Length / dimension;
        for (int path = LaneTranspose.FromRows(rows, dimension, groups); path < Groups(paths) * Lanes.Count; path++)
        {
            SetPath(groups, path, rows.Slice(Math.Min(path, paths - 1) * dimension, dimension));
        }
    }

    /// <summary>Packs one path, whose dimension is the length of <paramref name="row"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SetPath(Span<Lanes> groups, int path, ReadOnlySpan<double> row)
    {
        Span<double> flat = Flatten(groups);
        int start = Start(path, row.Length);
        for (int i = 0; i < row.Length; i++)
        {
            flat[start + (i * Lanes.Count)] = row[i];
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
