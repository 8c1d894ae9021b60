using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: an array without bounds checks. It is used only where the
/// array was sized for the loop that indexes it, or where a separate check of the index has already passed.
/// </summary>
/// <typeparam name="T">The type of the elements.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Prechecked<T>
{
    private readonly ref T first;

    /// <summary>Wraps the elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Prechecked(Span<T> items) => first = ref MemoryMarshal.GetReference(items);

    /// <summary>Returns an element.</summary>
    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref first, (uint)index);
    }
}
