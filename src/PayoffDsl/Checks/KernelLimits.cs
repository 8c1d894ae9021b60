namespace PayoffDsl.Checks;

/// <summary>The run-time limits of a kernel, which docs/language.md states.</summary>
internal static class KernelLimits
{
    public const int Dimension = 1_000_000;
    public const int LoopSteps = 10_000_000;
    public const long ArrayBytes = 1L << 30;

    public static int CheckDimension(int dimension) => dimension is >= 0 and <= Dimension
        ? dimension
        : throw new ArgumentOutOfRangeException(
            nameof(dimension), dimension, $"A payoff's Dimension must be from 0 to {Dimension}.");
}
