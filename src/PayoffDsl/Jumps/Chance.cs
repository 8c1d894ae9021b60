namespace PayoffDsl.Jumps;

/// <summary>
/// A tree of uniform numbers. Each depends only on the way to it, so a search of a payoff that has moved a little
/// makes nearly the same choices.
/// </summary>
internal readonly record struct Chance(ulong Key)
{
    /// <summary>From 0 to below 1.</summary>
    public double Uniform => (Key >> 11) * (1.0 / (1L << 53));

    /// <summary>An independent branch, by the mixing function of Steele, Lea and Flood's SplitMix (2014).</summary>
    public Chance this[long branch]
    {
        get
        {
            ulong x = Key + (0x9E37_79B9_7F4A_7C15 * (ulong)(branch + 1));
            x = (x ^ (x >> 30)) * 0xBF58_476D_1CE4_E5B9;
            x = (x ^ (x >> 27)) * 0x94D0_49BB_1331_11EB;
            return new Chance(x ^ (x >> 31));
        }
    }
}
