using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PayoffDsl.Jumps;

namespace PayoffDsl.Conditioning;

/// <summary>
/// Turns a group of scenarios into ones that never end early, after Glasserman and Staum's one-step survival (2001).
/// On each date it solves for the shocks at which the contract ends, pays each ending at its chance, and moves the
/// shock into the range that goes on. It also makes one scenario that does take an ending, picked at random.
/// </summary>
/// <remarks>
/// With the survivor's value F and the other's value X, the sample is <c>Expected + Weight F + ExitWeight (X -
/// ExitValue)</c>. The last term is zero when an ending pays what it was seen to, and keeps the mean right if not.
/// </remarks>
internal sealed partial class Survival
{
    // The edges of the whole line. Those of the endings follow, in their order.
    private const int Bottom = 0, Top = 1, FirstEdge = 2;

    private readonly ScenarioBuffers scenario;
    private readonly int assets;
    private readonly Cut[] cuts;
    private readonly Stage[] stages;
    private readonly Edge[] edges;
    private readonly Lanes[] spots, shifts, exitShifts, exitLoadings, exitGrowths;
    private Edge exitLow, exitHigh, exitShock;
    private Lanes exitDate, exitMoved, exitChance;

    /// <param name="scenario">Where the model writes, and the contract reads.</param>
    /// <param name="endings">The endings.</param>
    /// <param name="shares">The chance of picking each of them.</param>
    public Survival(ScenarioBuffers scenario, Ending[] endings, double[] shares)
    {
        (this.scenario, assets) = (scenario, scenario.Assets);
        (spots, shifts) = (new Lanes[scenario.Spots.Length], new Lanes[assets]);
        (exitShifts, exitLoadings, exitGrowths) = (new Lanes[assets], new Lanes[assets], new Lanes[assets]);
        edges = new Edge[FirstEdge + endings.Length];
        edges[Bottom].Set(Vector512.Create(-Edge.Farthest));
        edges[Top].Set(Vector512.Create(Edge.Farthest));
        cuts = new Cut[endings.Length];
        List<Stage> byDate = [];
        double[] picks = Picks.Edges(shares);
        foreach ((int index, Ending ending) in endings.Index())
        {
            byDate.AddRange(byDate is [.., var last] && last.Date == ending.Date ? [] : [new(ending.Date, assets)]);
            Stage stage = byDate[^1];
            cuts[index] = new Cut(
                ending, FirstEdge + index, stage.Low, stage.High, shares[index], picks[index], picks[index + 1]);
            stage.Cuts.Add(cuts[index]);
            (ending.Side > 0 ? ref stage.High : ref stage.Low) = FirstEdge + index;
        }

        stages = [.. byDate];
        (spotsBar, shiftsBar, exitShiftsBar) = (new Lanes[spots.Length], new Lanes[assets], new Lanes[assets]);
        edgesBar = new Lanes[edges.Length];
    }

    public IReadOnlyList<Cut> Cuts => cuts;

    /// <summary>The chance of surviving every date.</summary>
    public Lanes Weight { get; private set; }

    /// <summary>The chance of the ending that was picked, over the chance of picking it.</summary>
    public Lanes ExitWeight { get; private set; }

    /// <summary>What that ending was seen to pay.</summary>
    public Lanes ExitValue { get; private set; }

    /// <summary>The sum of what the endings were seen to pay, each times its chance.</summary>
    public Lanes Expected { get; private set; }

    /// <summary>Replaces the model's spots with the survivors'.</summary>
    /// <param name="pick">A normal of its own, which picks the ending to take.</param>
    [MethodImpl(Compiled.Apart)]
    public void WriteSurvivors(Lanes pick)
    {
        scenario.Spots.Items<Lanes>().CopyTo(spots);
        Array.Clear(shifts);
        (Weight, Expected) = (Lanes.One, Lanes.Zero);

        // Each date waits for the one before, so all that does not is done apart, where the processor can overlap it.
        ReadOnlySpan<Lanes> shocks = scenario.Shocks.Items<Lanes>();
        foreach (Stage stage in stages)
        {
            stage.Shock.Set(shocks[stage.Date]);
        }

        MeasureDistances();
        foreach (Stage stage in stages)
        {
            stage.WeightBefore = Weight;
            foreach (Cut cut in CollectionsMarshal.AsSpan(stage.Cuts))
            {
                Solve(stage, cut);
                PayEnding(stage, cut, pick);
            }

            GoOn(stage);
        }

        ScaleSpots();
    }

    /// <summary>Replaces the survivors' spots with those that take the ending picked.</summary>
    [MethodImpl(Compiled.Apart)]
    public void WriteExits()
    {
        exitMoved = exitShock.Into(exitLow, exitHigh, exitChance);
        for (int asset = 0; asset < assets; asset++)
        {
            exitGrowths[asset] = LaneMath.Exp(exitShifts[asset] + (exitLoadings[asset] * (exitMoved - exitShock.At)));
        }

        Span<Lanes> written = scenario.Spots.Items<Lanes>();
        for (int date = stages[0].Date, cell = date * assets; cell < spots.Length; date++)
        {
            Lanes isAfter = Vector512.GreaterThanOrEqual(Vector512.Create((double)date), exitDate);
            for (int asset = 0; asset < assets; asset++, cell++)
            {
                written[cell] = Vector512.ConditionalSelect(isAfter, spots[cell] * exitGrowths[asset], written[cell]);
            }
        }
    }

    private int LastCell(int stage) => stage + 1 < stages.Length ? stages[stage + 1].Date * assets : spots.Length;

    [MethodImpl(Compiled.Apart)]
    private void MeasureDistances()
    {
        foreach (Cut cut in cuts)
        {
            Level[] levels = cut.Ending.Levels;
            for (int i = 0; i < levels.Length; i++)
            {
                Lanes spot = spots[(cut.Ending.Date * assets) + levels[i].Asset];
                cut.Distances[i] = Vector512.Create(levels[i].Logarithm) - LaneMath.Log(spot);
            }
        }
    }

    /// <summary>Finds the shock at which an ending starts, within the range that the date's others have left.</summary>
    [MethodImpl(Compiled.Apart)]
    private void Solve(Stage stage, Cut cut)
    {
        ReadOnlySpan<Lanes> loadings = scenario.Loadings.Items<Lanes>();
        Level[] levels = cut.Ending.Levels;
        Lanes move = default, canMove = Lanes.AllBitsSet;
        for (int i = 0; i < levels.Length; i++)
        {
            int asset = levels[i].Asset, cell = (stage.Date * assets) + asset;
            Lanes own = cut.Moves[i] = (cut.Distances[i] - shifts[asset]) / loadings[cell];
            canMove &= Vector512.GreaterThan(loadings[cell], Lanes.Zero) & Vector512.IsFinite(own);
            move = i == 0 ? own : cut.TakesLargest ? Vector512.MaxNative(move, own) : Vector512.MinNative(move, own);
        }

        // Where the shock cannot reach a level, the ending is left in the range that goes on.
        cut.Move = move;
        Lanes at = Vector512.ConditionalSelect(
            canMove, stage.Shock.At + move, Vector512.Create(cut.Ending.Side * Edge.Farthest));
        cut.IsAtLow = Vector512.LessThanOrEqual(at, edges[cut.Low].At);
        cut.IsAtHigh = Vector512.AndNot(Vector512.GreaterThanOrEqual(at, edges[cut.High].At), cut.IsAtLow);
        edges[cut.Edge].Set(Vector512.MinNative(Vector512.MaxNative(at, edges[cut.Low].At), edges[cut.High].At));
    }

    [MethodImpl(Compiled.Apart)]
    private void PayEnding(Stage stage, Cut cut, Lanes pick)
    {
        cut.Chance = Edge.Between(edges[cut.From], edges[cut.To]);
        cut.Reached = stage.WeightBefore * cut.Chance;
        Expected += cut.Reached * cut.Ending.Value;
        cut.IsPicked = Vector512.GreaterThanOrEqual(pick, Vector512.Create(cut.PickedFrom))
            & Vector512.LessThan(pick, Vector512.Create(cut.PickedBelow));
        if (LaneMath.Any(cut.IsPicked))
        {
            TakeExit(stage, cut, cut.IsPicked);
        }
    }

    [MethodImpl(Compiled.Apart)]
    private void TakeExit(Stage stage, Cut cut, Lanes mask)
    {
        exitLow.Take(mask, edges[cut.From]);
        exitHigh.Take(mask, edges[cut.To]);
        exitShock.Take(mask, stage.Shock);
        exitChance = Vector512.ConditionalSelect(mask, cut.Chance, exitChance);
        exitDate = Vector512.ConditionalSelect(mask, Vector512.Create((double)stage.Date), exitDate);
        ExitWeight = Vector512.ConditionalSelect(mask, cut.Reached / cut.Share, ExitWeight);
        ExitValue = Vector512.ConditionalSelect(mask, Vector512.Create(cut.Ending.Value), ExitValue);
        ReadOnlySpan<Lanes> loadings = scenario.Loadings.Items<Lanes>()[(stage.Date * assets)..];
        for (int asset = 0; asset < assets; asset++)
        {
            exitShifts[asset] = Vector512.ConditionalSelect(mask, shifts[asset], exitShifts[asset]);
            exitLoadings[asset] = Vector512.ConditionalSelect(mask, loadings[asset], exitLoadings[asset]);
        }
    }

    /// <summary>Moves a date's shock into the range that goes on.</summary>
    [MethodImpl(Compiled.Apart)]
    private void GoOn(Stage stage)
    {
        stage.Chance = Edge.Between(edges[stage.Low], edges[stage.High]);
        stage.Moved = stage.Shock.Into(edges[stage.Low], edges[stage.High], stage.Chance);
        Weight *= stage.Chance;
        ReadOnlySpan<Lanes> loadings = scenario.Loadings.Items<Lanes>()[(stage.Date * assets)..];
        for (int asset = 0; asset < assets; asset++)
        {
            stage.Shifts[asset] = shifts[asset] += loadings[asset] * (stage.Moved - stage.Shock.At);
        }
    }

    /// <summary>Scales the spots from each date that has an ending up to the next.</summary>
    [MethodImpl(Compiled.Apart)]
    private void ScaleSpots()
    {
        Span<Lanes> written = scenario.Spots.Items<Lanes>();
        for (int i = 0; i < stages.Length; i++)
        {
            (Stage stage, int end) = (stages[i], LastCell(i));
            for (int asset = 0; asset < assets; asset++)
            {
                Lanes growth = stage.Growths[asset] = LaneMath.Exp(stage.Shifts[asset]);
                for (int cell = (stage.Date * assets) + asset; cell < end; cell += assets)
                {
                    written[cell] = spots[cell] * growth;
                }
            }
        }
    }

    /// <summary>A date that has endings, and what the last group did on it.</summary>
    private sealed class Stage(int date, int assets)
    {
        public Edge Shock;
        public Lanes WeightBefore, Chance, Moved;

        /// <summary>The edges of the range that goes on.</summary>
        public int Low = Bottom, High = Top;

        public int Date => date;

        public List<Cut> Cuts { get; } = [];

        /// <summary>Each asset's factor on the model's spots, from this date on, and its logarithm.</summary>
        public readonly Lanes[] Growths = new Lanes[assets], Shifts = new Lanes[assets];
    }
}
