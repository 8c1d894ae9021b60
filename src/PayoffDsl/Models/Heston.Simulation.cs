namespace PayoffDsl;

// After Andersen's quadratic-exponential scheme ("Simple and efficient simulation of the Heston stochastic volatility
// model", 2008). docs/models.md lists the changes, which make it continuous and let it run with no volatility of
// variance.
public sealed partial class Heston
{
    // The next variance is quadratic in a normal up to the first of these dispersions, and exponential from the second.
    private const double BlendStart = 1, BlendEnd = 1.5;

    // Keeps a variance that has been absorbed at zero from dividing by zero.
    private const double Trickle = 1e-60;

    // A period that is longer than a whole number of steps by less than this share of one takes no more.
    private const double StepSlack = 0.1;

    /// <summary>
    /// Returns the number of normals: one for each time step, and one for each date later than the one before.
    /// </summary>
    /// <param name="dates">Years from today, in order. They may include today, and may repeat.</param>
    /// <exception cref="ArgumentException">There would be more normals than a payoff may have.</exception>
    public int Dimension(ReadOnlySpan<double> dates)
    {
        double dimension = 0, time = 0;
        foreach (double date in dates)
        {
            dimension += date > time ? Steps(date - time, dates[^1]) + 1 : 0;
            time = date;
        }

        return dimension <= KernelLimits.Dimension
            ? (int)dimension
            : throw new ArgumentException(
                $"stepsPerYear is {StepsPerYear} and the last date is {Require.Show(time)}, which takes " +
                $"{Require.Show(dimension)} normals. The limit is {KernelLimits.Dimension}. " +
                "Take fewer steps, and give dates in years.",
                nameof(dates));
    }

    /// <inheritdoc/>
    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        scenario.SetInitialSpot(0, Spot);
        int date = Write(dates, 0, 0, 0, 0, scenario), steps = 0, left = -1;
        double time = 0, decay = 0, decayed = 0, inflow = 0;
        double variance = Variance, noise = 0, ends = 0, shocks = 0;

        // A period takes a normal for each step and one to close it. In one flat loop, the backward sweep is fastest.
        for (int i = 0; i < z.Length; i++, left--)
        {
            if (left < 0)
            {
                left = steps = (int)Steps(dates[date] - time, dates[^1]);
                double step = (dates[date] - time) / steps;
                (decay, decayed) = (Math.Exp(-MeanReversion * step), Decayed(step));
                inflow = LongRunVariance * MeanReversion * decayed + Trickle;
            }

            if (left > 0)
            {
                (double next, double shock) = NextVariance(inflow + decay * variance, decayed, inflow, z[i]);
                (variance, ends, shocks) = (next, ends + variance + next, shocks + shock);
            }
            else
            {
                // The trapezium rule, with the weights that make its mean exact.
                double period = dates[date] - time, weight = decayed / (1 + decay);
                double integral = LongRunVariance * Math.Max(0, period - 2 * weight * steps) + weight * ends;

                // The shocks are scaled so that their sum has the right variance, which is the integral's mean.
                double excess = (Variance - LongRunVariance) * Math.Exp(-MeanReversion * time) * Decayed(period);
                double wanted = LongRunVariance * period + excess;
                double found = decayed * steps * (LongRunVariance - 0.5 * inflow) + decay * excess;
                double loading = Correlation * (wanted > 0 && found > 0 ? Math.Sqrt(wanted / found) : 1);

                // Given the variance's path, the rest of the price's noise over the whole period is one normal.
                double independent = Math.Sqrt(1 - Correlation * Correlation) * Math.Sqrt(integral);
                noise += loading * shocks + independent * z[i] - 0.5 * integral;
                if (scenario.WantsShocks())
                {
                    scenario.SetShock(date, z[i]);
                    scenario.SetLoading(date, 0, independent);
                }

                (time, ends, shocks) = (dates[date], 0, 0);
                date = Write(dates, date, time, noise, integral, scenario);
            }
        }
    }

    /// <summary>Writes every date that falls at a time, and returns the first that is later.</summary>
    private int Write(
        ReadOnlySpan<double> dates, int first, double time, double noise, double integral, ScenarioWriter scenario)
    {
        double spot = Spot * Math.Exp((Rate - Dividend) * time) * Math.Exp(noise), discount = Math.Exp(-Rate * time);
        int date = first;
        for (; date < dates.Length && dates[date] == time; date++)
        {
            scenario.SetSpot(date, 0, spot);
            scenario.SetVariance(date, 0, date == first ? integral : 0);
            scenario.SetDiscount(date, discount);
        }

        return date;
    }

    /// <summary>Returns the integral of <c>exp(-MeanReversion t)</c> from zero to a time.</summary>
    private double Decayed(double time)
    {
        double x = MeanReversion * time;
        return time * (x < 1e-3 ? 1 - x / 2 * (1 - x / 3 * (1 - x / 4)) : (1 - Math.Exp(-x)) / x);
    }

    private double Steps(double period, double lastDate) =>
        Math.Max(1, Math.Ceiling(period * Math.Max(StepsPerYear, fewestSteps / lastDate) - StepSlack));

    /// <summary>
    /// Draws a variance with the right mean and spread, and never negative. Its shock is its distance from the mean
    /// over <see cref="VolOfVariance"/>, and its dispersion is its own variance over the square of its mean.
    /// </summary>
    private (double Variance, double Shock) NextVariance(double mean, double decayed, double inflow, double z)
    {
        double inverse = 1 / mean, spread = decayed * mean - 0.5 * decayed * inflow;
        double ratio = VolOfVariance * spread * inverse, dispersion = VolOfVariance * inverse * ratio;
        double shock = 0;
        if (dispersion < BlendEnd)
        {
            // Within 2% of Andersen's curvature, with no square root, and never less, so the parabola stays above zero.
            double curvature = ratio * (0.25 + dispersion * (1.0 / 32 + dispersion * (1.0 / 60)));
            shock = Math.Sqrt(spread - 2 * (curvature * curvature)) * z + curvature * (z * z - 1);
        }

        double variance = mean + VolOfVariance * shock;
        if (dispersion > BlendStart)
        {
            // Zero, or with a chance of 1 / scale an exponential.
            double scale = 0.5 + 0.5 * dispersion, tail = scale * Gaussian.Cdf(-z);
            double exponential = tail < 1 ? -mean * scale * Math.Log(tail) : 0;
            variance = dispersion < BlendEnd
                ? variance + (dispersion - BlendStart) * (1 / (BlendEnd - BlendStart)) * (exponential - variance)
                : exponential;
            shock = (variance - mean) * (1 / VolOfVariance);
        }

        return (variance, shock);
    }
}
