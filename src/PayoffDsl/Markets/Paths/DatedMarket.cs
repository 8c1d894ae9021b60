using PayoffDsl.Markets.Numbers;
using PayoffDsl.Markets.Smiles;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Markets.Paths;

/// <summary>A market for one contract: with the fixings on its past dates, and the periods up to its last.</summary>
internal sealed class DatedMarket : IDatedModel
{
    // In years. A later date is more likely in days, and would take a period for every few years.
    private const double Latest = 200;

    private readonly double[] dates, fixings;
    private readonly IModel paths;

    /// <param name="calibration">The market.</param>
    /// <param name="contract">The contract, or null if only its dates are known.</param>
    /// <param name="dates">Its dates.</param>
    public DatedMarket(Calibration calibration, IContract? contract, double[] dates)
    {
        Require.That(dates[^1] <= Latest, dates[^1], "The last of the Dates", $"at most {Latest} years from today");
        var history = new History(calibration.Numbers);
        (Calibration, this.dates, fixings) = (calibration, dates, history.Fixings(contract, dates));
        Notices = [.. calibration.Report.Notices, .. contract is null ? [] : history.Notices(contract)];
        paths = PathsOf(calibration);
    }

    public Calibration Calibration { get; }

    public IReadOnlyList<Notice> Notices { get; }

    public int Assets => Calibration.Smiles.Length;

    private bool HasSmiles => Array.Exists(Calibration.Smiles, smile => smile is not null);

    public IDatedModel For(IContract contract, double[] dates) => new DatedMarket(Calibration, contract, dates);

    public int Dimension(ReadOnlySpan<double> dates) => Calibration.Dimension(dates);

    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario) =>
        paths.Simulate(dates, z, scenario);

    // Nothing in a market can change, so a kernel needs preparing again only for its contract's sake.
    public ModelKernel PrepareKernel(ModelKernel? reused, ContractKernel contract, int dimension) =>
        new MarketKernel(this, paths, ((MarketKernel?)reused)?.Paths, contract, dimension);

    public IEnumerable<KernelParameter> Present(KernelParameter compiled) => [compiled];

    public bool ChangesOn(double date) => date <= 0 || Calibration.Numbers.Changes.Contains(date)
        || Periods(Calibration).Any(own => Array.Exists(own, period => period.End == date));

    public bool HasExactBridges(double lastDate) =>
        !HasSmiles && !Calibration.Numbers.Changes.Any(time => time <= lastDate);

    public IEnumerable<double> Stops() => Calibration.Stops(dates[^1]).Select(day => Clock.Years(day));

    /// <summary>Returns each asset's periods up to the last date.</summary>
    public Period[][] Periods(Calibration market) =>
        Array.ConvertAll(market.Smiles, smile => smile?.Fit.Until(dates[^1]) ?? []);

    public IModel PathsOf(Calibration market)
    {
        SmileTables tables = SmileTables.Of(Periods(market));
        var simulation =
            new Simulation(market.Carry, market.Numbers.Correlations, fixings, market.Stops(dates[^1]), tables);
        return HasSmiles ? new SmilePaths(simulation, Dimension(dates)) : new FlatPaths(simulation, Dimension(dates));
    }
}
