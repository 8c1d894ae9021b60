using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Exercise.Regression;

namespace PayoffDsl.Exercise.Rules;

/// <summary>
/// One way to make features of a row of <see cref="Signals"/>: with the spots as they are, or ranked, or behind the
/// proceeds. A best-of is simple in the highest few, and a basket in its proceeds. The fits show which serves.
/// </summary>
internal sealed class View
{
    /// <summary>Of more assets than this, only the first few ranks and the mean are seen.</summary>
    public const int MostRanks = 5;

    // A later feature reaches slightly lower powers, and one that only fills in gaps far lower.
    private const double CostOfRank = 0.2, CostOfFiller = 3;

    private readonly Signals signals;
    private readonly double[]? scales;
    private readonly int spots;
    private readonly bool hasMean;

    /// <param name="signals">The row.</param>
    /// <param name="scales">What each spot is multiplied by to rank them, highest first, or null for no ranks.</param>
    /// <param name="leadsWithProceeds">Whether the proceeds matter more than any spot.</param>
    private View(Signals signals, double[]? scales, bool leadsWithProceeds)
    {
        (this.signals, this.scales, hasMean) = (signals, scales, signals.Assets > MostRanks);
        int others = signals.FirstSpot;
        spots = Math.Min(signals.Assets, scales is null ? Basis.MostFeatures - others - 1 : MostRanks);
        IEnumerable<double> ofSpots = Enumerable.Range(0, spots)
            .Select(rank => scales is null && hasMean ? CostOfFiller : 1 + (CostOfRank * (scales is null ? 0 : rank)));
        Costs =
        [
            .. Enumerable.Repeat(1.0, signals.Passed), .. ofSpots, .. hasMean ? [scales is null ? 1 : 2] : (double[])[],
            .. Enumerable.Range(1, signals.OfModel).Select(rank => 1 + (CostOfRank * rank)),
            leadsWithProceeds ? 0.5 : CostOfFiller,
        ];
        Shocks = signals.HedgedStates + (scales is null && hasMean ? 0 : spots) + (hasMean ? 1 : 0);
        Smooth = leadsWithProceeds ? Costs.Length : Costs.Length - 1;
    }

    /// <summary>What a power of each feature costs.</summary>
    public double[] Costs { get; }

    /// <summary>How many of the features serve for all paths. The proceeds have a kink that a value has not.</summary>
    public int Smooth { get; }

    /// <summary>The number of a period's shocks that move its features.</summary>
    public int Shocks { get; }

    /// <param name="signals">The row.</param>
    /// <param name="usualSpots">About where each asset starts.</param>
    public static View[] All(Signals signals, double[] usualSpots)
    {
        View plain = new(signals, null, leadsWithProceeds: false), led = new(signals, null, leadsWithProceeds: true);
        double[] prices = Array.ConvertAll(usualSpots, _ => 1.0);
        double[] shares = Array.ConvertAll(usualSpots, spot => spot > 0 ? usualSpots[0] / spot : 1);
        IEnumerable<View> ranked =
            from scales in shares.All(share => Math.Abs(share - 1) < 0.01) ? [prices] : new[] { shares, prices }
            from sign in (int[])[1, -1]
            select new View(signals, Vectors.Scaled(sign, scales), leadsWithProceeds: false);
        return signals.Assets == 1 ? [plain] : signals.Assets > MostRanks ? [.. ranked, led] : [.. ranked, plain, led];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Project(ReadOnlySpan<Narrow> row, Span<Narrow> features)
    {
        if (signals.Width == 2)
        {
            (features[0], features[1]) = (row[1], row[0]);
        }
        else
        {
            ProjectMany(row, features);
        }
    }

    /// <summary>Picks those of a period's shocks, or of the slopes in them, that go with the features.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Carry(ReadOnlySpan<Narrow> row, ReadOnlySpan<Narrow> shocks, Span<Narrow> carried)
    {
        carried[0] = shocks[0];
        if (Shocks > 1 || hasMean)
        {
            CarryMany(row, shocks, carried);
        }
    }

    [MethodImpl(Compiled.Apart)]
    [SkipLocalsInit]
    private void CarryMany(ReadOnlySpan<Narrow> row, ReadOnlySpan<Narrow> shocks, Span<Narrow> carried)
    {
        int states = signals.HedgedStates;
        for (int i = 0; i < Shocks; i++)
        {
            carried[i] = shocks[i];
        }

        if (scales is not null)
        {
            Rank(
                row.Slice(signals.FirstSpot, signals.Assets),
                stackalloc Narrow[MostRanks],
                shocks[states..],
                carried[states..]);
        }

        carried[Shocks - 1] = hasMean ? shocks[signals.Shocks - 1] : carried[Shocks - 1];
    }

    [MethodImpl(Compiled.Apart)]
    private void ProjectMany(ReadOnlySpan<Narrow> row, Span<Narrow> features)
    {
        ReadOnlySpan<Narrow> prices = row.Slice(signals.FirstSpot, signals.Assets);
        int next = 0;
        for (; next < signals.Passed; next++)
        {
            features[next] = row[1 + next];
        }

        if (scales is not null)
        {
            Rank(prices, features[next..], [], []);
        }

        for (int asset = 0; scales is null && asset < spots; asset++)
        {
            features[next + asset] = prices[asset];
        }

        next += spots;
        if (hasMean)
        {
            Narrow sum = Narrow.Zero;
            for (int asset = 0; asset < prices.Length; asset++)
            {
                sum += prices[asset] * (scales?[asset] ?? 1);
            }

            features[next++] = sum;
        }

        for (int i = 1 + signals.Passed; i < signals.FirstSpot; i++)
        {
            features[next++] = row[i];
        }

        features[next] = row[0];
    }

    /// <summary>Keeps the highest scaled prices in order, and with each what its asset is given, if anything.</summary>
    [MethodImpl(Compiled.Apart)]
    private void Rank(ReadOnlySpan<Narrow> prices, Span<Narrow> ranks, ReadOnlySpan<Narrow> given, Span<Narrow> kept)
    {
        for (int asset = 0; asset < prices.Length; asset++)
        {
            Narrow key = prices[asset] * scales![asset], load = given.IsEmpty ? default : given[asset];
            for (int rank = 0; rank < Math.Min(asset, spots); rank++)
            {
                Narrow held = ranks[rank];
                if (!given.IsEmpty)
                {
                    Narrow wins = Vector.GreaterThan<double>(key, held), other = kept[rank];
                    kept[rank] = Vector.ConditionalSelect(wins, load, other);
                    load = Vector.ConditionalSelect(wins, other, load);
                }

                (ranks[rank], key) = (Vector.MaxNative(held, key), Vector.MinNative(held, key));
            }

            if (asset < spots)
            {
                ranks[asset] = key;
                if (!given.IsEmpty)
                {
                    kept[asset] = load;
                }
            }
        }
    }
}
