using System.Runtime.CompilerServices;
using PayoffDsl.Markets.Numbers;
using PayoffDsl.Markets.Paths;
using PayoffDsl.Markets.Quotes;
using PayoffDsl.Markets.Smiles;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Markets;

/// <summary>
/// Today's prices, curves and implied volatilities, as a model. It is checked and fitted when it is first used, and
/// every contract under it shares that fit. A contract's dates may lie in the past, and then read the fixings.
/// </summary>
/// <remarks>
/// A Greek has the name of its number: <c>DAX.Spot</c>, <c>DAX.Volatility[17]</c>, <c>Rates[2]</c>,
/// <c>Correlation[0,1]</c>. <c>Theta</c> is the change in a day.
/// </remarks>
/// <param name="Today">The date of the prices.</param>
/// <param name="Rates">The interest rates of the currency that contracts pay in.</param>
/// <param name="Assets">One or more. A contract finds them by their places in this list.</param>
/// <param name="Correlation">Between the assets. It may be left out for one.</param>
public sealed record Market(DateOnly Today, Curve Rates, IReadOnlyList<Asset> Assets, double[,]? Correlation = null)
    : IModel, IMarket
{
    // Kept outside the record, so that `with` does not copy a fit to a market that differs.
    private static readonly ConditionalWeakTable<Market, Lazy<Calibration>> Calibrations = [];

    private readonly double[,]? correlation = (double[,]?)Correlation?.Clone();

    /// <summary>One or more. A contract finds them by their places in this list.</summary>
    public IReadOnlyList<Asset> Assets { get; init => field = Frozen.Of(value, nameof(Assets)); } =
        Frozen.Of(Assets, nameof(Assets));

    /// <summary>A copy of the correlations between the assets, as they were given.</summary>
    public double[,]? Correlation
    {
        get => (double[,]?)correlation?.Clone();
        init => correlation = (double[,]?)value?.Clone();
    }

    int IModel.Assets => Calibration.Numbers.Assets.Count;

    internal Calibration Calibration => Calibrations.GetValue(this, static market => new(() =>
        new Calibration(new MarketNumbers(market.Today, market.Rates, market.Assets, market.correlation)))).Value;

    /// <summary>Returns the years from today to a date, as days over 365. It is negative in the past.</summary>
    public double Time(DateOnly date) => Clock.Years(date.DayNumber - Today.DayNumber);

    /// <summary>Returns the <see cref="Time"/> of each date.</summary>
    public double[] Times(params IEnumerable<DateOnly> dates) => [.. dates.Select(Time)];

    /// <summary>
    /// Checks the market and fits its smiles, if that has not been done, and returns how well they fit.
    /// </summary>
    /// <exception cref="ArgumentException">A number or a date will not do. The message names it.</exception>
    public MarketFit Fit() => Calibration.Report;

    /// <summary>Compares every member, and the correlations by their entries.</summary>
    public bool Equals(Market? other) =>
        other is not null && (Today, Rates, Assets).Equals((other.Today, other.Rates, other.Assets))
        && (correlation?.Cast<double>() ?? []).SequenceEqual(other.correlation?.Cast<double>() ?? []);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Today, Rates, Assets);

    /// <summary>
    /// Returns the market of all the assets of several, which share a date and rates, with their fits.
    /// </summary>
    internal static Market Joining(IReadOnlyList<Market> parts, double[,] correlation)
    {
        var whole = new Market(parts[0].Today, parts[0].Rates, [.. parts.SelectMany(part => part.Assets)], correlation);
        Calibrations.Add(whole, new(() => new Calibration(
            new MarketNumbers(whole.Today, whole.Rates, whole.Assets, whole.correlation),
            [.. parts.SelectMany(part => part.Calibration.Smiles)])));
        return whole;
    }

    int IModel.Dimension(ReadOnlySpan<double> dates) => Calibration.Dimension(dates);

    void IModel.Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario) =>
        new DatedMarket(Calibration, null, [.. dates]).Simulate(dates, z, scenario);

    ModelKernel IModel.PrepareKernel(ModelKernel? reused, ContractKernel contract, int dimension) =>
        new DatedMarket(Calibration, null, [.. contract.Scenario.Dates.Items<double>()])
            .PrepareKernel(reused, contract, dimension);

    IEnumerable<double> IMarket.Breaks(double last) => Calibration.Breaks(last);

    IDatedModel IMarket.For(IContract contract, double[] dates) => new DatedMarket(Calibration, contract, dates);
}
