using PayoffDsl.Markets.Numbers;
using PayoffDsl.Models;

namespace PayoffDsl.Markets.Paths;

/// <summary>The paths of a market in which every asset has one volatility. Draws are by date, then by asset.</summary>
[Model]
internal sealed partial record FlatPaths(Timeline Timeline, int Normals)
{
    public int Assets => Timeline.Assets;

    public int Dimension(ReadOnlySpan<double> dates) => Normals;

    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        Span<double> lower = stackalloc double[Cholesky.RowStart(Assets)];
        Timeline.FactorCorrelations(lower);
        Timeline.WriteWhatIsKnown(dates, scenario);
        Carry carry = Timeline.Carry;
        int settled = Timeline.Settled;
        for (int asset = 0; asset < Assets; asset++)
        {
            double time = carry.Today, left = carry.Numbers[carry.Assets[asset].Spot], w = 0;
            double volatility = carry.Numbers[carry.Assets[asset].Flat], variance = volatility * volatility;
            for (int date = settled, used = 0, dividend = carry.Assets[asset].Dividends; date < dates.Length; date++)
            {
                double period = dates[date] - time;
                if (period > 0)
                {
                    w += Timeline.Rise(asset, period, lower, z, used);
                    used += Assets;
                }

                time = dates[date];
                (left, dividend) = carry.PayDividends(asset, left, dividend, time);
                double median = left * carry.Growth(asset, time) * Math.Exp(-0.5 * variance * (time - carry.Today));
                scenario.SetSpot(date, asset, median * Math.Exp(volatility * w));
                scenario.SetVariance(date, asset, variance * period);
            }
        }

        if (scenario.WantsShocks())
        {
            WriteShocks(dates, lower, z, scenario);
        }
    }

    /// <summary>Writes, for each date, the part of its normals that raises every asset alike.</summary>
    private void WriteShocks(
        ReadOnlySpan<double> dates, ReadOnlySpan<double> lower, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        Span<double> direction = stackalloc double[Assets], raised = stackalloc double[Assets];
        Carry carry = Timeline.Carry;
        double toUnit = Cholesky.RaiseAll(lower, direction, raised), time = carry.Today;
        for (int date = Timeline.Settled, used = 0; date < dates.Length; date++)
        {
            if (dates[date] > time)
            {
                double shock = 0;
                for (int asset = 0; asset < Assets; asset++)
                {
                    double deviation = carry.Numbers[carry.Assets[asset].Flat] * Math.Sqrt(dates[date] - time);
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
