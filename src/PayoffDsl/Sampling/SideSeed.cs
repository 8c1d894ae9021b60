namespace PayoffDsl.Sampling;

internal static class SideSeed
{
    // The golden ratio's share of 2^64, which keeps those of neighbouring seeds apart.
    private const long Stride = unchecked((long)0x9E37_79B9_7F4A_7C15);

    /// <summary>Returns a numbered seed for a side run, whose draws must be independent of the run's own.</summary>
    public static long Of(long seed, long number) => unchecked(seed + (Stride * number));
}
