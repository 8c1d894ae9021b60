using PayoffDsl.Kernels;

namespace PayoffDsl.Verification;

/// <summary>
/// Tells a gap that rounding has made from a fault. SIMD functions differ from scalar ones in their last places, and a
/// jump, a chaotic path or a cancellation can make that as large as the payoff.
/// </summary>
internal sealed class Rounding
{
    private const double OfSize = 1e-9, OfSpread = 1e-6;

    // Nudges are from one ulp to a millionth. They are many, since a chaotic digital may flip on few of them.
    private const double SmallestNudge = 2e-16, LargestNudge = 1e-6, Headroom = 16;
    private const int Nudges = 2048, NudgeSizes = 8, Repetitions = 256;

    // A payoff that has needed this many excuses would need one for every draw.
    private const int MostExcuses = 4;

    private readonly IPayoff payoff;
    private readonly bool mayJump;
    private readonly double spread;
    private int excuses;

    /// <param name="payoff">The payoff.</param>
    /// <param name="mayJump">Whether its kernel may be discontinuous.</param>
    /// <param name="values">Its kernel's values on some draws.</param>
    public Rounding(IPayoff payoff, bool mayJump, double[] values)
    {
        double least = double.PositiveInfinity, greatest = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (double.IsFinite(value))
            {
                (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
            }
        }

        (this.payoff, this.mayJump, spread) = (payoff, mayJump, Math.Max(0, greatest - least));
    }

    public bool IsRife => excuses >= MostExcuses;

    /// <summary>Whether two values are as close as ordinary rounding leaves them.</summary>
    public bool Allows(double own, double other) => own.Equals(other)
        || (double.IsFinite(own) && Gap(own, other) <= (OfSize * Math.Abs(own)) + (OfSpread * spread));

    /// <summary>Whether the user's method gives a value again and again.</summary>
    public bool Repeats(double[] draw, double own) =>
        Enumerable.Range(0, Repetitions).All(_ => Allows(own, payoff.Evaluate(draw)));

    /// <summary>Whether a greater gap is still one that rounding could have made on this draw.</summary>
    public bool Explains(double[] draw, double own, double generated)
    {
        excuses++;
        double gap = Gap(own, generated);
        return ((mayJump || Headroom * gap <= spread) && ScalarCodeAgrees(draw, own))
            || Enumerable.Range(0, Nudges).Any(number => Headroom * Gap(own, Nudged(draw, own, number)) >= gap);
    }

    private static double Gap(double one, double other) => one.Equals(other) ? 0
        : double.IsNaN(one - other) ? double.PositiveInfinity
        : Math.Abs(one - other);

    /// <summary>Scalar code rounds as the method does, so it clears a tie that no draw moves.</summary>
    private bool ScalarCodeAgrees(double[] draw, double own) => PayoffKernel.For(payoff) is DirectKernel scalar
        && Allows(own, scalar.ValueAndGradient(draw, new double[draw.Length]));

    private double Nudged(double[] draw, double own, int number)
    {
        double size = SmallestNudge * Math.Pow(LargestNudge / SmallestNudge, number % NudgeSizes / (NudgeSizes - 1.0));

        // Sines of whole numbers are scattered enough to serve as directions.
        double Step(int i) => 2 * size * Math.Sin(((number + 1.0) * (number + 1)) + ((double)i * (i + number)));
        double[] moved = [.. draw.Select((normal, i) => normal + Step(i + 1))];
        try
        {
            return payoff is IStagedPayoff staged ? staged.Evaluate(moved, 1 + Step(0)) : payoff.Evaluate(moved);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return own;
        }
    }
}
