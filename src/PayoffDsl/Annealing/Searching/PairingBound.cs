using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl.Annealing.Searching;

/// <summary>
/// The Fréchet-Hoeffding bound: no pairing of a sample has less variance than the one that matches its sorted values
/// with their reverse.
/// </summary>
internal static class PairingBound
{
    private const int DigitBits = 11;
    private const int Digits = 1 << DigitBits;

    /// <summary>Returns the bound for the values at both ends of some pairs, once centred and scaled.</summary>
    /// <param name="values">The value at each pair's first end.</param>
    /// <param name="means">Each pair's mean.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> means)
    {
        // A comparison sort would take longer than evaluating the payoffs, so this is a radix sort of floats.
        int pairs = values.Length * Lanes.Count;
        using var memory = PooledLanes.Take(2 * values.Length);
        Span<int> both = MemoryMarshal.Cast<Lanes, int>(memory.Span);
        Span<int> keys = both[..(2 * pairs)], spare = both[(2 * pairs)..];
        for (int group = 0; group < values.Length; group++)
        {
            Vector512<int> bits = Vector512.Narrow(values[group], (means[group] * 2) - values[group]).AsInt32();
            (bits ^ ((bits >> 31) | Vector512.Create(int.MinValue))).CopyTo(keys[(2 * group * Lanes.Count)..]);
        }

        SortByDigit(keys, spare, 0);
        SortByDigit(spare, keys, DigitBits);
        SortByDigit(keys, spare, 2 * DigitBits);

        double origin = (Value(spare[pairs - 1]) + Value(spare[pairs])) / 2, sum = 0, squares = 0;
        for (int i = 0; i < pairs; i++)
        {
            double offset = ((Value(spare[i]) + Value(spare[^(i + 1)])) / 2) - origin;
            sum += offset;
            squares += offset * offset;
        }

        return Math.Max(0, (squares - (sum * sum / pairs)) / pairs);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Value(int key) => BitConverter.Int32BitsToSingle(key ^ ((~key >> 31) | int.MinValue));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortByDigit(ReadOnlySpan<int> keys, Span<int> sorted, int shift)
    {
        Span<int> starts = stackalloc int[Digits];
        foreach (int key in keys)
        {
            starts[(key >>> shift) & (Digits - 1)]++;
        }

        for (int digit = 0, total = 0; digit < Digits; digit++)
        {
            (starts[digit], total) = (total, total + starts[digit]);
        }

        foreach (int key in keys)
        {
            sorted[starts[(key >>> shift) & (Digits - 1)]++] = key;
        }
    }
}
