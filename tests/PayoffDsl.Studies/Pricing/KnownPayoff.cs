using PayoffDsl.Samples;
using PayoffDsl.Sampling;

namespace PayoffDsl.Studies;

/// <summary>A sample payoff, with figures that come from outside this library.</summary>
/// <param name="Name">Its name in <see cref="Suite"/> or <see cref="Awkward"/>.</param>
/// <param name="Price">Its price.</param>
/// <param name="PriceError">The standard error of that price; zero when it is exact.</param>
/// <param name="CrudeVariance">Its variance under plain draws.</param>
/// <param name="AutoTarget">The gain that Auto is to reach at 2^20 samples, if it has a target.</param>
internal sealed record KnownPayoff(
    string Name, double Price, double PriceError, double CrudeVariance, double? AutoTarget = null)
{
    /// <summary>From long independent runs in NumPy. The Asians' prices are from asian_references.py.</summary>
    public static IReadOnlyList<KnownPayoff> OfSuite { get; } =
    [
        new("asian", 3.31182387058, 1e-11, 18.74, 1_500_000),
        new("asian-252", 3.11016738733, 1e-10, 16.55, 1_000_000),
        new("asian-far", 0.00126833219399, 1e-14, 0.005293, 30_000_000),
        new("covariance", 0.19441, 2e-5, 0.0858, 15),
        new("basket", 9.45970, 9e-5, 207.5, 8000),
        new("straddle", 15.9639, 1e-4, 171.1, 4000),
        new("worst-of", 25.6649, 3e-4, 267.5, 750),
        new("cliquet", 5.5166, 7e-4, 62.97, 40),
        new("himalaya", 8.923, 2e-3, 169.2, 12),
        new("variance-call", 62.393, 0.012, 11_390, 24),
        new("digital", Math.Exp(-0.03) * MathNet.Numerics.Distributions.Normal.CDF(0, 1, 0.05), 0, 0.2351, 1000),
    ];

    /// <summary>From awkward_references.py.</summary>
    public static IReadOnlyList<KnownPayoff> OfAwkward { get; } =
    [
        new("corridor", 0.33465157382531324, 0, 0.22266),
        new("digital-asian", 0.2075507268271482, 0, 0.16447),
        new("knock-out", 2.707219420393175, 0, 30.333),
        new("far-strangle", 0.0003707314483199477, 0, 0.005949),
        new("far-best-of", 0.009429373946883, 0, 0.19485),
        new("hidden-crash", 7.969010421604051, 0, 174.11),
        new("fourth-power", 8.671137658463454, 0, 23_786),
        new("rare-asian", 1.1886686076015321e-07, 0, 2.5313e-07),
        new("far-variance", 0.008908476333565136, 0, 1.4858),
        new("best-of-100", 13.395186672420925, 0, 175.51),
    ];

    /// <summary>Shares are martingales. The variances, some 10^40, are of no use for a gain.</summary>
    public static IReadOnlyList<KnownPayoff> OfScattered { get; } =
        [.. Awkward.Scattered.Keys.Select(name => new KnownPayoff(name, 100, 0, double.NaN))];

    public static IReadOnlyList<KnownPayoff> All { get; } = [.. OfSuite, .. OfAwkward, .. OfScattered];

    public IPayoff Payoff =>
        Suite.All.GetValueOrDefault(Name) ?? Awkward.All.GetValueOrDefault(Name) ?? Awkward.Scattered[Name];

    /// <summary>Prices on the seeds from 1 up, with one thread for each.</summary>
    public Estimate[] PriceOnSeeds(PricingOptions options, int seeds)
    {
        var estimates = new Estimate[seeds];
        Parallel.For(
            0,
            seeds,
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            i => estimates[i] = MonteCarlo.Price(Payoff, options with { Seed = i + 1, Threads = 1 }));
        return estimates;
    }

    /// <summary>
    /// The crude variance over the variance per evaluation, pilot included. It comes from the prices' spread, about
    /// the true price where that is exact, and never from their error bars.
    /// </summary>
    public double Gain(Estimate[] estimates)
    {
        double centre = PriceError == 0 ? Price : estimates.Average(estimate => estimate.Price);
        int freedom = estimates.Length - (PriceError == 0 ? 0 : 1);
        double variance = estimates.Sum(estimate => Math.Pow(estimate.Price - centre, 2)) / freedom;
        return CrudeVariance / variance / estimates.Average(estimate => estimate.Evaluations);
    }

    /// <summary>The same gain from the error bars, for when there are too few seeds to judge by their spread.</summary>
    public double GainByErrorBars(Estimate[] estimates) =>
        CrudeVariance
        / estimates.Average(estimate => estimate.StandardError * estimate.StandardError * estimate.Evaluations);

    /// <summary>The share of the 95% intervals that hold the price.</summary>
    public double Coverage(Estimate[] estimates) =>
        estimates.Average(
            estimate => estimate.ConfidenceInterval(0.95) is var (low, high) && low <= Price && Price <= high ? 1 : 0);

    /// <summary>How far the mean of the estimates is from the price, in standard errors.</summary>
    public double Bias(Estimate[] estimates)
    {
        var prices = Moments.Of([.. estimates.Select(estimate => estimate.Price)]);
        return (prices.Mean - Price) / Math.Sqrt((prices.Variance / prices.Count) + (PriceError * PriceError));
    }
}
