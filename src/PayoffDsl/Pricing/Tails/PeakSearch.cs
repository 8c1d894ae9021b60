using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing.Tails;

/// <summary>Climbs from plain and wide draws, a lane each, to where a moment of the payoff gathers.</summary>
/// <param name="scout">Evaluates the payoff.</param>
/// <param name="baseline">The value that the payoff takes where nothing happens.</param>
/// <param name="power">1 for the mean, and 2 for the variance.</param>
/// <param name="mostSteps">The most evaluations in one climb.</param>
internal sealed class PeakSearch(Scout scout, double baseline, int power, int mostSteps)
{
    // A term that peaks d deviations out leads a sum only from d / 2 on, and a double can hold peaks out to 37.
    private static readonly Lanes Widths = Vector512.Create(1.0, 3, 6, 6, 12, 12, 24, 24);

    // A short climb finds the peak of an option only from just inside its strike.
    private static readonly Lanes Distances = Vector512.Create(3, 3.5, 4, 4.5, 5, 5.75, 6.5, 8);

    /// <summary>Returns the unknown peaks found from a numbered group of starts and its mirror image.</summary>
    /// <param name="number">The group's.</param>
    /// <param name="isKnown">Whether a point is of no interest. A climb that is bound for one ends at once.</param>
    /// <param name="without">Orthonormal directions to take out of the starts.</param>
    public List<Peak> From(int number, Func<double[], bool> isKnown, IEnumerable<double[]>? without = null)
    {
        Lanes[] starts = scout.Draw(number, Widths);
        Lanes[] along = new Lanes[1], mirrored = new Lanes[starts.Length];
        foreach (double[] direction in without ?? [])
        {
            Paths.Dots(starts, direction, along);
            Paths.AddAlong(starts, Vectors.Scaled(-1, direction), along);
        }

        Pairing.Mirror.Apply(1, starts, mirrored);
        return [.. Climb(starts, isKnown), .. Climb(mirrored, isKnown)];
    }

    /// <summary>Returns the unknown peaks found from starts along a unit vector.</summary>
    public IEnumerable<Peak> Along(double[] direction, Func<double[], bool> isKnown)
    {
        var starts = new Lanes[direction.Length];
        Paths.AddAlong(starts, direction, [Distances]);
        return Climb(starts, isKnown);
    }

    private IEnumerable<Peak> Climb(Lanes[] z, Func<double[], bool> isKnown)
    {
        var gradients = new Lanes[z.Length];
        var climbers = new Climber[Lanes.Count];
        double[] row = new double[z.Length];
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            LaneLayout.CopyPath(z, lane, row);
            climbers[lane] = new Climber((double[])row.Clone(), power, isKnown);
        }

        for (int step = 0; step < mostSteps && Array.Find(climbers, each => !each.IsDone) is { } busy; step++)
        {
            // A lane that is done repeats another's trial, so that it cannot be what makes the payoff throw.
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                LaneLayout.SetPath(z, lane, (climbers[lane].IsDone ? busy : climbers[lane]).Trial);
            }

            Lanes values = scout.Differentiate(z, gradients);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                if (!climbers[lane].IsDone)
                {
                    LaneLayout.CopyPath(gradients, lane, row);
                    climbers[lane].Learn(values[lane] - baseline, row);
                }
            }
        }

        return climbers.Select(climber => climber.Found).OfType<Peak>();
    }
}
