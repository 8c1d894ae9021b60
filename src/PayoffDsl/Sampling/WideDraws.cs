namespace PayoffDsl.Sampling;

/// <summary>Pilots and probes explore with draws far wider than real ones.</summary>
internal static class WideDraws
{
    /// <summary>
    /// Whether an error is of the kind that a sound payoff gives when such a draw overruns a table or a loop.
    /// </summary>
    public static bool CanCause(Exception error) =>
        error is IndexOutOfRangeException or ArgumentException or ArithmeticException or InvalidOperationException;
}
