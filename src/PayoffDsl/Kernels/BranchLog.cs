using System.ComponentModel;
using PayoffDsl.Pricing;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: the outcomes, in order, of the comparisons and roundings
/// on one path that depend on the draw. Only kernels of the first version write it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BranchLog
{
    private readonly List<(string Site, double Outcome)> entries = [];

    /// <summary>Records whether a comparison held, and returns it.</summary>
    /// <param name="site">Its place and text in the user's source.</param>
    /// <param name="outcome">Whether it held.</param>
    public bool Record(string site, bool outcome)
    {
        entries.Add((site, outcome ? 1 : 0));
        return outcome;
    }

    /// <summary>Records the result of a rounding, and returns it.</summary>
    /// <param name="site">Its place and text in the user's source.</param>
    /// <param name="outcome">Its result.</param>
    public double Record(string site, double outcome)
    {
        entries.Add((site, outcome));
        return outcome;
    }

    /// <summary>Returns a remainder, and records how many times the divisor went in.</summary>
    /// <param name="site">Its place and text in the user's source.</param>
    /// <param name="dividend">The dividend.</param>
    /// <param name="divisor">The divisor.</param>
    public double Remainder(string site, double dividend, double divisor)
    {
        double remainder = dividend % divisor;
        Record(site, Math.Round((dividend - remainder) / divisor));
        return remainder;
    }

    /// <summary>Traces each path of a group, and logs the outcomes as decisions with no margin.</summary>
    internal static void Translate(Action<int, BranchLog> traceLane, DecisionLog log)
    {
        var paths = new List<(string Site, double Outcome)>[Lanes.Count];
        for (int lane = 0; lane < paths.Length; lane++)
        {
            var trace = new BranchLog();
            traceLane(lane, trace);
            paths[lane] = trace.entries;
        }

        // Two paths run the same code until an outcome differs, so up to there their entries line up.
        double[] outcomes = new double[Lanes.Count], made = new double[Lanes.Count];
        for (int i = 0, longest = paths.Max(path => path.Count); i < longest; i++)
        {
            foreach (string site in paths.Where(path => i < path.Count).Select(path => path[i].Site).Distinct())
            {
                for (int lane = 0; lane < paths.Length; lane++)
                {
                    bool isMade = i < paths[lane].Count && paths[lane][i].Site == site;
                    (outcomes[lane], made[lane]) = isMade ? (paths[lane][i].Outcome, 1) : (0, 0);
                }

                Lanes active = Vector512.Equals(Vector512.Create(made), Lanes.One);
                log.Round(site, Vector512.Create(double.NaN), Vector512.Create(outcomes), active);
            }
        }
    }
}
