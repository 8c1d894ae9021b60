using System.Runtime.CompilerServices;

namespace PayoffDsl.Conditioning;

/// <summary>A table in aligned memory, with a column for each of a few groups of paths. It starts at zero.</summary>
/// <typeparam name="T">One or more vectors of lanes.</typeparam>
internal readonly struct Rows<T>
    where T : unmanaged
{
    private readonly KernelArray items = new();
    private readonly int groups;

    public Rows(int rows, int groups)
    {
        this.groups = groups;
        items.Resize<T>(checked(rows * groups));
    }

    /// <summary>Row by row.</summary>
    public Span<T> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => items.Items<T>();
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
        for (int row = 0; row < column.Length; row++, group += groups)
        {
            all[group] = column[row];
        }
    }

    /// <summary>Copies one group's column out.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Get(int group, Span<T> column)
    {
        Span<T> all = All;
        for (int row = 0; row < column.Length; row++, group += groups)
        {
            column[row] = all[group];
        }
    }
}
