using PayoffDsl.Markets.Numbers;
using PayoffDsl.Markets.Smiles;
using PayoffDsl.Models;

namespace PayoffDsl.Markets.Paths;

/// <summary>
/// A market's paths on a contract's dates, in the language. A price is its forward times a martingale, which is a known
/// function of a Brownian motion. So each date takes one exact step, as does each end of a smile's period.
/// </summary>
/// <param name="Carry">The market's numbers.</param>
/// <param name="Correlations">Where its correlations start.</param>
/// <param name="Fixings">By date and asset, for the dates up to today. Zero stands for the spot.</param>
/// <param name="Stops">The days before the last date on which some asset's period ends.</param>
/// <param name="Smiles">The periods.</param>
internal sealed record Simulation(Carry Carry, int Correlations, double[] Fixings, int[] Stops, SmileTables Smiles)
{
    public int Assets => Carry.Assets.Length;

    /// <summary>The number of dates up to today.</summary>
    private int Settled => Fixings.Length / Assets;

    /// <param name="dates">The contract's.</param>
    /// <param name="z">By step, and then by asset.</param>
    /// <param name="scenario">Where to write.</param>
    /// <param name="hasSmiles">A constant, so that the code for a market with none is short.</param>
    public void Run(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario, bool hasSmiles)
    {
        Span<double> lower = stackalloc double[Cholesky.RowStart(Assets)];
        for (int row = 0; row < Assets; row++)
        {
            for (int column = 0; column < row; column++)
            {
                lower[Cholesky.RowStart(row) + column] =
                    Carry.Numbers[Correlations + Cholesky.RowStart(row - 1) + column];
            }
        }

        Cholesky.Factor(lower, Assets);
        WriteWhatIsKnown(dates, scenario);
        int steps = dates.Length - Settled + Stops.Length;
        if (hasSmiles)
        {
            double[] knots = new double[Smiles.Slopes.Length], levels = new double[Smiles.Slopes.Length];
            Smiles.Join(knots, levels);
            for (int asset = 0; asset < Assets; asset++)
            {
                Walk(asset, steps, dates, lower, knots, levels, z, scenario, Carry.Assets[asset].Flat < 0);
            }

            return;
        }

        for (int asset = 0; asset < Assets; asset++)
        {
            Walk(asset, steps, dates, lower, [], [], z, scenario, hasSmile: false);
        }

        if (scenario.WantsShocks())
        {
            WriteShocks(dates, lower, z, scenario);
        }
    }

    private void WriteWhatIsKnown(ReadOnlySpan<double> dates, ScenarioWriter scenario)
    {
        for (int date = 0; date < dates.Length; date++)
        {
            scenario.SetDiscount(date, date >= Settled ? Carry.Discount(dates[date]) : dates[date] < 0 ? 0 : 1);
        }

        for (int asset = 0; asset < Assets; asset++)
        {
            double spot = Carry.Numbers[Carry.Assets[asset].Spot];
            scenario.SetInitialSpot(asset, spot);
            for (int date = 0; date < Settled; date++)
            {
                scenario.SetSpot(date, asset, Fixings[date * Assets + asset] is > 0 and var fixing ? fixing : spot);
                scenario.SetVariance(date, asset, 0);
            }
        }
    }

    private void Walk(
        int asset,
        int steps,
        ReadOnlySpan<double> dates,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> knots,
        ReadOnlySpan<double> levels,
        ReadOnlySpan<double> z,
        ScenarioWriter scenario,
        bool hasSmile)
    {
        int date = Settled, stop = 0, used = 0;
        int dividend = Carry.Assets[asset].Dividends, period = Smiles.FirstPeriods[asset];
        double time = Carry.Today, seen = time, left = Carry.Numbers[Carry.Assets[asset].Spot], variance = 0;
        double flat = hasSmile ? 0 : Carry.Numbers[Carry.Assets[asset].Flat];
        (double w, double volatility) = hasSmile ? Smiles.Start(period, knots, levels, 0, time) : (0, flat);
        for (int step = 0; step < steps; step++)
        {
            bool isStop = stop < Stops.Length && Clock.Years(Stops[stop]) < dates[date];
            double end = isStop ? Clock.Years(Stops[stop]) : dates[date];
            if (end > time)
            {
                double mixed = 0;
                for (int other = 0, row = Cholesky.RowStart(asset); other <= asset; other++)
                {
                    mixed += lower[row + other] * z[used + other];
                }

                w += Carry.Drift(asset) * (end - time) + Math.Sqrt(end - time) * mixed;
                used += Assets;
            }

            time = end;
            if (!isStop)
            {
                (left, dividend) = Carry.PayDividends(asset, left, dividend, time);
                double forward = left * Carry.Growth(asset, time);
                if (hasSmile)
                {
                    (double price, double reached) = Smiles.At(period, knots, levels, w, time);
                    scenario.SetSpot(date, asset, forward * price);
                    scenario.SetVariance(date, asset, variance + volatility * reached * (time - seen));
                    (volatility, variance) = (reached, 0);
                }
                else
                {
                    double median = forward * Math.Exp(-0.5 * flat * flat * (time - Carry.Today));
                    scenario.SetSpot(date, asset, median * Math.Exp(flat * w));
                    scenario.SetVariance(date, asset, flat * flat * (time - seen));
                }

                seen = time;
            }
            else if (hasSmile && Smiles.Periods[period].EndDay == Stops[stop])
            {
                (double log, double reached) = Smiles.AtEnd(period++, knots, levels, w);
                (variance, seen) = (variance + volatility * reached * (time - seen), time);
                (w, volatility) = Smiles.Start(period, knots, levels, log, time);
            }

            (date, stop) = isStop ? (date, stop + 1) : (date + 1, stop);
        }
    }

    /// <summary>Writes, for each date, the part of its normals that raises every asset alike.</summary>
    private void WriteShocks(
        ReadOnlySpan<double> dates, ReadOnlySpan<double> lower, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        Span<double> direction = stackalloc double[Assets], raised = stackalloc double[Assets];
        double toUnit = Cholesky.RaiseAll(lower, direction, raised), time = Carry.Today;
        for (int date = Settled, used = 0; date < dates.Length; date++)
        {
            if (dates[date] > time)
            {
                double shock = 0;
                for (int asset = 0; asset < Assets; asset++)
                {
                    double deviation = Carry.Numbers[Carry.Assets[asset].Flat] * Math.Sqrt(dates[date] - time);
                    scenario.SetLoading(date, asset, deviation * raised[asset] * toUnit);
                    shock += direction[asset] * toUnit * z[used + asset];
                }

                scenario.SetShock(date, shock);
                used += Assets;
            }

            time = dates[date];
        }
    }
}
