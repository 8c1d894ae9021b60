using System.Numerics;

namespace PayoffDsl.Pricing.Tails;

/// <summary>
/// Tells a payoff with nothing random left, as one that is knocked out today, from one whose event no path has met.
/// </summary>
/// <remarks>
/// The first keeps its value however wide the draws are, and whichever way the comparisons that depend on them fall.
/// </remarks>
internal sealed class Constancy
{
    // The first trial forces nothing. The next give each of four sites both outcomes, and the rest are scattered.
    private const int BySite = 16, Trials = 1 + BySite + 8;

    // A loop that is forced to go on would never end, so forcing stops long after any contract has ended.
    private const int ForcedPerNormal = 64, ForcedAnyway = 1024;

    // From almost no move to moves that overflow. The last three may give NaN, as zero times infinity does.
    private static readonly Lanes Widths = Vector512.Create(0.01, 1, 1, 3, 6, 24, 100, 400);
    private static readonly Lanes MayOverflow = Vector512.GreaterThan(Widths, Vector512.Create(6.0));

    private readonly Dictionary<string, int> sites = [];
    private readonly Scout watcher;
    private readonly DecisionLog log;
    private Comparisons forced;
    private int trial, allowance;

    private Constancy(Scout watcher) => (this.watcher, log) = (watcher, new DecisionLog { Forcing = Force });

    [Flags]
    private enum Comparisons
    {
        OnThePath = 1,
        Settled = 2,
    }

    /// <summary>Whether the payoff is this value on every draw.</summary>
    /// <param name="watcher">Evaluates it on a kernel that can watch and force its decisions.</param>
    /// <param name="value">What every sample was.</param>
    public static bool Holds(Scout watcher, double value) => new Constancy(watcher).Test(Vector512.Create(value));

    private static bool Varies(Lanes values) =>
        Vector512.AllWhereAllBitsSet(Vector512.IsFinite(values) | MayOverflow)
        && !Vector512.AllWhereAllBitsSet(Vector512.Equals(values, Vector512.Create(values[0])) | MayOverflow);

    private bool Test(Lanes value)
    {
        bool Agrees(Lanes values) =>
            Vector512.AllWhereAllBitsSet(Vector512.Equals(values, value) | (Vector512.IsNaN(values) & MayOverflow));

        // A narrow window that is made of Max and Min has no comparison to force, but it passes NaN on. So does a
        // weight of zero, which is told by the payoff coming to life when what is settled today falls otherwise.
        return Try(Comparisons.OnThePath, Widths).All(Agrees)
            && (Try(Comparisons.OnThePath, Vector512.Create(double.NaN)).All(values => values == value)
                || Try(Comparisons.Settled, Widths).Any(Varies)
                || Try(Comparisons.Settled | Comparisons.OnThePath, Widths).Any(Varies));
    }

    private IEnumerable<Lanes> Try(Comparisons which, Lanes widths)
    {
        sites.Clear();
        for ((forced, trial) = (which, 0); trial < Trials; trial++)
        {
            allowance = trial == 0 ? 0 : ForcedAnyway + (ForcedPerNormal * watcher.Dimension);
            yield return watcher.Watch(watcher.Draw(trial, widths), log);
        }
    }

    /// <summary>All lanes get one outcome, so they stay together, and a margin that they share is not random.</summary>
    private bool? Force(string site, Lanes margin, int made)
    {
        if (made == 0 || allowance-- <= 0)
        {
            return null;
        }

        Lanes first = Vector512.Create(margin[BitOperations.TrailingZeroCount(made)]);
        bool isShared = ((int)Vector512.Equals(margin, first).ExtractMostSignificantBits() & made) == made;
        if (!forced.HasFlag(isShared ? Comparisons.Settled : Comparisons.OnThePath))
        {
            return null;
        }

        sites.TryAdd(site, sites.Count);
        return trial <= BySite
            ? ((trial >> (sites[site] % BitOperations.Log2(BySite))) & 1) == 1
            : BitOperations.PopCount(BitOperations.Crc32C((uint)trial, (ulong)allowance * (ulong)allowance)) % 4 < 2;
    }
}
