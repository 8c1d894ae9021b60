using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using static PayoffDsl.NarrowMath;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: <see cref="LaneMemory"/> at the hardware's own width.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class NarrowMemory
{
    /// <inheritdoc cref="LaneMemory.Check"/>
    [MethodImpl(Compiled.Within)]
    public static void Check(Vector<int> index, Vector<int> length, string what, Narrow active)
    {
        Vector<uint> isOutside = Vector.GreaterThanOrEqual(Vector.AsVectorUInt32(index), Vector.AsVectorUInt32(length));
        if (Any(Vector.AsVectorDouble(isOutside) & active))
        {
            ThrowOutside(index, length, what, active);
        }
    }

    /// <inheritdoc cref="LaneMemory.Gather(ReadOnlySpan{double}, Vector512{int}, Lanes)"/>
    [MethodImpl(Compiled.Within)]
    public static Narrow Gather(ReadOnlySpan<double> items, Vector<int> index, Narrow active)
    {
        Check(index, Vector.Create(items.Length), "an array", active);
        Vector<int> at = index & Vector.AsVectorInt32(active);
        return items.IsEmpty ? Narrow.Zero
            : Narrow.Count == Vector128<double>.Count ? Vector128.Create(items[at[0]], items[at[2]]).AsVector()
            : Vector256.Create(items[at[0]], items[at[2]], items[at[4]], items[at[6]]).AsVector();
    }

    /// <inheritdoc cref="LaneMemory.Gather(ReadOnlySpan{int}, Vector512{int}, Lanes)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<int> Gather(ReadOnlySpan<int> items, Vector<int> index, Narrow active)
    {
        Check(index, Vector.Create(items.Length), "an array", active);
        Vector<int> at = index & Vector.AsVectorInt32(active);
        return items.IsEmpty ? Vector<int>.Zero
            : Narrow.Count == Vector128<double>.Count ? Twice(items[at[0]], items[at[2]]).AsVector()
            : Vector256.Create(Twice(items[at[0]], items[at[2]]), Twice(items[at[4]], items[at[6]])).AsVector();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<int> Twice(int first, int second) => Vector128.Create(first, first, second, second);
    }

    /// <inheritdoc cref="LaneMemory.Gather(ReadOnlySpan{bool}, Vector512{int}, Lanes)"/>
    public static Narrow Gather(ReadOnlySpan<bool> items, Vector<int> index, Narrow active) =>
        First(LaneMemory.Gather(items, Repeat(index), Repeat(active)));

    /// <summary>Reads each path's own array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<T> Gather<T>(LanePart<Vector<T>> items, Vector<int> index, Narrow active)
    {
        Lanes found = LaneMemory.Gather(items.Groups, Repeat(index), Repeat(active));
        return Part(ref found, items.Part).As<double, T>();
    }

    /// <summary>Writes to each active path's own array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter<T>(LanePart<Vector<T>> items, Vector<int> index, Vector<T> value, Narrow active)
    {
        Lanes activeInPart = Lanes.Zero;
        Part(ref activeInPart, items.Part) = active;
        LaneMemory.Scatter(items.Groups, Repeat(index), Repeat(value).AsDouble(), activeInPart);
    }

    /// <inheritdoc cref="LaneMemory.ScatterAdd"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScatterAdd(LanePart<Narrow> items, Vector<int> index, Narrow value, Narrow active)
    {
        Check(index, Vector.Create(items.Length), "an array", active);
        for (int lane = 0; lane < Narrow.Count; lane++)
        {
            if (Vector.AsVectorInt64(active)[lane] != 0)
            {
                Unsafe.Add(ref Unsafe.As<Narrow, double>(ref items[index[2 * lane]]), lane) += value[lane];
            }
        }
    }

    [DoesNotReturn]
    private static void ThrowOutside(Vector<int> index, Vector<int> length, string what, Narrow active) =>
        throw LaneMemory.Outside(Repeat(index), Repeat(length), what, Repeat(active));
}
