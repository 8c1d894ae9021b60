namespace PayoffDsl;

/// <summary>How a skew matrix Y becomes a rotation.</summary>
public enum AnnealingChart
{
    /// <summary>The Cayley transform: the inverse of I - Y/2, times I + Y/2. It is the cheaper of the two.</summary>
    Cayley,

    /// <summary>The matrix exponential, by Rodrigues' closed forms in three dimensions.</summary>
    Exponential,
}
