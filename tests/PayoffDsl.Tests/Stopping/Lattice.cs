using System.Runtime.CompilerServices;

namespace PayoffDsl.Tests.Stopping;

/// <summary>Prices on one lognormal share by working back over a fine grid, with nothing from the library.</summary>
internal sealed record Lattice(double Spot, double Rate, double Yield, double Volatility)
{
    /// <summary>The grid's step, in deviations of the shortest period.</summary>
    public double Step { get; init; } = 0.04;

    /// <summary>What the dividends up to a time have multiplied the price by.</summary>
    public Func<double, double> Kept { get; init; } = _ => 1;

    public double Bermudan(double strike, double[] dates, int sign) =>
        Price(dates, (_, spot, going) => Math.Max(going, sign * (spot - strike)));

    /// <summary>The limit of ever more dates, from three numbers of them.</summary>
    public double American(double strike, double expiry, int sign)
    {
        double On(int dates) => (this with { Step = 0.2 }).Bermudan(strike, ExerciseCases.Dates(expiry, dates), sign);
        return ((8 * On(512)) - (6 * On(256)) + On(128)) / 3;
    }

    /// <param name="dates">In years, all after today.</param>
    /// <param name="value">Given a date's number, its spot and what going on is worth then, returns the value.</param>
    public double Price(double[] dates, Func<int, double, double, double> value)
    {
        double[] periods = [.. dates.Zip(dates.Prepend(0), (end, start) => end - start)];
        double gap = Step * Volatility * Math.Sqrt(periods.Min());
        int half = (int)(7 * Volatility * Math.Sqrt(dates[^1]) / gap);
        double[] going = new double[(2 * half) + 1];
        for (int date = dates.Length - 1; date >= 0; date--)
        {
            double median =
                Spot * Kept(dates[date]) * Math.Exp((Rate - Yield - (Volatility * Volatility / 2)) * dates[date]);
            double[] values =
                [.. going.Select((rest, node) => value(date, median * Math.Exp((node - half) * gap), rest))];
            going = Back(values, Volatility * Math.Sqrt(periods[date]) / gap, Math.Exp(-Rate * periods[date]));
        }

        return going[half];
    }

    private static double[] Back(double[] values, double deviation, double discount)
    {
        int reach = (int)(7 * deviation);
        double[] weights =
            [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(i => Math.Exp(-i * i / (2 * deviation * deviation)))];
        double[] padded = [.. Enumerable.Repeat(values[0], reach), .. values, .. Enumerable.Repeat(values[^1], reach)];
        double factor = discount / weights.Sum();
        double[] means = new double[values.Length];
        for (int node = 0; node < means.Length; node++)
        {
            means[node] = factor * Dot(weights, padded.AsSpan(node));
        }

        return means;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }
}
