namespace PayoffDsl;

// After Andersen's quadratic-exponential scheme ("Simple and efficient simulation of the Heston stochastic volatility
// model", 2008). docs/models.md lists the changes, which make it continuous and let it run with no volatility of
// variance.
public sealed partial class Heston
{
    // The next variance is quadratic in a normal up to the first of these dispersions, and exponential from the second.
    internal const double BlendStart = 1, BlendEnd = 1.5;

    // Keeps a variance that has been absorbed at zero from dividing by zero.
    internal const double Trickle = 1e-60;

    // The price has a mean only if its exponent falls more slowly than the next variance's tail, and a variance only
    // if it is under half of that. A long step with a positive correlation is held to this share.
    private const double SteepestExponent = 0.45;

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
            dimension += date > time ? rule.In(date - time, dates[^1]) + 1 : 0;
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
        int date = Write(dates, 0, 0, 1, (0, 0), scenario), steps = 0, left = -1;
        double time = 0, decay = 0, decayed = 0, inflow = 0, weight = 0, unseen = 0, exposure = 0;
        double variance = Variance, noise = 0, square = 1, ends = 0;

        // A period takes a normal for each step and one to close it. In one flat loop, the backward sweep is fastest.
        for (int i = 0; i < z.Length; i++, left--)
        {
            if (left < 0)
            {
                double period = dates[date] - time;
                left = steps = rule.In(period, dates[^1]);
                double step = period / steps;
                (decay, decayed) = (Math.Exp(-MeanReversion * step), Decayed(MeanReversion, step));
                (inflow, weight) = (LongRunVariance * MeanReversion * decayed + Trickle, decayed / (1 + decay));

                // The mean of the period's integrated variance, and the variance of the sum of its shocks.
                double excess =
                    (Variance - LongRunVariance) * Math.Exp(-MeanReversion * time) * Decayed(MeanReversion, period);
                double wanted = LongRunVariance * period + excess;
                double found = decayed * steps * (LongRunVariance - 0.5 * inflow) + decay * excess;

                // What a shock says of the price's own noise, what is left of that within the steps, and its drift.
                double loading = Correlation
                    * Math.Min(1 + MeanReversion * weight, wanted > 0 && found > 0 ? Math.Sqrt(wanted / found) : 1);
                loading /= Math.Max(1, loading * VolOfVariance * decayed / SteepestExponent);
                unseen = Math.Max(0, Correlation * Correlation * wanted - loading * loading * found) + Trickle;
                exposure = loading - 0.5 * Correlation * Correlation * VolOfVariance * weight;
            }

            if (left > 0)
            {
                (double next, double exponent, double squared) =
                    Step(decay * variance, decayed, inflow, exposure, z[i]);
                (variance, ends, noise, square) = (next, ends + variance + next, noise + exponent, square * squared);
            }
            else
            {
                // The trapezium rule, with the weights that make its mean exact.
                double period = dates[date] - time;
                double integral = LongRunVariance * Math.Max(0, period - 2 * weight * steps) + weight * ends;

                // Given the variance's path, the rest of the price's noise over the whole period is one normal.
                double rest = (1 - Correlation * Correlation) * integral + unseen, deviation = Math.Sqrt(rest);
                noise += deviation * z[i] - 0.5 * rest;
                if (scenario.WantsShocks())
                {
                    scenario.SetShock(date, z[i]);
                    scenario.SetLoading(date, 0, deviation);
                }

                scenario.SetSkew(date, 0, Correlation * VolOfVariance * period);
                (time, ends) = (dates[date], 0);
                date = Write(dates, date, time, Math.Exp(noise) * Math.Sqrt(square), (integral, variance), scenario);
            }
        }
    }

    /// <summary>Returns the integral of <c>exp(-reversion t)</c> from zero to a time.</summary>
    internal static double Decayed(double reversion, double time)
    {
        double x = reversion * time;
        return time * (x < 1e-3 ? 1 - x / 2 * (1 - x / 3 * (1 - x / 4)) : (1 - Math.Exp(-x)) / x);
    }

    /// <summary>Returns how a step's curvature changes with the step's length over its mean.</summary>
    /// <remarks>
    /// Below a Feller ratio of a half, twice the first term of Andersen's keeps the parabola above zero up to
    /// <see cref="BlendEnd"/>. Above, none is needed, and one would keep the bias from falling with clean powers.
    /// </remarks>
    internal static double Bend(double volatility, double reversion, double level) =>
        Math.Max(0, volatility * volatility / 16 - reversion * level / 4);

    /// <summary>Writes every date that falls at a time, and returns the first that is later.</summary>
    private int Write(
        ReadOnlySpan<double> dates,
        int first,
        double time,
        double growth,
        (double Integral, double AtEnd) variance,
        ScenarioWriter scenario)
    {
        double spot = Spot * Math.Exp((Rate - Dividend) * time) * growth, discount = Math.Exp(-Rate * time);
        int end = first;
        for (int date = first; date < dates.Length && dates[date] == time; date++)
        {
            end = date + 1;
        }

        for (int date = first; date < end; date++)
        {
            scenario.SetSpot(date, 0, spot);
            scenario.SetVariance(date, 0, date == first ? variance.Integral : 0);
            scenario.SetState(date, 0, variance.AtEnd);
            scenario.SetDiscount(date, discount);
        }

        return end;
    }

    /// <summary>
    /// Draws a variance with the right mean and spread, and never negative. Its shock is its distance from the mean
    /// over <see cref="VolOfVariance"/>, and its dispersion is its own variance over the square of its mean.
    /// </summary>
    /// <returns>
    /// The variance, and the price's growth with it as <c>exp(Exponent) sqrt(Squared)</c>. That is the exponential of
    /// the exposure times the shock, over its exact mean, so the price is a martingale.
    /// </returns>
    private (double Variance, double Exponent, double Squared) Step(
        double kept, double decayed, double inflow, double exposure, double z)
    {
        // Each product of the period's constants alone is a table, and the sweep has few to spare. Only the curvature
        // has them, since the next step waits for it.
        double mean = inflow + kept, spread = decayed * (0.5 * (mean + kept));
        double scatter = VolOfVariance * (VolOfVariance * spread), square = mean * mean;

        // Every path takes the quadratic, since a mask costs more. One that will drop it must still not make a NaN.
        double bend = Bend(VolOfVariance, MeanReversion, LongRunVariance), curvature = 0.25 * VolOfVariance * decayed;
        if (bend > 0)
        {
            curvature += bend * VolOfVariance * decayed * decayed / mean;
        }

        double linear = spread - 2 * (curvature * curvature);
        double shock = Math.Sqrt(Math.Abs(linear)) * z + curvature * (z * z - 1);
        double variance = mean + VolOfVariance * shock, squared = 1 - exposure * (2 * curvature);
        double exponent = exposure * (shock + curvature - exposure * (0.5 * linear / squared));
        if (scatter > BlendStart * square)
        {
            // Zero, or with a chance of 1 / scale an exponential.
            double dispersion = scatter / square;
            double scale = 0.5 + 0.5 * dispersion, tail = scale * Gaussian.Cdf(-z);
            double size = -scale * Math.Log(Math.Min(tail, 1)), exponential = mean * size;
            double tilt = exposure * mean * (1 / VolOfVariance), room = 1 - tilt * scale;
            double factor = room / (room + tilt), power = tilt * size;
            if (scatter < BlendEnd * square)
            {
                // Each of the two growths has a mean of one, and so has their blend.
                double share = (BlendEnd - dispersion) * (1 / (BlendEnd - BlendStart));
                factor += share * (Math.Exp(exponent - power) * Math.Sqrt(squared) - factor);
                exponential += share * (variance - exponential);
            }

            (variance, exponent, squared) = (exponential, power, factor * factor);
        }

        return (variance, exponent, squared);
    }
}
