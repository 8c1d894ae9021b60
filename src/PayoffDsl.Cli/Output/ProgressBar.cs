using System.Diagnostics;

namespace PayoffDsl.Cli;

/// <summary>Remembers how far a run has come, and draws it on a terminal's standard error.</summary>
internal sealed class ProgressBar(string label) : IProgress<PricingProgress>, IProgress<AnnealingProgress>, IDisposable
{
    private const int Width = 24;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private long drawnAt = Stopwatch.GetTimestamp();

    public Estimate? Estimate { get; private set; }

    public AnnealingProgress? Search { get; private set; }

    /// <summary>The most steps that the search will take.</summary>
    public int Iterations { get; init; } = 1;

    public void Report(PricingProgress value)
    {
        Estimate = value.Estimate;
        Draw(value.Fraction, () => Figures.Price(value.Estimate));
    }

    public void Report(AnnealingProgress value)
    {
        Search = value;
        Draw((double)value.Iteration / Iterations, () => Invariant($"variance {value.Variance:G4}"));
    }

    public void Draw(double fraction, Func<string> detail)
    {
        if (Terminal.ShowsStatus && Stopwatch.GetElapsedTime(drawnAt) >= Interval)
        {
            drawnAt = Stopwatch.GetTimestamp();
            fraction = Math.Clamp(fraction, 0, 1);
            string bar = new string('█', (int)(Width * fraction)).PadRight(Width, '░');
            Terminal.Status(Invariant($"{label} {bar} {100 * fraction,3:F0}%  {detail()}"));
        }
    }

    public void Dispose() => Terminal.Status("");
}
