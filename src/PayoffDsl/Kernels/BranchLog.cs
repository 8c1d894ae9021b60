using System.ComponentModel;
using System.Runtime.InteropServices;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: the outcomes, in order, of the comparisons and roundings
/// on one path that depend on the draw. A payoff can jump only where its log changes.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BranchLog
{
    private readonly List<(string Site, double Outcome)> entries = [];

    internal ReadOnlySpan<(string Site, double Outcome)> Entries => CollectionsMarshal.AsSpan(entries);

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

    internal void Clear() => entries.Clear();

    /// <summary>Returns the site at which two paths first part ways, or null when they never do.</summary>
    internal string? FirstDifference(BranchLog other)
    {
        // Two paths run the same code until an outcome differs, so up to there their entries line up.
        for (int i = 0; i < Math.Min(entries.Count, other.entries.Count); i++)
        {
            if (!entries[i].Outcome.Equals(other.entries[i].Outcome))
            {
                return entries[i].Site;
            }
        }

        return null;
    }
}
