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

    /// <summary>Returns the unknown peaks found from a numbered group of starts and its mirror image.</summary>
    /// <param name="number">The group's.</param>
    /// <param name="isKnown">Whether a point is of no interest. A climb that is bound for one ends at once.</param>
    /// <param name="without">Orthonormal directions to take out of the starts.</param>
    public List<Peak> From(int number, Func<double[], bool> isKnown, IEnumerable<double[]>? without = null)
    {
        Lanes[] starts = scout.Draw(number, Widths);
        foreach (double[] direction in without ?? [])
        {
            Lanes along = Paths.Dot(starts, direction);
            for (int i = 0; i < starts.Length; i++)
            {
                starts[i] -= along * direction[i];
            }
        }

        Lanes[] mirrored = Array.ConvertAll(starts, normal => -normal);
        return [.. Climb(starts, isKnown), .. Climb(mirrored, isKnown)];
    }

    private IEnumerable<Peak> Climb(Lanes[] z, Func<double[], bool> isKnown)
    {
        int dimension = z.Length;
        var gradients = new Lanes[dimension];
        double[] rows = new double[Lanes.Count * dimension];
        LaneLayout.ToRows(z, dimension, rows);
        Climber[] climbers = [.. rows.Chunk(dimension).Select(start => new Climber(start, power, isKnown))];
        for (int step = 0; step < mostSteps && Array.Find(climbers, each => !each.IsDone) is { } busy; step++)
        {
            // A lane that is done repeats another's trial, so that it cannot be what makes the payoff throw.
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                (climbers[lane].IsDone ? busy : climbers[lane]).Trial.CopyTo(rows, lane * dimension);
            }

            LaneLayout.FromRows(rows, dimension, z);
            Lanes values = scout.Differentiate(z, gradients);
            LaneLayout.ToRows(gradients, dimension, rows);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                if (!climbers[lane].IsDone)
                {
                    climbers[lane].Learn(values[lane] - baseline, rows.AsSpan(lane * dimension, dimension));
                }
            }
        }

        return climbers.Select(climber => climber.Found).OfType<Peak>();
    }
}
