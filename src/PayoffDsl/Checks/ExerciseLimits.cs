namespace PayoffDsl.Checks;

/// <summary>The limits on contracts that can be stopped early.</summary>
internal static class ExerciseLimits
{
    /// <summary>The numbers that a contract may pass with a question, and that a model may set on a date.</summary>
    public const int States = 8;

    /// <summary>The memory for the paths that a rule is learned from.</summary>
    public const long Bytes = 1L << 29;
}
