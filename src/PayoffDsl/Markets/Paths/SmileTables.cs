using PayoffDsl.Markets.Smiles;

namespace PayoffDsl.Markets.Paths;

/// <summary>Where an expiry's pieces are.</summary>
internal readonly record struct PieceRange(int First, int Count);

/// <summary>
/// A period: its last day, its pieces, and the first log price and the spacing of its table of guesses.
/// </summary>
internal readonly record struct PeriodRow(int EndDay, int First, int Count, double Lowest, double Spacing);

/// <summary>All assets' periods up to a contract's last date, in rows that the compiled code can read.</summary>
/// <param name="Slopes">By asset, expiry and piece.</param>
/// <param name="Strikes">The same.</param>
/// <param name="Forwards">The log forwards, by asset and expiry.</param>
/// <param name="Expiries">The same.</param>
/// <param name="Periods">By asset and period.</param>
/// <param name="FirstPeriods">Each asset's.</param>
/// <param name="Guesses">Each period's table.</param>
internal sealed record SmileTables(
    double[] Slopes,
    double[] Strikes,
    double[] Forwards,
    PieceRange[] Expiries,
    PeriodRow[] Periods,
    int[] FirstPeriods,
    int[] Guesses)
{
    /// <param name="assets">Each asset's periods, or none.</param>
    public static SmileTables Of(Period[][] assets)
    {
        List<double> slopes = [], strikes = [], forwards = [];
        List<PieceRange> expiries = [];
        List<PeriodRow> periods = [];
        List<int> firstPeriods = [], guesses = [];
        foreach (Period[] own in assets)
        {
            firstPeriods.Add(periods.Count);
            foreach (Period period in own)
            {
                if (period.HasOwnMap)
                {
                    expiries.Add(new(slopes.Count, period.Slopes.Length));
                    slopes.AddRange(period.Slopes);
                    strikes.AddRange(period.Expiry.Strikes);
                    forwards.Add(period.Forward);
                }

                (double lowest, double spacing, int[] motions) = period.Guesses;
                periods.Add(new(period.EndDay, expiries[^1].First, expiries[^1].Count, lowest, spacing));
                guesses.AddRange(motions);
            }
        }

        return new(
            [.. slopes], [.. strikes], [.. forwards], [.. expiries], [.. periods], [.. firstPeriods], [.. guesses]);
    }

    public void Join(Span<double> knots, Span<double> levels)
    {
        for (int expiry = 0; expiry < Expiries.Length; expiry++)
        {
            (int first, int count) = (Expiries[expiry].First, Expiries[expiry].Count);
            PriceMap.Join(
                Slopes.AsSpan(first, count),
                Strikes.AsSpan(first, count),
                Forwards[expiry],
                knots.Slice(first, count),
                levels.Slice(first, count));
        }
    }

    /// <summary>Returns the price over its forward, and its volatility.</summary>
    public (double Price, double Volatility) At(
        int period, ReadOnlySpan<double> knots, ReadOnlySpan<double> levels, double w, double time)
    {
        double left = Clock.Years(Periods[period].EndDay) - time;
        if (left > 0)
        {
            return PriceMap.Before(Own(period, Slopes), Own(period, knots), Own(period, levels), w, Math.Sqrt(left));
        }

        (double log, double volatility) = AtEnd(period, knots, levels, w);
        return (Math.Exp(log), volatility);
    }

    public (double Log, double Volatility) AtEnd(
        int period, ReadOnlySpan<double> knots, ReadOnlySpan<double> levels, double w) =>
        PriceMap.AtEnd(Own(period, Slopes), Own(period, knots), Own(period, levels), w);

    /// <summary>Returns the motion with which a period starts from a log price, and the volatility there.</summary>
    public (double W, double Volatility) Start(
        int period, ReadOnlySpan<double> knots, ReadOnlySpan<double> levels, double log, double time)
    {
        double root = Math.Sqrt(Clock.Years(Periods[period].EndDay) - time);
        return PriceMap.Invert(
            Own(period, Slopes), Own(period, knots), Own(period, levels), log, root, Guess(period, log));
    }

    /// <summary>Returns, to rounding, the motion at which an asset has a log price at a time.</summary>
    public double MotionAt(int asset, ReadOnlySpan<double> knots, ReadOnlySpan<double> levels, double log, double time)
    {
        int period = FirstPeriods[asset];
        while (Clock.Years(Periods[period].EndDay) < time)
        {
            period++;
        }

        double w = PriceMap.InvertAtEnd(Own(period, Slopes), Own(period, knots), Own(period, levels), log);
        double left = Clock.Years(Periods[period].EndDay) - time;
        for (int round = 0; round < (left > 0 ? 2 : 0); round++)
        {
            w = PriceMap.Invert(
                Own(period, Slopes), Own(period, knots), Own(period, levels), log, Math.Sqrt(left), w).W;
        }

        return w;
    }

    private ReadOnlySpan<double> Own(int period, ReadOnlySpan<double> all) =>
        all.Slice(Periods[period].First, Periods[period].Count);

    /// <summary>Interpolates between three entries, so that one of Newton's steps is nearly always enough.</summary>
    private double Guess(int period, double log)
    {
        double place =
            Math.Clamp((log - Periods[period].Lowest) / Periods[period].Spacing, 0.5, Period.TableSize - 2.0);
        int nearest = Math.Max(1, (int)(place + 0.5)), entry = period * Period.TableSize + nearest;
        double before = Guesses[entry - 1], here = Guesses[entry], after = Guesses[entry + 1], share = place - nearest;
        return (here + 0.5 * share * (after - before + share * (after + before - 2 * here))) * Period.TableUnit;
    }
}
