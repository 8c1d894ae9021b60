namespace PayoffDsl.Cli;

/// <summary>One method's run at the full budget, and its shorter runs for the plot.</summary>
internal sealed record MethodResult(string Name, WatchedRun Run, IReadOnlyList<WatchedRun> ShorterRuns)
{
    public Estimate Estimate => Run.Valuation.Estimate;

    /// <summary>In proportion to the time that the method takes to reach any given error.</summary>
    public double Cost => Run.Time.TotalSeconds * Estimate.StandardError * Estimate.StandardError;
}
