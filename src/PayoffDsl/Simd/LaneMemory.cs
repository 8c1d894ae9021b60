using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: reads and writes at an index that varies by path. An index
/// is checked on the active lanes, and ignored on the others.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class LaneMemory
{
    // Up to this length, a masked move for each element beats moving one lane at a time.
    private const int ShortArray = 8;

    // Up to this length, a table fits two registers, and one permutation reads it.
    private const int ShortTable = 16;

    /// <summary>Throws unless the index of each active lane is from zero to below its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Check(Vector512<int> index, Vector512<int> length, string what, Lanes active)
    {
        if (LaneMath.Any(IsOutside(index, length, active)))
        {
            ThrowOutside(index, length, what, active);
        }
    }

    /// <summary>Reads an array that all paths share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Gather(ReadOnlySpan<double> items, Vector512<int> index, Lanes active) => Avx512F.IsSupported
        ? ReadTable(items, Checked(index, items.Length, active))
        : ReadByLane(items, index, active);

    /// <summary>Reads an array of ints that all paths share.</summary>
    public static Vector512<int> Gather(ReadOnlySpan<int> items, Vector512<int> index, Lanes active)
    {
        Vector512<long> at = Checked(index, items.Length, active);
        for (int element = 0; element < Vector512<int>.Count; element++)
        {
            index = index.WithElement(element, items[(int)at[element / 2]]);
        }

        return index;
    }

    /// <summary>Reads an array of bools that all paths share, as a mask.</summary>
    public static Lanes Gather(ReadOnlySpan<bool> items, Vector512<int> index, Lanes active)
    {
        Vector512<long> at = Checked(index, items.Length, active);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            at = at.WithElement(lane, items[(int)at[lane]] ? -1 : 0);
        }

        return at.AsDouble();
    }

    /// <summary>Reads each path's own array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Gather(ReadOnlySpan<Lanes> items, Vector512<int> index, Lanes active)
    {
        Vector512<long> at = Checked(index, items.Length, active);
        if (items.Length > ShortArray)
        {
            return Read(ref MemoryMarshal.GetReference(LaneLayout.Flatten(items)), (at << 3) + Vector512<long>.Indices);
        }

        Lanes found = Lanes.Zero;
        for (int i = 0; i < items.Length; i++)
        {
            Lanes here = Vector512.Equals(at, Vector512.Create((long)i)).AsDouble();
            found = Vector512.ConditionalSelect(here, items[i], found);
        }

        return found;
    }

    /// <summary>Reads each path's own array of ints.</summary>
    public static Vector512<int> Gather(ReadOnlySpan<Vector512<int>> items, Vector512<int> index, Lanes active) =>
        Gather(MemoryMarshal.Cast<Vector512<int>, Lanes>(items), index, active).AsInt32();

    /// <summary>Writes to each active path's own array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(Span<Lanes> items, Vector512<int> index, Lanes value, Lanes active)
    {
        Vector512<long> at = Checked(index, items.Length, active);
        if (items.Length > ShortArray)
        {
            Span<double> flat = LaneLayout.Flatten(items);
            for (ulong lanes = active.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                int lane = (int)ulong.TrailingZeroCount(lanes);
                flat[((int)at[lane] * Lanes.Count) + lane] = value[lane];
            }

            return;
        }

        for (int i = 0; i < items.Length; i++)
        {
            Lanes here = Vector512.Equals(at, Vector512.Create((long)i)).AsDouble() & active;
            items[i] = Vector512.ConditionalSelect(here, value, items[i]);
        }
    }

    /// <summary>Writes to each active path's own array of ints.</summary>
    public static void Scatter(Span<Vector512<int>> items, Vector512<int> index, Vector512<int> value, Lanes active) =>
        Scatter(MemoryMarshal.Cast<Vector512<int>, Lanes>(items), index, value.AsDouble(), active);

    /// <summary>Adds to an element of each active path's own array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScatterAdd(Span<Lanes> items, Vector512<int> index, Lanes value, Lanes active)
    {
        Vector512<long> at = Checked(index, items.Length, active);
        if (items.Length > (Avx512F.IsSupported ? ShortTable : ShortArray / 2))
        {
            Span<double> flat = LaneLayout.Flatten(items);
            for (ulong lanes = active.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                int lane = (int)ulong.TrailingZeroCount(lanes);
                flat[((int)at[lane] * Lanes.Count) + lane] += value[lane];
            }

            return;
        }

        value &= active;
        for (int i = 0; i < items.Length; i++)
        {
            items[i] += value & Vector512.Equals(at, Vector512.Create((long)i)).AsDouble();
        }
    }

    /// <summary>Returns the exception for the first active lane whose index is out of range.</summary>
    internal static Exception Outside(Vector512<int> index, Vector512<int> length, string what, Lanes active)
    {
        int element = Vector512.IndexOfWhereAllBitsSet(IsOutside(index, length, active).AsInt32());
        return IndexCheck.OutOfRange(index[element], length[element], what);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes IsOutside(Vector512<int> index, Vector512<int> length, Lanes active) =>
        Vector512.GreaterThanOrEqual(index.AsUInt32(), length.AsUInt32()).AsDouble() & active;

    [DoesNotReturn]
    private static void ThrowOutside(Vector512<int> index, Vector512<int> length, string what, Lanes active) =>
        throw Outside(index, length, what, active);

    /// <summary>Returns the indices, with zero on the lanes that are not active. An empty array throws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<long> Checked(Vector512<int> index, int length, Lanes active)
    {
        Vector512<long> at = (index.AsInt64() & active.AsInt64()) >>> 32;
        if (Vector512.GreaterThanOrEqualAny(at, Vector512.Create((long)length)))
        {
            ThrowOutside(index, Vector512.Create(length), "an array", active);
        }

        return at;
    }

    /// <summary>Eight plain loads, which come sooner than AVX2's gather does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes ReadByLane(ReadOnlySpan<double> items, Vector512<int> index, Lanes active)
    {
        // Each word holds the index of a lower lane, and above it that of an upper lane.
        Vector256<ulong> words = ((index.GetLower().AsUInt64() & active.GetLower().AsUInt64()) >>> 32)
            | ((index.GetUpper().AsUInt64() & active.GetUpper().AsUInt64()) << 32);
        if (Vector256.GreaterThanOrEqualAny(words.AsUInt32(), Vector256.Create((uint)items.Length)))
        {
            ThrowOutside(index, Vector512.Create(items.Length), "an array", active);
        }

        ref double first = ref MemoryMarshal.GetReference(items);
        ulong a = words.GetElement(0), b = words.GetElement(1), c = words.GetElement(2), d = words.GetElement(3);
        return Vector512.Create(
            Vector256.Create(
                Unsafe.Add(ref first, (uint)a), Unsafe.Add(ref first, (uint)b),
                Unsafe.Add(ref first, (uint)c), Unsafe.Add(ref first, (uint)d)),
            Vector256.Create(
                Unsafe.Add(ref first, (nuint)(a >> 32)), Unsafe.Add(ref first, (nuint)(b >> 32)),
                Unsafe.Add(ref first, (nuint)(c >> 32)), Unsafe.Add(ref first, (nuint)(d >> 32))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Lanes ReadTable(ReadOnlySpan<double> items, Vector512<long> at)
    {
        if (items.Length > ShortTable)
        {
            return Read(ref MemoryMarshal.GetReference(items), at);
        }

        fixed (double* first = &MemoryMarshal.GetReference(items))
        {
            // A masked load does not touch memory past the end.
            Vector512<long> left = Vector512.Create((long)items.Length) - Vector512<long>.Indices;
            Lanes inLow = Vector512.GreaterThan(left, Vector512<long>.Zero).AsDouble();
            Lanes inHigh = Vector512.GreaterThan(left, Vector512.Create((long)Lanes.Count)).AsDouble();
            return Avx512F.PermuteVar8x64x2(
                Avx512F.MaskLoad(first, inLow, Lanes.Zero),
                at,
                Avx512F.MaskLoad(first + Lanes.Count, inHigh, Lanes.Zero));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Lanes Read(ref double first, Vector512<long> at)
    {
        fixed (double* items = &first)
        {
            return Avx2.IsSupported
                ? Vector512.Create(
                    Avx2.GatherVector256(items, at.GetLower(), sizeof(double)),
                    Avx2.GatherVector256(items, at.GetUpper(), sizeof(double)))
                : Vector512.Create(
                    items[at[0]], items[at[1]], items[at[2]], items[at[3]],
                    items[at[4]], items[at[5]], items[at[6]], items[at[7]]);
        }
    }
}
