using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace PayoffDsl.Markets.Smiles;

/// <summary>
/// One smooth surface through all the quotes, as weights on them. Expiries with few quotes take their shape from it, so
/// that two which are days apart agree. It is a Gaussian process with Matern's covariance of order 5/2.
/// </summary>
internal sealed class Kriging
{
    // The distances over which it changes: in deviations of a share with the first volatility, and in the log of time.
    private const double Volatility = 0.2, Deviations = 8, LogTime = 8;

    // As shares of the covariance: that of the level, which is all but free, and that of a quote's own noise.
    private const double Level = 100, Noise = 1e-8;

    private readonly IReadOnlyList<Site> sites;
    private readonly Cholesky<double> covariances;

    public Kriging(IReadOnlyList<Site> sites)
    {
        (this.sites, Centre) = (sites, sites.Select(site => site.Strike).Order().ElementAt(sites.Count / 2));
        double Entry(int i, int j) => Covariance(sites[i], sites[j]) + (i == j ? Noise : 0);
        covariances = Matrix<double>.Build.Dense(sites.Count, sites.Count, Entry).Cholesky();
    }

    /// <summary>The log strike that stands for the money.</summary>
    public double Centre { get; }

    public static double Deviation(int day) => Volatility * Math.Sqrt(Clock.Years(day));

    public (int Quote, double Weight)[] At(int day, double strike)
    {
        Vector<double> weights = covariances.Solve(
            Vector<double>.Build.Dense(sites.Count, i => Covariance(sites[i], new(0, day, strike))));
        return [.. sites.Zip(weights / weights.Sum(), (site, weight) => (site.Quote, weight))];
    }

    private double Covariance(Site one, Site other)
    {
        double Far(Site site) => double.Asinh((site.Strike - Centre) / Deviation(site.Day));
        double distance = Math.Sqrt(5)
            * double.Hypot((Far(one) - Far(other)) / Deviations, Math.Log((double)one.Day / other.Day) / LogTime);
        return Level + ((1 + distance + (distance * distance / 3)) * Math.Exp(-distance));
    }
}
