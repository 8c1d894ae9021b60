using System.Runtime.CompilerServices;

namespace PayoffDsl.Exercise.Regression;

/// <summary>Some numbers for each of many paths. A row holds those of one vector of paths.</summary>
internal sealed class Table(int rows, int width)
{
    private readonly Narrow[] cells = GC.AllocateUninitializedArray<Narrow>(checked(rows * width));

    public int Rows => rows;

    public int Width => width;

    public Span<Narrow> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cells.AsSpan(row * width, width);
    }
}
