namespace PayoffDsl;

/// <summary>
/// Steps and conditionals without a jump, so that digitals and barriers have pathwise Greeks. Each is exact outside a
/// band of the given width around zero, and moves the price by an amount of the order of the width squared.
/// </summary>
public static class Smooth
{
    /// <summary>
    /// Stands for <c>x &gt; 0 ? 1 : 0</c>. It rises along a cubic from 0 at minus half the width to 1 at plus half.
    /// </summary>
    /// <param name="x">The distance past the threshold, such as <c>spot - Strike</c>.</param>
    /// <param name="width">The width of the band, in the units of <paramref name="x"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The width is not positive.</exception>
    public static double Step(double x, double width)
    {
        if (!(width > 0))
        {
            throw new ArgumentOutOfRangeException(
                nameof(width), width, "The width of a smoothed step must be positive.");
        }

        double t = Math.Clamp((x / width) + 0.5, 0, 1);
        return t * t * (3 - (2 * t));
    }

    /// <summary>
    /// Stands for <c>x &gt; 0 ? whenPositive : whenNegative</c>, and blends them by <see cref="Step"/>.
    /// </summary>
    /// <param name="x">The distance past the threshold.</param>
    /// <param name="whenPositive">The result above the band.</param>
    /// <param name="whenNegative">The result below the band.</param>
    /// <param name="width">The width of the band, in the units of <paramref name="x"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The width is not positive.</exception>
    public static double If(double x, double whenPositive, double whenNegative, double width)
    {
        double step = Step(x, width);
        return step == 1 ? whenPositive
            : step == 0 ? whenNegative
            : whenNegative + (step * (whenPositive - whenNegative));
    }
}
