using PayoffDsl.Markets.Numbers;
using PayoffDsl.Markets.Smiles;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Markets.Paths;

/// <summary>A market for one contract: with the fixings on its past dates, and the periods up to its last.</summary>
internal sealed class DatedMarket : IDatedModel
{
    private static readonly EndingTable NoEndings = new([], [], [], []);

    private readonly double[] dates, fixings;

    /// <param name="calibration">The market.</param>
    /// <param name="contract">The contract, or null if only its dates are known.</param>
    /// <param name="dates">Its dates.</param>
    public DatedMarket(Calibration calibration, IContract? contract, double[] dates)
    {
        (Calibration, this.dates) = (calibration, dates);
        fixings = new History(calibration.Numbers).Fixings(contract, dates);
    }

    private DatedMarket(DatedMarket other, Calibration calibration, EndingTable endings) =>
        (Calibration, Endings, dates, fixings) = (calibration, endings, other.dates, other.fixings);

    public Calibration Calibration { get; }

    /// <summary>What its paths survive.</summary>
    public EndingTable Endings { get; } = NoEndings;

    public int Assets => Calibration.Smiles.Length;

    /// <summary>Each asset's periods up to the last date.</summary>
    public Period[][] Periods =>
        field ??= Array.ConvertAll(Calibration.Smiles, smile => smile?.Fit.Until(dates[^1]) ?? []);

    public IModel Paths => field ??= MakePaths();

    public double? VarianceUnderSmiles => !HasSmiles ? null : Math.Max(0, dates[^1]) * Calibration.Numbers.Assets
        .Sum(asset => asset.Volatility.Quotes.Average(quote => quote.Volatility * quote.Volatility));

    private bool HasSmiles => Array.Exists(Calibration.Smiles, smile => smile is not null);

    // One that survives endings was made for its contract.
    public IDatedModel For(IContract contract, double[] dates) =>
        Endings == NoEndings ? new DatedMarket(Calibration, contract, dates) : this;

    public IEnumerable<double> Breaks(double last) => Calibration.Breaks(last);

    public IEnumerable<Notice> Notices(IEnumerable<IContract> parts) =>
        Calibration.Report.Notices.Concat(new History(Calibration.Numbers).Notices(parts));

    public IModel Surviving(EndingTable endings) => With(Calibration, endings);

    public DatedMarket With(Calibration calibration, EndingTable endings) => new(this, calibration, endings);

    public int Dimension(ReadOnlySpan<double> dates) => Calibration.Dimension(dates) + (Endings == NoEndings ? 0 : 1);

    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario) =>
        Paths.Simulate(dates, z, scenario);

    public ModelKernel PrepareKernel(ModelKernel? reused, ContractKernel contract, int dimension) =>
        ((MarketKernel?)reused)?.Prepare(this) ?? new MarketKernel(this, contract, dimension);

    public IEnumerable<KernelParameter> Present(KernelParameter compiled) => [compiled];

    public bool ChangesOn(double date) => date <= 0 || Calibration.Numbers.Changes.Contains(date)
        || Array.Exists(Periods, own => Array.Exists(own, period => period.End == date));

    public bool HasExactBridges(double lastDate) =>
        !HasSmiles && !Calibration.Numbers.Changes.Any(time => time <= lastDate);

    public IEnumerable<double> Stops() => Calibration.Stops(dates[^1]).Select(day => Clock.Years(day));

    private IModel MakePaths()
    {
        var timeline = new Timeline(Calibration.Carry, Calibration.Numbers.Correlations, fixings);
        var simulation = new Simulation(timeline, Calibration.Stops(dates[^1]), SmileTables.Of(Periods), Endings);
        return !HasSmiles ? new FlatPaths(timeline, Dimension(dates))
            : Endings == NoEndings ? new SmilePaths(simulation, Dimension(dates))
            : new SurvivingPaths(simulation, Dimension(dates));
    }
}
