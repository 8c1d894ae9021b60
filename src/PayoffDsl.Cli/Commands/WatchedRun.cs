using System.Diagnostics;

namespace PayoffDsl.Cli;

/// <summary>A pricing run behind a progress bar. If it is interrupted, its result is the estimate so far.</summary>
internal sealed record WatchedRun(Valuation Valuation, TimeSpan Time, bool WasInterrupted)
{
    public ExitCode ExitCode => WasInterrupted ? ExitCode.Interrupted : ExitCode.Success;

    public static WatchedRun Of(
        string label, IPayoff payoff, PricingOptions options, bool withGreeks, CancellationToken cancellation)
    {
        using var progress = new ProgressBar(label);
        long start = Stopwatch.GetTimestamp();
        try
        {
            return new WatchedRun(
                Valuation.Of(payoff, options, withGreeks, progress, cancellation),
                Stopwatch.GetElapsedTime(start),
                WasInterrupted: false);
        }
        catch (OperationCanceledException) when (progress.Estimate is { } soFar)
        {
            string warning = $"Interrupted: this is the price after {Figures.Count(soFar.Samples, "sample")}"
                + (withGreeks ? ", and the Greeks are not known." : ".");
            var valuation = new Valuation(soFar, null, [.. Remark.Of(soFar.Notices), new("Interrupted", warning)]);
            return new WatchedRun(valuation, Stopwatch.GetElapsedTime(start), WasInterrupted: true);
        }
    }
}
