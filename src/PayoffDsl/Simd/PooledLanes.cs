using System.Buffers;
using System.Runtime.InteropServices;

namespace PayoffDsl.Simd;

/// <summary>A growing list of vectors in rented memory. Fresh pages would take longer to map than to fill.</summary>
internal sealed class PooledLanes : IDisposable
{
    private double[] rented = [];
    private int offset;

    public int Length { get; private set; }

    public Span<Lanes> Span => MemoryMarshal.Cast<double, Lanes>(rented.AsSpan(offset, Length * Lanes.Count));

    /// <summary>Returns this many vectors, of any contents.</summary>
    public static PooledLanes Take(int length)
    {
        var lanes = new PooledLanes();
        lanes.GrowTo(length);
        return lanes;
    }

    /// <summary>Keeps the contents. The new vectors hold anything.</summary>
    public void GrowTo(int length)
    {
        int doubles = checked(length * Lanes.Count);
        if (doubles > rented.Length - offset)
        {
            // A collection may move a small array off its alignment, which only costs time.
            double[] grown = ArrayPool<double>.Shared.Rent(doubles + Lanes.Count);
            int grownOffset = LaneLayout.DoublesToAlign(grown);
            LaneLayout.Flatten(Span).CopyTo(grown.AsSpan(grownOffset));
            Dispose();
            (rented, offset) = (grown, grownOffset);
        }

        Length = length;
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(rented);
        (rented, offset, Length) = ([], 0, 0);
    }
}
