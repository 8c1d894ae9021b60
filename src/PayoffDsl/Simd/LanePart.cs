using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: one part of each eight-lane vector in an array, for a
/// kernel that runs at the hardware's own width.
/// </summary>
/// <typeparam name="T">A vector of that width.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct LanePart<T>
    where T : unmanaged
{
    private readonly ref Lanes first;
    private readonly int length;
    private readonly int part;

    /// <summary>Wraps the vectors.</summary>
    /// <param name="groups">The eight-lane vectors.</param>
    /// <param name="part">From zero to below <see cref="NarrowMath.Parts"/>.</param>
    [MethodImpl(Compiled.Within)]
    public LanePart(ReadOnlySpan<Lanes> groups, int part)
    {
        first = ref Unsafe.AddByteOffset(ref MemoryMarshal.GetReference(groups), part * Unsafe.SizeOf<T>());
        length = groups.Length;
        this.part = part;
    }

    /// <summary>The same, with no conversion to inline, since a long kernel has few locals to spare.</summary>
    [MethodImpl(Compiled.Within)]
    public unsafe LanePart(Span<Lanes> groups, int part)
    {
        first = ref Unsafe.AddByteOffset(ref MemoryMarshal.GetReference(groups), (nint)(part * sizeof(T)));
        length = groups.Length;
        this.part = part;
    }

    /// <summary>The number of vectors.</summary>
    public int Length => length;

    internal int Part => part;

    internal Span<Lanes> Groups
    {
        [MethodImpl(Compiled.Within)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.SubtractByteOffset(ref first, part * Unsafe.SizeOf<T>()), length);
    }

    /// <summary>Returns the part of one vector.</summary>
    public ref T this[int index]
    {
        [MethodImpl(Compiled.Within)]
        get
        {
            if ((uint)index >= (uint)length)
            {
                IndexCheck.ThrowOutOfArray(index, length);
            }

            return ref Unsafe.As<Lanes, T>(ref Unsafe.Add(ref first, (uint)index));
        }
    }

    /// <summary>Returns the same part of some of the vectors.</summary>
    [MethodImpl(Compiled.Within)]
    public LanePart<T> Slice(int start, int count) => new(Groups.Slice(start, count), part);

    /// <summary>Sets this part of every vector to zero, and leaves the other parts.</summary>
    public void Clear()
    {
        for (int i = 0; i < length; i++)
        {
            this[i] = default;
        }
    }
}
