namespace PayoffDsl;

// After Andersen's quadratic-exponential scheme ("Simple and efficient simulation of the Heston stochastic volatility
// model", 2008). docs/models.md lists the changes, which make it continuous and let it run with no volatility of variance.
public sealed partial class Heston
{
    // The next variance is quadratic in a normal up to the first of these dispersions, and exponential from the second.
    private const double BlendStart = 1, BlendEnd = 1.5;

    // Keeps a variance that has been absorbed at zero from dividing by zero.
    private const double Trickle = 1e-60;

    // A period that is longer than a whole number of steps by less than this share of one takes no more.
    private const double StepSlack = 0.1;

    /// <summary>Returns the number of normals: one for each time step, and one for each date later than the one before.</summary>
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

        return dimension <= Limits.Dimension
            ? (int)dimension
            : throw new ArgumentException(
                $"stepsPerYear is {StepsPerYear} and the last date is {Require.Show(time)}, which takes " +
                $"{Require.Show(dimension)} normals. The limit is {Limits.Dimension}. Take fewer steps, and give dates in years.",
                nameof(dates));
    }

    /// <inheritdoc/>
    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        scenario.SetInitialSpot(0, Spot);
        double time = 0, variance = Variance, noise = 0;
        int used = 0;
        for (int date = 0; date < dates.Length; date++)
        {
            double integral = 0;
            if (dates[date] > time)
            {
                int steps = (int)Steps(dates[date] - time, dates[^1]);
                (variance, integral, double driver) = Advance(variance, time, dates[date] - time, z.Slice(used, steps));

                // Given the variance's path, the rest of the price's noise over the whole period is one normal.
                double independent = Math.Sqrt(1 - Correlation * Correlation) * Math.Sqrt(integral) * z[used + steps];
                noise += Correlation * driver + independent - 0.5 * integral;
                used += steps + 1;
            }

            time = dates[date];
            scenario.SetSpot(date, 0, Spot * Math.Exp((Rate - Dividend) * time) * Math.Exp(noise));
            scenario.SetVariance(date, 0, integral);
            scenario.SetDiscount(date, Math.Exp(-Rate * time));
        }
    }

    /// <summary>Returns the integral of <c>exp(-MeanReversion t)</c> from zero to a time.</summary>
    private double Decayed(double time)
    {
        double x = MeanReversion * time;
        return time * (x < 1e-3 ? 1 - x / 2 * (1 - x / 3 * (1 - x / 4)) : (1 - Math.Exp(-x)) / x);
    }

    private double Steps(double period, double lastDate) =>
        Math.Max(1, Math.Ceiling(period * Math.Max(StepsPerYear, fewestSteps / lastDate) - StepSlack));

    /// <summary>Steps through a period. Returns the last variance, the integral of V dt, and that of sqrt(V) dB.</summary>
    private (double Variance, double Integral, double Driver) Advance(
        double first, double start, double period, ReadOnlySpan<double> z)
    {
        double step = period / z.Length, decay = Math.Exp(-MeanReversion * step), decayed = Decayed(step);
        double inflow = LongRunVariance * MeanReversion * decayed + Trickle;
        double variance = first, sum = 0, shocks = 0;
        for (int i = 0; i < z.Length; i++)
        {
            double mean = inflow + decay * variance;
            (variance, double shock) = NextVariance(mean, decayed * (mean - 0.5 * inflow), z[i]);
            sum += variance;
            shocks += shock;
        }

        // The trapezium rule, with the weights that make its mean exact.
        double weight = decayed / (1 + decay);
        double integral = LongRunVariance * Math.Max(0, period - 2 * weight * z.Length) + weight * (first - variance + 2 * sum);

        // The shocks are scaled so that their sum has the variance that the driver should: the integral's mean.
        double excess = (Variance - LongRunVariance) * Math.Exp(-MeanReversion * start) * Decayed(period);
        double wanted = LongRunVariance * period + excess;
        double found = decayed * z.Length * (LongRunVariance - 0.5 * inflow) + decay * excess;
        return (variance, integral, (wanted > 0 && found > 0 ? Math.Sqrt(wanted / found) : 1) * shocks);
    }

    /// <summary>Draws a variance that is not negative, and returns it with its shock.</summary>
    /// <param name="mean">Its mean.</param>
    /// <param name="spread">The variance of the shock, which is its distance from the mean over <see cref="VolOfVariance"/>.</param>
    /// <param name="z">A normal.</param>
    private (double Variance, double Shock) NextVariance(double mean, double spread, double z)
    {
        double inverse = 1 / mean, ratio = VolOfVariance * spread * inverse, dispersion = VolOfVariance * inverse * ratio;
        double shock = 0;
        if (dispersion < BlendEnd)
        {
            // This curvature gives the right skew, and keeps the parabola above zero for dispersions up to 1.65.
            double curvature = ratio * (0.25 + 0.0625 * dispersion);
            shock = Math.Sqrt(spread - 2 * curvature * curvature) * z + curvature * (z * z - 1);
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
