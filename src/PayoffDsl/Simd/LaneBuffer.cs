using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl.Simd;

/// <summary>Reusable memory for vectors, aligned so that no load straddles two cache lines.</summary>
internal sealed class LaneBuffer
{
    private double[] storage = [];
    private int offset;
    private int capacity;

    /// <summary>The start of the buffer.</summary>
    public ref Lanes First
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.As<double, Lanes>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(storage), offset));
    }

    /// <summary>Returns the first vectors. Growing keeps the contents, and new vectors are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lanes> Take(int length)
    {
        if ((uint)length > (uint)capacity)
        {
            Grow(length);
        }

        return MemoryMarshal.CreateSpan(ref First, length);
    }

    private void Grow(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);

        // Pinned, so that a collection cannot move it off its alignment.
        double[] grown = GC.AllocateArray<double>(checked((length + 1) * Lanes.Count), pinned: true);
        int grownOffset = LaneLayout.DoublesToAlign(grown);
        storage.AsSpan(offset, capacity * Lanes.Count).CopyTo(grown.AsSpan(grownOffset));
        (storage, offset, capacity) = (grown, grownOffset, length);
    }
}
