using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: one reusable array of a kernel's workspace. The scalar and
/// the SIMD code share it, so each use names the type of its elements.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class KernelArray
{
    private readonly LaneBuffer buffer = new();
    private int capacityBytes;

    // The buffer is pinned. Its address costs the JIT fewer locals to inline than going through it, and a long kernel
    // has few to spare.
    private nint address;

    /// <summary>The number of elements.</summary>
    public int Length { get; private set; }

    /// <summary>Returns the elements. Their type must be no larger than the one that the length was set with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe Span<T> Items<T>()
        where T : unmanaged => MemoryMarshal.CreateSpan(ref *(T*)address, Length);

    /// <summary>Sets the length. Elements keep what they held, and those never used are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe Span<T> Resize<T>(int length)
        where T : unmanaged
    {
        if ((uint)length > (uint)capacityBytes / (uint)sizeof(T))
        {
            Grow(length, sizeof(T));
        }

        Length = length;
        return MemoryMarshal.CreateSpan(ref *(T*)address, length);
    }

    /// <summary>As <see cref="Resize"/>, but never shortens the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> AtLeast<T>(int length)
        where T : unmanaged => Resize<T>(Math.Max(length, Length));

    /// <summary>Sets the length, and every element to zero.</summary>
    public Span<T> Zeroed<T>(int length)
        where T : unmanaged
    {
        Span<T> items = Resize<T>(length);
        items.Clear();
        return items;
    }

    /// <summary>Appends elements, and returns them.</summary>
    public Span<T> Extend<T>(int count)
        where T : unmanaged => Resize<T>(checked(Length + count))[^count..];

    /// <summary>Removes the last elements, and returns them.</summary>
    public Span<T> Retract<T>(int count)
        where T : unmanaged => Items<T>()[(Length -= count)..];

    /// <summary>Appends an element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push<T>(T item)
        where T : unmanaged => Resize<T>(Length + 1)[^1] = item;

    /// <summary>Removes the last element, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Pop<T>()
        where T : unmanaged => Items<T>()[--Length];

    /// <summary>Copies a parameter, so that later changes to it cannot reach a run.</summary>
    public void Copy<T>(ReadOnlySpan<T> source)
        where T : unmanaged => source.CopyTo(Resize<T>(source.Length));

    /// <summary>Copies a list.</summary>
    public void CopyList<T>(IReadOnlyList<T>? source)
        where T : unmanaged
    {
        Span<T> items = Resize<T>(source?.Count ?? 0);
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = source![i];
        }
    }

    /// <summary>Copies a rectangular array of <typeparamref name="T"/>, row by row.</summary>
    public void CopyRectangular<T>(Array? source)
        where T : unmanaged => Copy(source is null
            ? default
            : MemoryMarshal.CreateReadOnlySpan(
                ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(source)), source.Length));

    /// <summary>Copies the rows of a jagged array, end to end.</summary>
    public void CopyJagged(double[]?[]? source)
    {
        Length = 0;
        foreach (double[]? row in source ?? [])
        {
            int start = Length;
            row.AsSpan().CopyTo(Resize<double>(start + (row?.Length ?? 0))[start..]);
        }
    }

    /// <summary>Notes where <see cref="CopyJagged"/> puts each row, and last where they end.</summary>
    public void CopyRowStarts(double[]?[]? source)
    {
        Span<int> starts = Zeroed<int>((source?.Length ?? 0) + 1);
        for (int i = 1; i < starts.Length; i++)
        {
            starts[i] = starts[i - 1] + (source![i - 1]?.Length ?? 0);
        }
    }

    private unsafe void Grow(int length, int elementBytes)
    {
        long bytes = (long)length * elementBytes;
        if (length < 0)
        {
            throw new OverflowException(
                $"The payoff asks for an array of length {length}. A length cannot be negative.");
        }

        if (bytes > KernelLimits.ArrayBytes)
        {
            throw new InvalidOperationException(
                $"The payoff needs {bytes >> 20} MiB for one array of {length} elements, and the limit is " +
                $"{KernelLimits.ArrayBytes >> 20} MiB. Use a shorter scratch array, or loops with fewer steps.");
        }

        int vectorBytes = Unsafe.SizeOf<Lanes>();
        long wanted = Math.Min(Math.Max(bytes, 2L * capacityBytes), KernelLimits.ArrayBytes);
        capacityBytes = buffer.Take((int)((wanted + vectorBytes - 1) / vectorBytes)).Length * vectorBytes;
        address = (nint)Unsafe.AsPointer(ref buffer.First);
    }
}
