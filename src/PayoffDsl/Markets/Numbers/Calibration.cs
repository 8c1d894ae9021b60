using System.Collections.Concurrent;
using PayoffDsl.Markets.Smiles;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Markets.Numbers;

/// <summary>A market's numbers, with the smile that is fitted to each asset's. It is shared by all threads.</summary>
internal sealed class Calibration
{
    // A second-order Greek asks for four moves, again on each thread.
    private const int MostMovesKept = 16;

    // In years. A later date is more likely in days, and would take a period for every few years.
    private const double Latest = 200;

    private readonly ConcurrentDictionary<(int Number, double Step), Lazy<Calibration>> moved = [];

    /// <param name="numbers">The market.</param>
    /// <param name="fitted">Its assets' smiles, if other markets of the same date and rates have fitted them.</param>
    public Calibration(MarketNumbers numbers, AssetSmile?[]? fitted = null)
        : this(numbers, numbers.Carry, fitted)
    {
    }

    private Calibration(MarketNumbers numbers, Carry carry, AssetSmile?[]? near)
    {
        (Numbers, Carry) = (numbers, carry);
        Smiles = [.. carry.Assets.Select((places, asset) =>
            places.Flat >= 0 ? null : new AssetSmile(numbers, carry, asset, near?[asset]))];
    }

    public MarketNumbers Numbers { get; }

    /// <summary>The numbers' values, which may have been moved from those of the market.</summary>
    public Carry Carry { get; }

    /// <summary>Null for an asset with one volatility.</summary>
    public AssetSmile?[] Smiles { get; }

    public MarketFit Report => field ??= FitReport.Of(Numbers, Smiles);

    /// <summary>Returns the days before a time on which some asset's period ends.</summary>
    public int[] Stops(double time)
    {
        Require.That(time <= Latest, time, "The last of the Dates", $"at most {Latest} years from today");
        IEnumerable<Period> periods = Smiles.SelectMany(smile => smile?.Fit.Until(time)[..^1] ?? []);
        return [.. periods.Select(period => period.EndDay).Distinct().Order()];
    }

    /// <inheritdoc cref="IMarket.Breaks"/>
    public double[] Breaks(double last) =>
        [.. Stops(last).Select(day => Clock.Years(day)).Union(Numbers.ExDates.Where(time => time <= last)).Order()];

    /// <summary>Returns the number of normals: one for each asset, on each future date and each stop.</summary>
    public int Dimension(ReadOnlySpan<double> dates) => checked(Smiles.Length
        * Stops(dates[^1]).Select(day => Clock.Years(day)).Union(dates.ToArray()).Count(time => time > 0));

    /// <summary>Returns the market with one number moved, and fitted again.</summary>
    public Calibration Moved(int number, double step)
    {
        if (moved.Count > MostMovesKept)
        {
            moved.Clear();
        }

        return moved.GetOrAdd((number, step), _ => new(() =>
        {
            double[] values = [.. Carry.Numbers];
            values[number] += step;
            return new Calibration(Numbers, Carry with { Numbers = values }, Smiles);
        })).Value;
    }
}
