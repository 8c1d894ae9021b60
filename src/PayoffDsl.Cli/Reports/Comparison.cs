using System.Diagnostics;

namespace PayoffDsl.Cli;

/// <summary>Every method on one payoff, with the same budget and seed.</summary>
/// <param name="payoff">The payoff.</param>
/// <param name="options">The budget and the seed.</param>
/// <param name="saved">The matrix to pair by, or null to search for one.</param>
/// <param name="cancellation">Stops the comparison, which keeps the methods that have run.</param>
internal sealed class Comparison(
    IPayoff payoff, PricingOptions options, Antithetic? saved, CancellationToken cancellation)
{
    // Large enough that Auto runs its pilot.
    private const int WarmUpSamples = 8192;
    private const int FewestPlottedSamples = 1024;
    private const int MostWarmUpRuns = 40;
    private const int Repeats = 3;

    private static readonly TimeSpan WarmUpTime = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ShortRun = TimeSpan.FromMilliseconds(300);
    private static readonly int[] BudgetDivisors = [256, 64, 16, 4];

    private TimeSpan searchTime;

    public IPayoff Payoff => payoff;

    public long Seed => options.Seed;

    public List<MethodResult> Results { get; } = [];

    public List<string> Warnings { get; } = [];

    public AnnealingResult? Search { get; private set; }

    public Antithetic? Matrix => saved ?? Search?.Antithetic;

    public IReadOnlyDictionary<string, Greek>? Greeks { get; private set; }

    public bool WasInterrupted => cancellation.IsCancellationRequested;

    /// <summary>The smallest error bar, unless a warning casts doubt on it.</summary>
    public MethodResult Best =>
        Results.MinBy(result => (result.Estimate.Warnings.Count > 0, result.Estimate.StandardError))!;

    public string Legend =>
        "Gain and speed-up are how many times more evaluations, and more time, crude needs for the same error."
        + (saved is null && Search is not null
            ? $"\nThe antithetic row leaves out the search for its matrix, which took {Figures.Time(searchTime)}."
            : "");

    public void Run(bool forReport)
    {
        try
        {
            foreach ((string name, Method method) in Methods.All)
            {
                Measure(name, method, forReport);
                if (method == Method.Mirror)
                {
                    MeasureAntithetic(forReport);
                }
            }

            if (forReport)
            {
                Attempt("Greeks", TakeGreeks);
            }
        }
        catch (OperationCanceledException) when (Results.Count > 0)
        {
            // The methods that have run are the result.
        }
    }

    public Table ToTable()
    {
        var table = new Table("lrrrrrr", "Method", "Price", "Standard error", "Samples", "Time", "Gain", "Speed-up");
        foreach (MethodResult result in Results)
        {
            (string price, string error) = Figures.Round(result.Estimate.Price, result.Estimate.StandardError);
            table.Add(
                result.Name,
                price,
                error,
                Figures.Count(result.Estimate.Samples),
                Figures.Time(result.Run.Time),
                Figures.Gain(result.Estimate.Gain),
                Results[0].Cost > 0 ? Figures.Gain(Results[0].Cost / result.Cost) : "");
        }

        return table;
    }

    /// <summary>A short run is repeated, since one hiccup of the machine would decide its time.</summary>
    private static WatchedRun Fastest(Func<WatchedRun> price)
    {
        WatchedRun fastest = price();
        for (int repeat = 1; repeat < Repeats && fastest.Time < ShortRun && !fastest.WasInterrupted; repeat++)
        {
            fastest = price() is { WasInterrupted: false } run && run.Time < fastest.Time ? run : fastest;
        }

        return fastest;
    }

    private void MeasureAntithetic(bool forReport)
    {
        if (saved is null || forReport)
        {
            Attempt("antithetic", FindMatrix);
        }

        if (Matrix is { } matrix)
        {
            Measure("antithetic", Method.Antithetic(matrix), forReport);
        }
    }

    private void Measure(string name, Method method, bool forReport) => Attempt(name, () =>
    {
        WatchedRun Price(PricingOptions budget) =>
            WatchedRun.Of(name, payoff, budget with { Method = method }, withGreeks: false, cancellation);
        PricingOptions Fixed(long samples) =>
            options with { Samples = samples, Tolerance = null, RelativeTolerance = null };

        // The runtime compiles code as it first runs, and again once it is hot. That is no cost of the method.
        long start = Stopwatch.GetTimestamp();
        for (int runs = 0; runs < MostWarmUpRuns && Stopwatch.GetElapsedTime(start) < WarmUpTime; runs++)
        {
            Price(Fixed(Math.Min(WarmUpSamples, options.Samples ?? WarmUpSamples)));
        }

        WatchedRun run = Fastest(() => Price(options));
        List<WatchedRun> shorter = [];
        Results.Add(new MethodResult(name, run, shorter));
        Warn(name, run.Valuation.Warnings);
        shorter.AddRange(BudgetDivisors.Select(divisor => run.Valuation.Estimate.Samples / divisor)
            .Where(samples => forReport && samples >= FewestPlottedSamples)
            .Select(samples => Fastest(() => Price(Fixed(samples)))));
    });

    private void FindMatrix()
    {
        var search = new AnnealingOptions { Seed = options.Seed, Start = saved };
        using var progress = new ProgressBar("Searching") { Iterations = search.Iterations };
        long start = Stopwatch.GetTimestamp();
        Search = Annealer.Optimize(payoff, search, progress, cancellation);
        searchTime = Stopwatch.GetElapsedTime(start);
        Warn("antithetic", Remark.Warnings(Remark.Of(Search.Notices)));
    }

    private void TakeGreeks()
    {
        PricingOptions auto = options with { Method = Method.Auto };
        Valuation valuation = WatchedRun.Of("Greeks", payoff, auto, withGreeks: true, cancellation).Valuation;
        Greeks = valuation.Greeks;
        IEnumerable<string> ofPrice = Remark.Of(valuation.Estimate.Notices).Select(remark => remark.Message);
        Warn("Greeks", Remark.Warnings(valuation.Remarks.ExceptBy(ofPrice, remark => remark.Message)));
    }

    private void Warn(string source, IEnumerable<string> warnings) =>
        Warnings.AddRange(warnings.Select(warning => $"{source}: {warning}"));

    /// <summary>One method may fail where the others work, but a failure on plain draws is an error.</summary>
    private void Attempt(string name, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is not OperationCanceledException && Results.Count > 0)
        {
            Warnings.Add($"{name} failed: {Failure.Describe(error)}");
        }
    }
}
