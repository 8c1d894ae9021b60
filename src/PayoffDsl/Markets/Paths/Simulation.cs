using PayoffDsl.Markets.Numbers;
using PayoffDsl.Markets.Smiles;
using PayoffDsl.Models;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Markets.Paths;

/// <summary>
/// A market's paths under smiles, in the language. A price is its forward times a martingale, which is a known function
/// of a Brownian motion. So each date takes one exact step, as does each end of a smile's period.
/// </summary>
/// <param name="Timeline">What the paths share.</param>
/// <param name="Stops">The days before the last date on which some asset's period ends.</param>
/// <param name="Smiles">The periods.</param>
/// <param name="Endings">What the paths survive, if they are asked to.</param>
internal sealed record Simulation(Timeline Timeline, int[] Stops, SmileTables Smiles, EndingTable Endings)
{
    // An asset that cannot move is as far from a level as if it had this volatility.
    private const double LeastVolatility = 1e-9;

    private Carry Carry => Timeline.Carry;

    private int Assets => Timeline.Assets;

    /// <param name="dates">The contract's.</param>
    /// <param name="z">By step, and then by asset.</param>
    /// <param name="scenario">Where to write.</param>
    /// <param name="survives">A constant, so that the code for plain paths is short.</param>
    public void Run(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario, bool survives)
    {
        int assets = Assets, steps = dates.Length - Timeline.Settled + Stops.Length;
        Span<double> lower = stackalloc double[Cholesky.RowStart(assets)];
        Span<double> direction = stackalloc double[assets], raised = stackalloc double[assets];
        double[] knots = new double[Smiles.Slopes.Length], levels = new double[Smiles.Slopes.Length];
        Timeline.FactorCorrelations(lower);
        Timeline.WriteWhatIsKnown(dates, scenario);
        Smiles.Join(knots, levels);
        double[] forwards = Forwards(dates);
        double[] reached = survives ? MotionsAtLevels(dates, forwards, knots, levels) : [];
        double toUnit = survives ? Cholesky.RaiseAll(lower, direction, raised) : 0;

        Span<double> w = stackalloc double[assets], volatilities = stackalloc double[assets];
        Span<double> variances = stackalloc double[assets], seen = stackalloc double[assets];
        Span<int> periods = stackalloc int[assets];
        for (int asset = 0; asset < assets; asset++)
        {
            (periods[asset], seen[asset]) = (Smiles.FirstPeriods[asset], Carry.Today);
            (w[asset], volatilities[asset]) = Carry.Assets[asset].Flat is >= 0 and var flat
                ? (0, Carry.Numbers[flat])
                : Smiles.Start(Smiles.FirstPeriods[asset], knots, levels, 0, Carry.Today);
        }

        var course = new Course(Weight: 1, Added: 0, HasLeft: false);
        double time = Carry.Today;
        for (int step = 0, date = Timeline.Settled, stop = 0, used = 0; step < steps; step++)
        {
            bool isStop = stop < Stops.Length && Clock.Years(Stops[stop]) < dates[date];
            double end = isStop ? Clock.Years(Stops[stop]) : dates[date];
            if (end > time)
            {
                double shock = 0, loading = Math.Sqrt(end - time) * toUnit;
                for (int asset = 0; asset < assets; asset++)
                {
                    w[asset] += Timeline.Rise(asset, end - time, lower, z, used);
                    shock += survives ? direction[asset] * toUnit * z[used + asset] : 0;
                }

                if (survives && !isStop && Endings.FirstRows[date + 1] > Endings.FirstRows[date])
                {
                    course = course.Past(Endings, date, reached, (shock, loading, z[^1]), raised, w);
                }

                used += assets;
            }

            for (int asset = 0; asset < assets; asset++)
            {
                int period = periods[asset], flat = Carry.Assets[asset].Flat;
                if (!isStop)
                {
                    (double price, double volatility) = flat < 0
                        ? Smiles.At(period, knots, levels, w[asset], end)
                        : (Lognormal(Carry.Numbers[flat], w[asset], end), Carry.Numbers[flat]);
                    scenario.SetSpot(date, asset, forwards[date * assets + asset] * price);
                    double variance = variances[asset] + volatilities[asset] * volatility * (end - seen[asset]);
                    scenario.SetVariance(date, asset, variance);
                    (volatilities[asset], variances[asset], seen[asset]) = (volatility, 0, end);
                }
                else if (flat < 0 && Smiles.Periods[period].EndDay == Stops[stop])
                {
                    (double log, double volatility) = Smiles.AtEnd(period, knots, levels, w[asset]);
                    variances[asset] += volatilities[asset] * volatility * (end - seen[asset]);
                    (periods[asset], seen[asset]) = (period + 1, end);
                    (w[asset], volatilities[asset]) = Smiles.Start(period + 1, knots, levels, log, end);
                }
            }

            time = end;
            (date, stop) = isStop ? (date, stop + 1) : (date + 1, stop);
        }

        if (survives)
        {
            bool counts = course.HasLeft || double.IsPositiveInfinity(z[^1]);
            scenario.SetWeighting(counts ? course.Weight : 0, counts ? course.Added : 0);
        }
    }

    private double Lognormal(double volatility, double w, double time) =>
        Math.Exp(volatility * (w - 0.5 * volatility * (time - Carry.Today)));

    /// <summary>By date, then by asset.</summary>
    private double[] Forwards(ReadOnlySpan<double> dates)
    {
        double[] forwards = new double[dates.Length * Assets];
        for (int asset = 0; asset < Assets; asset++)
        {
            double left = Carry.Numbers[Carry.Assets[asset].Spot];
            for (int date = Timeline.Settled, dividend = Carry.Assets[asset].Dividends; date < dates.Length; date++)
            {
                (left, dividend) = Carry.PayDividends(asset, left, dividend, dates[date]);
                forwards[date * Assets + asset] = left * Carry.Growth(asset, dates[date]);
            }
        }

        return forwards;
    }

    /// <summary>Returns the motion at which each of the endings' levels is reached.</summary>
    private double[] MotionsAtLevels(
        ReadOnlySpan<double> dates,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> knots,
        ReadOnlySpan<double> levels)
    {
        double[] motions = new double[Endings.Cells.Length];
        for (int level = 0; level < motions.Length; level++)
        {
            int cell = Endings.Cells[level], asset = cell % Assets, flat = Carry.Assets[asset].Flat;
            if (cell / Assets >= Timeline.Settled)
            {
                double log = Endings.LogLevels[level] - Math.Log(forwards[cell]), time = dates[cell / Assets];
                double volatility = flat < 0 ? 0 : Math.Max(Carry.Numbers[flat], LeastVolatility);
                motions[level] = flat < 0
                    ? Smiles.MotionAt(asset, knots, levels, log, time)
                    : log / volatility + 0.5 * volatility * (time - Carry.Today);
            }
        }

        return motions;
    }
}
