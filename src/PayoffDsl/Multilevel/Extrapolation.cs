namespace PayoffDsl.Multilevel;

/// <summary>
/// Richardson's extrapolation from the last two differences up to a level, with a leading power of the step and the
/// next. It tells what all further halvings would add to another level, and how wrong that may be.
/// </summary>
/// <param name="Order">The leading power, from 1 to 2.</param>
/// <param name="Fit">The level. At level 1 there is one difference, and the two powers share it.</param>
/// <param name="Usual">The level at which the steps are taken to be short enough for such a law.</param>
/// <param name="IsChecked">Whether it also reads the difference before, to compare the limit one level down.</param>
internal sealed record Extrapolation(double Order, int Fit, int Usual, bool IsChecked = false)
{
    // Against biases that fall with the powers 1.1 to 3, the error is about this many times the smaller of two parts
    // from the first order. It is more when they have opposite signs, and the bias has yet to fall as fast as it will.
    private const double OfLeading = 0.7, OfNext = 2, OfNextIfSlow = 3.5;

    // From the second order, the part in the fourth power is taken to be this share of that in the third.
    private const double OfThird = 0.6;

    // The parts may look clean by chance. So this share of the whole is always in doubt for each order, more on longer
    // steps than the usual ones, and the last with only one difference. An order between the two is itself unsure.
    private const double DoubtOfFirst = 0.1, DoubtBetween = 0.2, DoubtOfSecond = 0.025, MostDoubt = 0.6;

    // Two limits that are a level apart differ by more than the later one's error. It takes two chances for them to
    // agree by chance, so less is always in doubt.
    private const double OfDisagreement = 0.7, DoubtIfChecked = 0.1;

    private double Ratio => Math.Pow(2, Order);

    /// <summary>The differences that it reads.</summary>
    public int[] Levels => IsChecked ? [Fit - 2, Fit - 1, Fit] : Fit == 1 ? [1] : [Fit - 1, Fit];

    /// <summary>Returns the factor of one level's difference, in what is still to come after another.</summary>
    public double Weight(int level, double after)
    {
        (double leading, double next) = Parts(level == Fit ? 1 : 0, level == Fit - 1 ? 1 : 0);
        double step = Math.Pow(2, Fit - after);
        return (leading + (next * step)) * Math.Pow(step, Order);
    }

    /// <summary>Returns the likely error of the law itself, in what is still to come after a level.</summary>
    public double Doubt(Func<int, double> difference, double after)
    {
        (double leading, double next) = Parts(difference(Fit), Fit == 1 ? 0 : difference(Fit - 1));
        double fromParts = Fit == 1 ? 0
            : IsChecked ? OfDisagreement * (difference(Fit) + leading + next - StillToCome(difference, Fit - 1))
            : Order == 2 ? OfThird * Math.Abs(next)
            : Order > 1 ? OfNextIfSlow * Math.Abs(next)
            : Math.Min(OfLeading * Math.Abs(leading), (leading * next < 0 ? OfNextIfSlow : OfNext) * Math.Abs(next));
        double share = Order == 1 ? DoubtOfFirst : Order == 2 ? DoubtOfSecond : DoubtBetween;
        share *= Math.Pow(2, Math.Floor(Order) * Math.Max(0, Usual - Fit));
        share = Fit == 1 ? MostDoubt : Math.Min(share, MostDoubt) * (IsChecked ? DoubtIfChecked : 1);
        return double.Hypot(fromParts, share * (leading + next)) * DoubtAfter(after);
    }

    /// <summary>Returns the factor with which a difference's noise passes for doubt.</summary>
    public double NoiseInDoubt(int level, double after) => Doubt(each => each == level ? 1 : 0, after);

    /// <summary>Returns how the doubt shrinks up to a later level: a little more slowly than the bias.</summary>
    public double DoubtAfter(double level) => Math.Pow(2, (Fit - level) * (Order - (level > Fit ? 0.25 : 0)));

    private double StillToCome(Func<int, double> difference, int level)
    {
        (double leading, double next) = Parts(difference(level), difference(level - 1));
        return leading + next;
    }

    /// <summary>Splits what is still to come after the level into its parts in the two powers.</summary>
    private (double Leading, double Next) Parts(double last, double before)
    {
        double next = Fit > 1 ? (before / Ratio) - last : Order == 1 ? last / 2 : 0;
        return ((last - next) / (Ratio - 1), next / ((2 * Ratio) - 1));
    }
}
