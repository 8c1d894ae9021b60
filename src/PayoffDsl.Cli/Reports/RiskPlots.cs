using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using PayoffDsl.Markets;

namespace PayoffDsl.Cli;

/// <summary>The risk report's plots. Each axis has one unit.</summary>
internal static class RiskPlots
{
    private const int MostExpiries = 8, MostPeriods = 14;

    /// <summary>Sums the flows by month, quarter or year, whichever is the finest that fits.</summary>
    public static PlotModel? CashFlows(IEnumerable<(int Day, double Value)> flows, DateOnly? today)
    {
        string Period(int day, int months) => today?.AddDays(day) is { } date
            ? months switch
            {
                1 => Invariant($"{date:yyyy-MM}"),
                3 => Invariant($"{date.Year} Q{((date.Month - 1) / 3) + 1}"),
                _ => Invariant($"{date.Year}"),
            }
            : Invariant($"to {Math.Ceiling(day * 12 / Tenor.DaysInYear / months) * months}M");
        int step = ((int[])[1, 3]).FirstOrDefault(
            months => flows.DistinctBy(flow => Period(flow.Day, months)).Count() <= MostPeriods, 12);
        return Plots.Bars(
            [.. flows.GroupBy(flow => Period(flow.Day, step))
                .Select(period => (period.Key, period.Sum(flow => flow.Value)))],
            "Present value");
    }

    /// <summary>The quotes as points, and the model's volatilities at them as lines.</summary>
    public static PlotModel Smile(IReadOnlyList<Quote> quotes, IReadOnlyList<double> fitted)
    {
        PlotModel plot = Plot.Create(
            Plot.Axis<LinearAxis>(AxisPosition.Bottom, "Strike", 0.04),
            Plot.Axis<LinearAxis>(AxisPosition.Left, "Implied volatility (%)", 0.08));
        var expiries = quotes.Zip(fitted).GroupBy(each => each.First.Expiry).OrderBy(each => each.Key).ToList();
        int stride = (expiries.Count + MostExpiries - 1) / MostExpiries;
        foreach ((var expiry, OxyColor colour) in expiries.Where((_, place) => place % stride == 0).Zip(Plot.Palette))
        {
            var line = new LineSeries { Title = WrittenDate.Show(expiry.Key), Color = colour, StrokeThickness = 1.5 };
            var points = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 3, MarkerFill = colour };
            foreach ((Quote quote, double model) in expiry.OrderBy(each => each.First.Strike))
            {
                line.Points.Add(model > 0 ? new(quote.Strike, 100 * model) : DataPoint.Undefined);
                points.Points.Add(new(quote.Strike, 100 * quote.Volatility));
            }

            plot.Series.Add(line);
            plot.Series.Add(points);
        }

        return plot;
    }
}
