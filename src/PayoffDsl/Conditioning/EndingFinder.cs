using PayoffDsl.Annealing.Searching;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Conditioning;

/// <summary>Finds the levels of the spots at which a contract ends, by running its kernel on made-up ones.</summary>
/// <remarks>
/// A contract has ended on a date if it pays the same whatever comes after. On the last date that it reads, each range
/// of spots with a fixed payment counts as an ending. How the code is written makes no difference, and a wrong guess
/// costs variance but no bias.
/// </remarks>
internal sealed class EndingFinder(StagedKernel kernel, bool forGreeks)
{
    // The spots are tried in this many steps either way, which are about a third of a deviation.
    private const int Steps = 48;

    // On the last date: a call, a coupon, the protection, and one to spare.
    private const int MostRangesPerSide = 4;

    // A range is fixed only if its payment holds this far, as a share of the spot, from where it starts.
    private const double ShortestRange = 1e-6;

    private readonly TrialScenario trial = new(kernel);
    private readonly List<Ending> endings = [];
    private double[] live = [];
    private int date;

    /// <summary>The paths paid so far.</summary>
    public long Evaluations => trial.Trials * Lanes.Count;

    /// <summary>Returns the endings by date, and on each side from the outside in.</summary>
    public Ending[] Find()
    {
        live = trial.History(0).ToArray();
        for (date = 0; date < trial.Scenario.Dates.Length && trial.Reach > 0; date++)
        {
            IEnumerable<int> nearestFirst = Enumerable.Range(0, 2 * Steps).Select(i => i % 2 == 0 ? i / 2 : ~(i / 2));
            IEnumerable<double[]> goingOn = nearestFirst.Select(step => Moved(live, step)).Where(at => !HasEnded(at));
            if (date == trial.Scenario.Dates.Length - 1 || goingOn.FirstOrDefault() is not { } found)
            {
                _ = AddRanges(side: 1) && AddRanges(side: -1);
                break;
            }

            (live = found).CopyTo(trial.History(date));
            AddEnding(side: 1);
            AddEnding(side: -1);
        }

        return [.. endings];
    }

    private bool HasEnded(double[] spots) =>
        trial.Pay(date, spots) is var values && values == Vector512.Create(values[0]);

    private double Moved(double spot, int steps) => spot * Math.Exp(trial.Reach * steps / Steps);

    private double[] Moved(double[] spots, int steps) => Array.ConvertAll(spots, spot => Moved(spot, steps));

    private void AddEnding(int side)
    {
        // Most contracts keep their levels from one date to the next.
        bool IsStillThere(Level level) => HasEnded(level.With(level.Ends)) && !HasEnded(level.With(level.GoesOn));
        double[] far = Moved(live, side * Steps);
        if (HasEnded(far))
        {
            Ending? before = endings.FindLast(ending => ending.Side == side);
            Add(before?.Levels.All(IsStillThere) == true ? before : Search(side, far, live, HasEnded));
        }
    }

    /// <summary>Adds the fixed ranges on one side, and returns whether any spots are left.</summary>
    private bool AddRanges(int side)
    {
        double[] start = Moved(live, side * Steps), opposite = Moved(live, -side * Steps);
        for (int range = 0; range < MostRangesPerSide; range++)
        {
            double value = trial.Pay(date, start)[0];
            bool PaysTheSame(double[] spots) => trial.Pay(date, spots)[0] == value;
            if (!PaysTheSame(Array.ConvertAll(start, spot => spot * (1 - (side * ShortestRange)))))
            {
                return true;
            }

            if (Search(side, start, opposite, PaysTheSame) is not { } found)
            {
                return false;
            }

            if (!Add(found))
            {
                return true;
            }

            foreach (Level level in found.NeedsAll ? found.Levels[..1] : found.Levels)
            {
                start = [.. start[..level.Asset], level.GoesOn, .. start[(level.Asset + 1)..]];
            }
        }

        return true;
    }

    /// <summary>Finds the edge of a region.</summary>
    /// <param name="side">The side that it lies on.</param>
    /// <param name="start">Spots within it.</param>
    /// <param name="outside">Spots of which none is past its level.</param>
    /// <param name="isWithin">Tests some spots.</param>
    private Ending? Search(int side, double[] start, double[] outside, Func<double[], bool> isWithin)
    {
        Level[] Among(double[] others) =>
            [.. start.Select((spot, asset) => Narrow(new(asset, spot, spot, others), side, isWithin)).OfType<Level>()];

        // If one asset alone can leave the region, all are needed to be in it.
        return Among(start) is [_, ..] needed ? new Ending(date, side, NeedsAll: true, needed, 0)
            : trial.Assets > 1 && Among(outside) is [_, ..] enough ? new Ending(date, side, NeedsAll: false, enough, 0)
            : null;
    }

    /// <summary>Walks one asset's spot inwards until it leaves the region, and halves the last step.</summary>
    private Level? Narrow(Level start, int side, Func<double[], bool> isWithin)
    {
        if (!isWithin(start.With(start.Ends)))
        {
            return null;
        }

        (double ends, double goesOn) = (start.Ends, double.NaN);
        for (int step = Steps; step >= -Steps && double.IsNaN(goesOn); step--)
        {
            double spot = Moved(live[start.Asset], side * step);
            if (side * (ends - spot) > 0)
            {
                (ends, goesOn) = isWithin(start.With(spot)) ? (spot, goesOn) : (ends, spot);
            }
        }

        for (double middle; (middle = (ends + goesOn) / 2) > Math.Min(ends, goesOn) && middle < Math.Max(ends, goesOn);)
        {
            (ends, goesOn) = isWithin(start.With(middle)) ? (middle, goesOn) : (ends, middle);
        }

        return double.IsNaN(goesOn) ? null : new Level(start.Asset, ends, goesOn, start.Others);
    }

    private bool Add(Ending? ending)
    {
        Level?[] levels =
            [.. ending?.Levels.Select(level => LevelSlopes.Of(trial, date, ending.Side, level, forGreeks)) ?? [null]];
        double value = levels.Contains(null) ? double.NaN : trial.Pay(date, levels[0]!.With(levels[0]!.Ends))[0];
        endings.AddRange(double.IsFinite(value) ? [ending! with { Date = date, Levels = levels!, Value = value }] : []);
        return double.IsFinite(value);
    }
}
