namespace PayoffDsl.Contracts;

/// <summary>Pieces that several contracts share. The generator inlines and differentiates them.</summary>
internal static class Terms
{
    public const int DefaultSteps = 50;

    // A skew is not followed to where the variance would vanish.
    private const double LeastShareOfVariance = 0.25;

    /// <summary>Returns the sign of the price less the barrier, while the barrier is untouched.</summary>
    public static int Side(this BarrierKind kind) => kind is BarrierKind.DownAndOut or BarrierKind.DownAndIn ? 1 : -1;

    public static bool KnocksOut(this BarrierKind kind) => kind is BarrierKind.DownAndOut or BarrierKind.UpAndOut;

    /// <summary>Returns the start of the first period: today, or the first date if that is past.</summary>
    public static double Start(double[] dates) => Math.Min(0, dates[0]);

    /// <summary>Returns the ends of equal steps to an expiry, and some more. If it is past, so are they all.</summary>
    /// <param name="expiry">The last.</param>
    /// <param name="steps">The number of equal steps.</param>
    /// <param name="breaks">Earlier times, in order, as <see cref="Breaks"/> counts them.</param>
    /// <param name="start">Where the first step starts.</param>
    public static double[] EqualSteps(double expiry, int steps, int[] breaks, double start = 0)
    {
        double[] dates = new double[steps + breaks.Length];
        for (int date = 0, step = 0, next = 0; date < dates.Length; date++)
        {
            double end = expiry < 0 ? expiry : expiry * ((step + 1.0) / steps) + start * (1 - (step + 1.0) / steps);
            bool isBreak = next < breaks.Length && Breaks.Time(breaks[next]) < end;
            dates[date] = isBreak ? Breaks.Time(breaks[next]) : end;
            (step, next) = isBreak ? (step, next + 1) : (step + 1, next);
        }

        return dates;
    }

    /// <summary>Returns today's value of what a call or a put pays on a date.</summary>
    public static double Option(this Scenario s, int date, double strike, OptionType type) =>
        s.Discount(date) * Math.Max(0, (int)type * (s.Spot(date) - strike));

    /// <summary>Returns the value of a call or a put that its holder may exercise on any of some dates.</summary>
    public static double Exercisable(this Scenario s, int dates, double strike, OptionType type, WrittenOn on)
    {
        for (int date = 0; date < dates; date++)
        {
            double price = s.Spot(date);
            for (int asset = 1; asset < s.Assets; asset++)
            {
                double other = s.Spot(date, asset);
                price = on == WrittenOn.Best ? Math.Max(price, other) : Math.Min(price, other);
            }

            double proceeds = s.Discount(date) * Math.Max(0, (int)type * (price - strike));
            if (s.HolderExercises(date, proceeds))
            {
                return proceeds;
            }
        }

        return 0;
    }

    /// <summary>Returns the variance that a bridge meets on its way to a level.</summary>
    /// <param name="s">The scenario.</param>
    /// <param name="step">The bridge.</param>
    /// <param name="distance">The level's logarithm, less the mean of the bridge's two ends.</param>
    /// <remarks>
    /// Under a skew the volatility changes on the way. Its mean between there and here is exact for a variance that is
    /// linear in the log price, and removes the leading bias of the step.
    /// </remarks>
    public static double VarianceTowards(this Scenario s, int step, double distance)
    {
        double here = s.Variance(step), skew = s.Skew(step, 0);
        if (skew == 0)
        {
            return here;
        }

        double there = Math.Max(LeastShareOfVariance * here, here + skew * distance);
        return 0.25 * (here + there) + 0.5 * Math.Sqrt(here * there);
    }

    /// <summary>Returns the ratio of a price to its initial level, which by default is today's price.</summary>
    public static double Performance(this Scenario s, int date, int asset, double[]? initialLevels) =>
        s.Spot(date, asset) / (initialLevels is null ? s.InitialSpot(asset) : initialLevels[asset]);

    /// <summary>Returns the lowest of the assets' performances.</summary>
    public static double WorstPerformance(this Scenario s, int date, double[]? initialLevels)
    {
        double worst = double.PositiveInfinity;
        for (int asset = 0; asset < s.Assets; asset++)
        {
            worst = Math.Min(worst, s.Performance(date, asset, initialLevels));
        }

        return worst;
    }

    /// <summary>Returns an asset's price on the date before this one, or at the <see cref="Start"/>.</summary>
    public static double SpotBefore(this Scenario s, double[] dates, int date, int asset = 0) =>
        date == 0 && dates[0] > 0 ? s.InitialSpot(asset) : s.Spot(Math.Max(0, date - 1), asset);

    /// <summary>Returns the mean of the past fixings and of the prices on the first dates.</summary>
    public static double Average(this Scenario s, int fixings, ReadOnlySpan<double> past, Averaging averaging)
    {
        bool isGeometric = averaging == Averaging.Geometric;
        double sum = 0;
        foreach (double fixing in past)
        {
            sum += isGeometric ? Math.Log(fixing) : fixing;
        }

        for (int date = 0; date < fixings; date++)
        {
            sum += isGeometric ? Math.Log(s.Spot(date)) : s.Spot(date);
        }

        double mean = sum * (1.0 / (past.Length + fixings));
        return isGeometric ? Math.Exp(mean) : mean;
    }

    /// <summary>Returns the sum, from the start, of the products of two assets' log returns, per year.</summary>
    public static double RealisedCovariance(this Scenario s, double[] dates, int first, int second)
    {
        double sum = 0;
        for (int date = 0; date < dates.Length; date++)
        {
            double move = Math.Log(s.Spot(date, first) / s.SpotBefore(dates, date, first));
            sum += move * (first == second ? move : Math.Log(s.Spot(date, second) / s.SpotBefore(dates, date, second)));
        }

        return sum / (dates[^1] - Start(dates));
    }
}
