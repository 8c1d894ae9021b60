using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl.Conditioning;

/// <summary>A table in aligned memory, with a column for each of a few groups of paths. It starts at zero.</summary>
/// <typeparam name="T">One or more vectors of lanes.</typeparam>
internal readonly unsafe struct Rows<T>
    where T : unmanaged
{
    // The buffer is pinned, and is held only to keep it alive.
    private readonly LaneBuffer buffer = new();
    private readonly T* first;
    private readonly int length, groups;

    public Rows(int rows, int groups = 1)
    {
        (length, this.groups) = (checked(rows * groups), groups);
        buffer.Take(checked(length * (sizeof(T) / sizeof(Lanes))));
        first = (T*)Unsafe.AsPointer(ref buffer.First);
    }

    /// <summary>Row by row.</summary>
    public Span<T> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref *first, length);
    }

    /// <summary>Returns a row of a table with one column.</summary>
    public ref T this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref All[row];
    }

    public ref T this[int row, int group]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref All[(row * groups) + group];
    }

    /// <summary>Returns the first groups of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Row(int row, int count) => All.Slice(row * groups, count);

    /// <summary>Overwrites one group's column.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Set(int group, ReadOnlySpan<T> column)
    {
        Span<T> all = All;
        for (int row = 0, step = groups; row < column.Length; row++, group += step)
        {
            all[group] = column[row];
        }
    }

    /// <summary>Copies one group's column out.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Get(int group, Span<T> column)
    {
        Span<T> all = All;
        for (int row = 0, step = groups; row < column.Length; row++, group += step)
        {
            column[row] = all[group];
        }
    }
}
