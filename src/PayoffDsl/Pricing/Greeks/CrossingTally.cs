namespace PayoffDsl.Pricing.Greeks;

/// <summary>What one replicate of lines found.</summary>
/// <param name="Greeks">Its estimate of the jumps' part of each Greek.</param>
internal sealed record CrossingTally(double[] Greeks)
{
    /// <summary>The sites of jumps whose margin has no slope to give their part by.</summary>
    public HashSet<string> Unhandled { get; } = [];

    /// <summary>The lines on which the payoff threw, even at ordinary draws.</summary>
    public int FailedLines { get; set; }

    public long Evaluations { get; set; }
}
