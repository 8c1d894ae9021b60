using PayoffDsl.Pricing;
using PayoffDsl.Sampling;

namespace PayoffDsl.Jumps;

/// <summary>
/// Measures the jump in a cell that has been narrowed down, and shares it out among the decisions that flip there.
/// </summary>
/// <remarks>
/// Two levels that are equal today still move apart with their own parameters. So each decision in turn is given the
/// outcome of the other end, and is charged the change that this makes. Starting from either end at random gives the
/// mean of the two one-sided derivatives, where those differ.
/// </remarks>
internal sealed class CrossingSplitter(LineScan scan)
{
    // A gap is a jump if it is larger than the change over this many times its length on both sides together.
    private const double Zoom = 8;

    // As a share of the payoff, a gap that may be rounding.
    private const double Rounding = 1e-13;

    // Past this many decisions at one point, the last is charged with the rest.
    private const int MostAtOnce = 256;

    // The scan has a point beyond the near end, that end as it is and with the overrides, the far end, and a point
    // beyond it. Then the first point comes again with the overrides, since mixed outcomes have a slope of their own.
    private const int Near = 2, Far = 3, BeyondNear = 5;

    private readonly List<(int Number, double Outcome)> overrides = [];

    public List<Crossing> Found { get; } = [];

    public void Split(in Cell cell, double weight, bool fromHigh)
    {
        (double near, double far) = fromHigh ? (cell.High, cell.Low) : (cell.Low, cell.High);
        (double before, double last) = fromHigh ? (cell.HighValue, cell.LowValue) : (cell.LowValue, cell.HighValue);
        double beyond = Zoom * (far - near), start = before, driftBefore = 0;
        double factor = (fromHigh ? -weight : weight) * Gaussian.Pdf((near + far) / 2);
        Lanes positions = Vector512.Create(near - beyond, near, near, far, far + beyond, near - beyond, far, far);
        Flip first = cell.Flip!.Value;
        Flip? next = fromHigh ? first with { First = first.Second, Second = first.First } : first;
        overrides.Clear();
        while (next is { } flip)
        {
            Lanes number = Lanes.Zero.WithElement(Near, flip.Number).WithElement(BeyondNear, flip.Number);
            scan.Log.Overrides.Add((number, Vector512.Create(flip.Second.Outcome)));
            next = NextFlip(positions, flip);
            double after = next is null ? last : scan.Values[Near], jump = after - before;

            // Where another decision flips just beyond an end, the change there may be a jump too, and is no slope.
            bool nearIsCalm = scan.FirstFlip(0) < 0, farIsCalm = scan.FirstFlip(Far) < 0;
            double drift = next is not null && nearIsCalm ? Math.Abs(scan.Values[BeyondNear] - after) : 0;
            double slack = (nearIsCalm ? Math.Abs(scan.Values[0] - start) : 0)
                + (farIsCalm ? Math.Abs(scan.Values[Far + 1] - last) : 0) + drift + driftBefore;
            if (double.IsFinite(jump) && !(Math.Abs(jump) <= slack + (Rounding * Math.Abs(after)))
                && !flip.IsQuestion)
            {
                // A margin that rests at zero on one side has a slope only on the other.
                (double position, double margin) = flip.First.Margin is 0 or double.NaN
                    ? (far, flip.Second.Margin)
                    : (near, flip.First.Margin);
                Found.Add(new Crossing(flip.Site, flip.Number, position, margin, jump * factor, [.. overrides]));
            }

            overrides.Add((flip.Number, flip.Second.Outcome));
            (before, driftBefore) = (after, drift);
        }

        scan.Log.Reset();
    }

    /// <summary>Returns the next decision to flip, or null if the rest of the jump is this one's.</summary>
    private Flip? NextFlip(Lanes positions, Flip flip)
    {
        try
        {
            scan.Run(positions);
        }
        catch (Exception error) when (WideDraws.CanCause(error))
        {
            // No real path has these outcomes together, and the payoff need not allow for them.
            scan.Log.Reset();
            scan.Run(positions);
            return null;
        }

        return overrides.Count < MostAtOnce && double.IsFinite(scan.Values[Near])
            && Flip.In(scan, Near) is { } next && next.Number > flip.Number ? next : null;
    }
}
