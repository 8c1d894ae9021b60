using PayoffDsl.Models;
using PayoffDsl.Scenarios;

namespace PayoffDsl;

/// <summary>
/// Heston's stochastic volatility in one asset: <c>dS/S = (rate - dividend) dt + sqrt(V) dW</c> and
/// <c>dV = meanReversion (longRunVariance - V) dt + volOfVariance sqrt(V) dB</c>. The variance may reach zero.
/// </summary>
[Model]
public sealed partial class Heston : IShippedModel, ISteppedModel
{
    private const int UsualStepsPerYear = 32;

    // Below a Feller ratio of 1 a step may end at zero, and the bias falls with a power from about this up to 2.
    private const double OrderNearZero = 1.5;

    // So a variance that lingers there takes more steps to a near expiry.
    private const int UsualFewestSteps = 32, FewestStepsNearZero = 128;
    private const double LingeringFellerRatio = 0.27;

    // The default step is halved until it is this short beside each rate at which the variance moves.
    private const double LongestReversionStep = 0.3;
    private const double LongestVolOfVarianceStep = 0.045;
    private const double LongestDispersionStep = 1.7, LowestLevel = 0.005;

    // Below a Feller ratio of about a half, the variance's derivative has no fourth moment in the limit of short steps.
    private const double SpineFellerRatio = 0.6;

    private TimeSteps rule;

    /// <summary>Makes the model.</summary>
    /// <param name="spot">Today's price.</param>
    /// <param name="rate">The interest rate, continuously compounded.</param>
    /// <param name="dividend">The dividend yield, continuously compounded.</param>
    /// <param name="variance">Today's variance, the square of a volatility.</param>
    /// <param name="meanReversion">The rate at which the variance returns to its long-run level (kappa).</param>
    /// <param name="longRunVariance">That level (theta).</param>
    /// <param name="volOfVariance">The volatility of the variance (sigma). It may be zero.</param>
    /// <param name="correlation">The correlation of the price with the variance (rho).</param>
    /// <param name="stepsPerYear">
    /// The number of time steps in a year, to price on just those; there is also a step to every date. By default
    /// <see cref="Method.Auto"/> prices the limit of short steps, and other methods take 32 or more.
    /// </param>
    /// <exception cref="ArgumentException">A number is not finite, or is out of range.</exception>
    public Heston(
        double spot,
        double rate,
        double dividend,
        double variance,
        double meanReversion,
        double longRunVariance,
        double volOfVariance,
        double correlation,
        int? stepsPerYear = null)
    {
        Spot = Require.NotNegative(spot);
        Rate = Require.Finite(rate);
        Dividend = Require.Finite(dividend);
        Variance = Require.NotNegative(variance);
        MeanReversion = Require.NotNegative(meanReversion);
        LongRunVariance = Require.NotNegative(longRunVariance);
        VolOfVariance = Require.NotNegative(volOfVariance);
        Correlation = Require.Between(correlation, -1, 1);
        StepsPerYear =
            stepsPerYear ?? DefaultStepsPerYear(meanReversion, volOfVariance, (variance + longRunVariance) / 2);
        Require.That(StepsPerYear > 0, StepsPerYear, nameof(stepsPerYear), "positive");
        double inflow = 2 * meanReversion * longRunVariance, noise = volOfVariance * volOfVariance;
        bool lingers = inflow < LingeringFellerRatio * noise;
        rule = new TimeSteps(StepsPerYear, isFixed: stepsPerYear is not null)
        {
            Fewest = stepsPerYear is not null ? 0 : lingers ? FewestStepsNearZero : UsualFewestSteps,
            Order = inflow >= noise ? 2 : OrderNearZero,
        };
    }

    /// <summary>Today's price.</summary>
    public double Spot { get; }

    /// <summary>The interest rate.</summary>
    public double Rate { get; }

    /// <summary>The dividend yield.</summary>
    public double Dividend { get; }

    /// <summary>Today's variance.</summary>
    public double Variance { get; }

    /// <summary>The rate at which the variance returns to its long-run level.</summary>
    public double MeanReversion { get; }

    /// <summary>The level that the variance returns to.</summary>
    public double LongRunVariance { get; }

    /// <summary>The volatility of the variance.</summary>
    public double VolOfVariance { get; }

    /// <summary>The correlation of the price with the variance.</summary>
    public double Correlation { get; }

    /// <summary>The number of time steps in a year.</summary>
    public int StepsPerYear { get; }

    /// <inheritdoc/>
    public int Assets => 1;

    TimeSteps ISteppedModel.Steps => rule;

    IModel ISteppedModel.WithSteps(TimeSteps steps)
    {
        var copy = (Heston)MemberwiseClone();
        copy.rule = steps;
        return copy;
    }

    bool IShippedModel.ChangesOn(double date) => false;

    IRedraw? IShippedModel.NewRedraw() =>
        2 * MeanReversion * LongRunVariance < SpineFellerRatio * VolOfVariance * VolOfVariance
            ? new VarianceSpine(this, rule)
            : null;

    IEnumerable<KernelParameter> IShippedModel.Present(KernelParameter compiled)
    {
        // Where zero absorbs the variance, these move the price through paths that never occur.
        bool absorbs = MeanReversion * LongRunVariance == 0 && (VolOfVariance > 0 || Variance == 0);
        bool isAtEdge = compiled.Name switch
        {
            nameof(Correlation) => Math.Abs(Correlation) == 1,
            nameof(LongRunVariance) => absorbs && MeanReversion > 0,
            nameof(MeanReversion) => absorbs && LongRunVariance > 0,
            nameof(Variance) => absorbs && Variance == 0,
            _ => false,
        };
        const string AtEdge = "it is at the end of its range. Move it inside, or difference two prices on one seed.";
        return compiled.Name.Contains('.', StringComparison.Ordinal) ? [] // A member of the rule for steps.
            : [isAtEdge ? compiled with { Unavailable = AtEdge } : compiled];
    }

    // Doubling, so that a bumped model nearly always takes the same draws.
    private static int DefaultStepsPerYear(double meanReversion, double volOfVariance, double level)
    {
        double wanted = Math.Max(meanReversion / LongestReversionStep, volOfVariance / LongestVolOfVarianceStep);
        wanted = Math.Max(wanted, volOfVariance * volOfVariance / Math.Max(level, LowestLevel) / LongestDispersionStep);
        int steps = UsualStepsPerYear;
        while (steps < wanted && steps < KernelLimits.Dimension)
        {
            steps *= 2;
        }

        return steps;
    }
}
