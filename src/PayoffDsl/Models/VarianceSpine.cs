using System.Runtime.CompilerServices;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Models;

/// <summary>Draws Heston's variance so that the paths which carry its derivative are no longer rare.</summary>
/// <remarks>
/// A step that ends at zero forgets any change to the variance before it. One that escapes with a chance p magnifies
/// the change by 1/p. So the mean derivative is made by rare runs of escapes, and its variance grows without bound as
/// the steps shorten. This mixes the plain law with ones that follow a change for a while, and weight each step by
/// its magnification, as the spine of a branching process does (Lyons, Pemantle and Peres, 1995). A path's derivative
/// times its weight then stays about bounded. The weights are exact, so a rough magnification costs no bias.
/// </remarks>
internal sealed class VarianceSpine(Heston model, TimeSteps rule) : IRedraw
{
    // Beside the plain law's 1: the laws that follow a change from today, and from all later steps together.
    private const double FromToday = 0.5, FromLater = 1;

    private double start = model.Variance, reversion = model.MeanReversion;
    private double level = model.LongRunVariance, volatility = model.VolOfVariance;
    private readonly double unexplained = 1 - (model.Correlation * model.Correlation);

    private Lanes variance, following, resting, logWeight, weight;

    // The correlation moves no variance, but it too acts only on the paths that keep escaping.
    public bool Serves(string parameter) => parameter is nameof(Heston.Variance) or nameof(Heston.MeanReversion)
        or nameof(Heston.LongRunVariance) or nameof(Heston.VolOfVariance) or nameof(Heston.Correlation);

    public IEnumerable<int> StateNormals(double[] dates)
    {
        int first = 0;
        foreach (int steps in rule.InEachPeriod(dates))
        {
            for (int step = 0; step < steps; step++)
            {
                yield return first + step;
            }

            first += steps + 1;
        }
    }

    public void Move(string parameter, double value) => (start, reversion, level, volatility) = parameter switch
    {
        nameof(Heston.Variance) => (value, reversion, level, volatility),
        nameof(Heston.MeanReversion) => (start, value, level, volatility),
        nameof(Heston.LongRunVariance) => (start, reversion, value, volatility),
        nameof(Heston.VolOfVariance) => (start, reversion, level, value),
        _ => (start, reversion, level, volatility),
    };

    [MethodImpl(Compiled.Apart)]
    public Lanes Apply(ReadOnlySpan<double> dates, Span<Lanes> z)
    {
        (variance, following) = (Vector512.Create(start), Vector512.Create(FromToday));
        (resting, logWeight, weight) = (Vector512.Create(1 + FromLater), Lanes.Zero, Lanes.One);
        double time = 0, end = dates[^1];
        foreach (double date in dates)
        {
            int steps = rule.In(date - time, end);
            double step = (date - time) / steps, decayed = Heston.Decayed(reversion, step);
            double decay = Math.Exp(-reversion * step), inflow = (level * reversion * decayed) + Heston.Trickle;
            Lanes sum = Lanes.Zero;
            for (int i = 0; i < steps; i++)
            {
                // The laws start and stop following at times that are uniform.
                double left = end - time - (i * step);
                Lanes change = Vector512.Create(FromLater * step / end) - (following * (step / (left + step)));
                (following, resting) = (following + change, resting - change);
                z[i] = Step(z[i], Vector512.Create(inflow) + (variance * decay), decayed, inflow);
                sum += variance;
            }

            if (steps > 0)
            {
                z[steps] = Close(z[steps], sum * step);
                z = z[(steps + 1)..];
            }

            time = date;
        }

        return weight * LaneMath.Exp(logWeight);
    }

    /// <summary>Returns the new normal for the price's own noise over a period, given its whole variance.</summary>
    /// <remarks>
    /// The paths that escape have a large variance, and on them the price is a lognormal too wide for plain draws. A
    /// high normal moves up by the deviation, so the weight cancels the price's growth. A low one stays, for a put.
    /// </remarks>
    [MethodImpl(Compiled.Apart)]
    private Lanes Close(Lanes z, Lanes integral)
    {
        Lanes share = Lanes.One / (Lanes.One + LaneMath.Exp(-z));
        Lanes shift = share * Vector512.Sqrt(Vector512.MaxNative(integral * unexplained, Lanes.Zero));
        logWeight -= shift * (z + (shift * 0.5));
        weight *= Lanes.One + (shift * (Lanes.One - share));
        return z + shift;
    }

    /// <summary>Returns the new normal, and takes the step that <see cref="Heston"/> will take with it.</summary>
    [MethodImpl(Compiled.Apart)]
    private Lanes Step(Lanes z, Lanes mean, double decayed, double inflow)
    {
        Lanes inverse = Lanes.One / mean, share = following / (following + resting);
        Lanes dispersion = (mean - Vector512.Create(0.5 * inflow)) * inverse * inverse
            * (volatility * volatility * decayed);
        Lanes isNearZero = Vector512.GreaterThanOrEqual(dispersion, Vector512.Create(Heston.BlendEnd));

        // Away from zero the magnification is about 1 + slope z.
        Lanes slope = Vector512.AndNot(Vector512.Sqrt(dispersion) * 0.5, isNearZero), shift = share * slope;
        logWeight -= shift * (z + (shift * 0.5));
        z += shift;
        following *= Vector512.Abs(Lanes.One + (slope * z));
        variance = mean * Quadratic(inverse * decayed, dispersion, z);
        return Vector512.GreaterThanAny(dispersion, Vector512.Create(Heston.BlendStart))
            ? Escape(z, mean, dispersion, share & isNearZero, isNearZero)
            : z;
    }

    [MethodImpl(Compiled.Apart)]
    private Lanes Quadratic(Lanes stepOverMean, Lanes dispersion, Lanes z)
    {
        Lanes curvature = stepOverMean * (volatility * volatility)
            * (Vector512.Create(0.25) + (stepOverMean * Heston.Bend(volatility, reversion, level)));
        Lanes spread = Vector512.MaxNative(dispersion - (curvature * curvature * 2), Lanes.Zero);
        return Lanes.One + (Vector512.Sqrt(spread) * z) + (curvature * ((z * z) - Lanes.One));
    }

    /// <summary>Raises the chance of not ending at zero by a share of what it lacks.</summary>
    [MethodImpl(Compiled.Apart)]
    private Lanes Escape(Lanes z, Lanes mean, Lanes dispersion, Lanes share, Lanes isNearZero)
    {
        Lanes scale = (Lanes.One + dispersion) * 0.5, above = LaneMath.NormalCdf(-z);
        Lanes likelier = Lanes.One + (share * (scale - Lanes.One));
        Lanes escapes = Vector512.LessThan(above * scale, likelier);
        Lanes factor = Lanes.One / Vector512.ConditionalSelect(escapes, likelier, Lanes.One - share);
        weight *= factor;
        following *= Vector512.ConditionalSelect(isNearZero, scale & escapes, Lanes.One);
        Blend(dispersion, (mean * scale * -LaneMath.Log(above * factor * scale)) & escapes);
        return Vector512.ConditionalSelect(isNearZero, Quantile(above, factor, escapes), z);
    }

    [MethodImpl(Compiled.Apart)]
    private void Blend(Lanes dispersion, Lanes exponential)
    {
        Lanes along = (dispersion - Vector512.Create(Heston.BlendStart)) / (Heston.BlendEnd - Heston.BlendStart);
        along = Vector512.MaxNative(along, Lanes.Zero);
        variance = Vector512.ConditionalSelect(
            Vector512.LessThan(along, Lanes.One), variance + (along * (exponential - variance)), exponential);
    }

    [MethodImpl(Compiled.Apart)]
    private static Lanes Quantile(Lanes above, Lanes factor, Lanes escapes)
    {
        Lanes least = Vector512.Create(1e-300);
        Lanes own = Vector512.MaxNative(Vector512.ConditionalSelect(escapes, above, Lanes.One - above) * factor, least);
        Lanes other = Vector512.MaxNative(Lanes.One - own, least);
        return InverseNormal.Of(
            Vector512.ConditionalSelect(escapes, other, own), Vector512.ConditionalSelect(escapes, own, other));
    }
}
