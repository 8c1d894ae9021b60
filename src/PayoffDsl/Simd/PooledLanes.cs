using System.Buffers;

namespace PayoffDsl;

/// <summary>A growing list of vectors in rented memory. Fresh pages would take longer to map than to fill.</summary>
internal sealed class PooledLanes : IDisposable
{
    private Lanes[] rented = [];

    public int Length { get; private set; }

    public Span<Lanes> Span => rented.AsSpan(0, Length);

    /// <summary>Keeps the contents. The new vectors hold anything.</summary>
    public void GrowTo(int length)
    {
        if (length > rented.Length)
        {
            Lanes[] grown = ArrayPool<Lanes>.Shared.Rent(length);
            Span.CopyTo(grown);
            Dispose();
            rented = grown;
        }

        Length = length;
    }

    public void Dispose()
    {
        ArrayPool<Lanes>.Shared.Return(rented);
        (rented, Length) = ([], 0);
    }
}
