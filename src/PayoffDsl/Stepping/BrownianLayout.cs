using PayoffDsl.Scenarios;

namespace PayoffDsl.Stepping;

/// <summary>A normal, as the increment of one Brownian motion over a span of time.</summary>
internal readonly record struct Increment(int Motion, double Start, double End)
{
    public double Middle => (Start + End) / 2;
}

/// <summary>Works out what each of a payoff's normals stands for. A wrong guess costs variance, and no bias.</summary>
internal static class BrownianLayout
{
    // The motions of the contract's own normals come after any that a model could have.
    private const int FirstOfContract = KernelLimits.Dimension;

    // In years. Any model takes one step to so near a date.
    private const double Instant = 1e-9;

    public static Increment[] Of(ContractUnderModel terms)
    {
        double[] dates = [.. terms.Dates];
        double[] ends = [.. dates.Where(date => date > 0).Union((terms.Model as IDatedModel)?.Stops() ?? []).Order()];
        (double Start, double End)[] periods = [.. ends.Prepend(0).Zip(ends)];
        int own = terms.Contract.ExtraNormals, count = terms.Dimension - own;
        IEnumerable<Increment> ofModel = terms.Model is ISteppedModel stepped
            ? OfSteps(stepped, dates, periods, count)
            : OfDates(terms.Model.Dimension([Instant]), periods, count);
        return [.. ofModel, .. Even(own, FirstOfContract, 1, (0, dates[^1]))];
    }

    private static IEnumerable<Increment> OfSteps(
        ISteppedModel model, double[] dates, (double Start, double End)[] periods, int count)
    {
        // One step more in each period shows how many normals a step takes, and the rest are the periods' own.
        int Normals(int halvings) => model.WithSteps(default(TimeSteps) with { Halvings = halvings }).Dimension(dates);
        int[] steps = model.Steps.InEachPeriod(dates);
        int once = Normals(0) / periods.Length, perStep = (Normals(1) / periods.Length) - once, rest = once - perStep;
        IEnumerable<Increment> InPeriod((double, double) period, int its) =>
            Even(its, 0, perStep, period).Concat(Even(1, perStep, rest, period));
        return perStep > 0 && rest >= 0 && (perStep * steps.Sum()) + (rest * periods.Length) == count
            ? periods.Zip(steps, InPeriod).SelectMany(increments => increments)
            : Even(count, 0, 1, (0, dates[^1]));
    }

    private static IEnumerable<Increment> OfDates(int motions, (double Start, double End)[] periods, int count)
    {
        motions = motions > 0 && count % motions == 0 ? motions : 1;
        return count == motions * periods.Length
            ? periods.SelectMany(period => Even(1, 0, motions, period))
            : Even(count / motions, 0, motions, (0, periods[^1].End));
    }

    private static IEnumerable<Increment> Even(int steps, int firstMotion, int motions, (double Start, double End) span)
    {
        double At(int step) => double.Lerp(span.Start, span.End, (double)step / steps);
        return from step in Enumerable.Range(0, steps)
               from motion in Enumerable.Range(firstMotion, motions)
               select new Increment(motion, At(step), At(step + 1));
    }
}
