using PayoffDsl.Kernels;

namespace PayoffDsl.Conditioning;

/// <summary>Checks that a level is one, and finds how it moves, from the margins that are zero there.</summary>
internal static class LevelSlopes
{
    // A margin is zero at the level if it is under the second share of what it is this much farther out.
    private const double Farther = 1e-6, NearlyZero = 1e-4;

    // Two decisions move together if their slopes agree to this share, which is far above rounding.
    private const double Agreement = 1e-8;

    /// <summary>
    /// Returns the level with its slopes, or null if it also depends on the rest of the path. For Greeks it is null too
    /// if two decisions flip there that move apart, since the edge of a region can follow only one.
    /// </summary>
    public static Level? Of(TrialScenario trial, int date, int side, Level level, bool forGreeks)
    {
        var log = new DecisionLog();
        double goesOn = level.GoesOn, ends = level.Ends, step = side * Farther * ends;
        Lanes spots = Vector512.Create(goesOn, goesOn - step, ends, ends + step, ends, ends, ends, ends);
        trial.Watch(date, level, spots, log);

        double[]? common = null;
        foreach ((int number, int lane) in AtTheLevel(log))
        {
            log.Target = (Lanes.Zero.WithElement(lane, number), Lanes.One);
            trial.Watch(date, level, spots, log);
            if (Slopes(trial, (date * trial.Assets) + level.Asset, lane, ends) is not { } slopes
                || (forGreeks && common is not null && !common.Zip(slopes).All(Agree)))
            {
                return null;
            }

            common ??= slopes;
        }

        return common is null ? null : level with { Slopes = [.. common.Index().Where(each => each.Item != 0)] };
    }

    private static bool Agree((double First, double Second) slopes) =>
        !(Math.Abs(slopes.First - slopes.Second) > Agreement * Math.Abs(slopes.First));

    private static List<(int Number, int Lane)> AtTheLevel(DecisionLog log)
    {
        List<(int, int)> found = [];
        for (int index = 0; index < log.Decisions.Length; index++)
        {
            Decision decision = log.Decisions[index];
            bool IsZero(int lane) => ((decision.Made >> lane) & 3) == 3 && Math.Abs(Margin(decision, lane))
                < NearlyZero * Math.Abs(decision.Margin[lane + 1] - decision.Margin[lane]);
            if ((IsZero(0) ? 0 : IsZero(2) ? 2 : -1) is >= 0 and var lane)
            {
                found.Add((log.NumberOf(index, lane), lane));
            }
        }

        return found;
    }

    private static double Margin(in Decision decision, int lane) =>
        decision.IsRounding ? Math.IEEERemainder(decision.Margin[lane], 0.5) : decision.Margin[lane];

    /// <summary>Reads a margin's adjoints, and returns the slopes of the log level that keep it at zero.</summary>
    private static double[]? Slopes(TrialScenario trial, int cell, int lane, double level)
    {
        ScenarioBuffers scenario = trial.Scenario;
        double inSpot = scenario.SpotsBar.Items<Lanes>()[cell][lane];
        scenario.SpotsBar.Items<Lanes>()[cell] = Lanes.Zero;

        // The shipped models' discounts and initial spots are the same on every path, so a level may depend on those.
        KernelArray[] ofThePath = [scenario.SpotsBar, scenario.VariancesBar, scenario.NormalsBar];
        bool isLevel = inSpot != 0 && ofThePath.All(part => !part.Items<Lanes>().ContainsAnyExcept(Lanes.Zero));
        Lanes[] sums = trial.CollectGreeks();
        return isLevel ? Array.ConvertAll(sums, sum => -sum[lane] / (inSpot * level)) : null;
    }
}
