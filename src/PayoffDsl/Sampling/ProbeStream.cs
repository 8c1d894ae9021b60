using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl.Sampling;

/// <summary>
/// As <see cref="NormalStream"/>, for the few draws of a pilot or a check. It inverts Philox's bits, so a run on Sobol
/// points has nothing more to compile for it.
/// </summary>
internal readonly struct ProbeStream(long seed, StreamPurpose purpose, int number = 0)
{
    /// <summary>Writes the vectors from <paramref name="position"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(long position, Span<Lanes> normals)
    {
        var bits = new NormalStream(seed, purpose, number);
        Span<Bits> batch = stackalloc Bits[Philox.BatchVectors], rest = MemoryMarshal.Cast<Lanes, Bits>(normals);
        for (int count; !rest.IsEmpty; rest = rest[count..], position += count)
        {
            int skipped = (int)(position % Philox.BatchVectors);
            count = Math.Min(Philox.BatchVectors - skipped, rest.Length);
            bits.FillBits(position / Philox.BatchVectors, batch);
            batch.Slice(skipped, count).CopyTo(rest);
        }

        QuantileTable.Transform(normals);
    }
}
