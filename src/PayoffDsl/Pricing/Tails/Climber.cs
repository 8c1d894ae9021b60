namespace PayoffDsl.Pricing.Tails;

/// <summary>One climb of power log|f - baseline| - |z|^2 / 2. It is told the payoff at each point it tries.</summary>
/// <remarks>
/// It aims along the payoff's gradient: at the peak that an exponential would have, which a lognormal's is at once,
/// then at that of a straight line, which suits an option near its strike, and then ever shorter of that.
/// </remarks>
/// <param name="start">The first point, which it overwrites.</param>
/// <param name="power">1 for the mean, and 2 for the variance.</param>
/// <param name="isKnown">Whether a point is one that the caller has no need to hear of.</param>
internal sealed class Climber(double[] start, int power, Func<double[], bool> isKnown)
{
    // On a slope under the first, the climb is within a deviation of a peak or on a ridge. Under the second it ends.
    private const double Gentle = 1, Level = 0.05;

    // A step cut in half this often is lost in rounding.
    private const int MostFailures = 48;

    // A peak may lie behind a barrier in another direction. This far aside is often past it, and loses little height.
    private const double Aside = 2;

    private readonly double[] place = new double[start.Length], uphill = new double[start.Length];
    private double height = double.NegativeInfinity, slope, along, exponentialAim, straightAim;
    private int failures;
    private bool hasArrived, hasTriedAside;
    private Peak? onRidge;

    /// <summary>Where it wants the payoff next.</summary>
    public double[] Trial => start;

    public bool IsDone { get; private set; }

    /// <summary>The highest unknown point at which it paused or ended, if there is one.</summary>
    public Peak? Found => hasArrived || double.IsInfinity(height) || isKnown(place) ? onRidge : Here();

    /// <summary>Takes the payoff less its baseline at the trial, and its gradient there.</summary>
    public void Learn(double excess, ReadOnlySpan<double> gradient)
    {
        double reached = (power * Math.Log(Math.Abs(excess))) - (Vectors.Dot(Trial, Trial) / 2);
        if (double.IsFinite(reached) && reached > height)
        {
            (height, failures) = (reached, Math.Max(0, failures - 1));
            Advance(excess, gradient);
        }
        else if (double.IsInfinity(height))
        {
            // A start that pays nothing has no slope to follow. One that is too wide for the payoff is drawn in.
            IsDone = excess == 0;
            Vectors.AddScaled(Trial, -0.5, Trial);
            return;
        }
        else if (excess == 0 && failures == 0 && TryAside())
        {
            return;
        }
        else
        {
            IsDone = ++failures > MostFailures;
        }

        Aim(failures == 0 ? exponentialAim : straightAim, Math.ScaleB(1, -Math.Max(0, failures - 1)));
    }

    private void Advance(double excess, ReadOnlySpan<double> gradient)
    {
        Trial.CopyTo(place, 0);

        // The gradient is divided first, since its square may overflow.
        Array.Clear(uphill);
        Vectors.AddScaled(uphill, 1 / excess, gradient);
        double rate = Vectors.Norm(uphill);
        Array.Clear(uphill);
        (along, exponentialAim, straightAim) = (0, 0, 0);
        if (double.IsNormal(rate))
        {
            Vectors.AddScaled(uphill, 1 / (excess * rate), gradient);
            along = Vectors.Dot(uphill, place);
            double root = along - (1 / rate), radical = Math.Sqrt((root * root) + (4 * power));
            exponentialAim = power * rate;
            straightAim = root > 0 ? (root + radical) / 2 : 2 * power / (radical - root);
        }

        slope = Math.Sqrt(Math.Max(0, Vectors.Dot(place, place) + (exponentialAim * (exponentialAim - (2 * along)))));
        onRidge = slope < Gentle && !isKnown(place) ? Here() : onRidge;

        // With no gradient the aims say nothing, and only a point that pays can show the way to be known.
        hasArrived = exponentialAim > 0 ? IsKnownAt(straightAim) && IsKnownAt(exponentialAim) : isKnown(place);
        IsDone = hasArrived || slope < Level;
    }

    /// <summary>Aims once at an unknown peak that did not pay, with a little of the place's other directions.</summary>
    private bool TryAside()
    {
        double kept = Aside / Math.Sqrt(Vectors.Dot(place, place) - (along * along));
        if (hasTriedAside || !(kept < 1) || exponentialAim < Aside || isKnown(Trial))
        {
            return false;
        }

        Vectors.AddScaled(Trial, kept, place);
        Vectors.AddScaled(Trial, -kept * along, uphill);
        return hasTriedAside = true;
    }

    private bool IsKnownAt(double aim)
    {
        Aim(aim, 1);
        return isKnown(Trial);
    }

    private void Aim(double aim, double share)
    {
        Array.Clear(Trial);
        Vectors.AddScaled(Trial, 1 - share, place);
        Vectors.AddScaled(Trial, share * aim, uphill);
    }

    private Peak Here() => new([.. place], height, slope);
}
