using System.Runtime.CompilerServices;

namespace PayoffDsl.Conditioning;

/// <summary>
/// The part of <see cref="Survival"/> in which each date waits for the one before: it solves for the shocks at which
/// the contract ends, and moves the date's shock into the range that goes on.
/// </summary>
/// <remarks>A few groups take each short step in turn, so that the processor overlaps them.</remarks>
internal sealed class Steering
{
    /// <summary>The edges of the whole line. Those of the endings follow, in their order.</summary>
    public const int Bottom = 0, Top = 1, FirstEdge = 2;

    // More groups gain nothing, and nor do any once a scenario has so many cells that they leave the cache.
    private const int MostGroups = 4, MostCells = 4096;

    /// <summary>The model's own, by date and then by asset.</summary>
    public readonly Rows<Lanes> Spots, Loadings;

    /// <summary>By stage: the model's shock.</summary>
    public readonly Rows<Edge> Shocks;

    /// <summary>By their numbers.</summary>
    public readonly Rows<Edge> Edges;

    /// <summary>By stage: the chance of going on, and the shock that does.</summary>
    public readonly Rows<Lanes> Chances, Moved;

    /// <summary>By stage and then by asset: what the stages before it have added to the log price.</summary>
    public readonly Rows<Lanes> Shifts;

    /// <summary>By level: how far the shock must move to reach it. By ending: how far to reach that.</summary>
    public readonly Rows<Lanes> LevelMoves, Moves;

    private readonly Rows<Lanes> sides;
    private readonly (int Cell, double Logarithm)[] levels;
    private readonly int assets;

    /// <param name="scenario">Gives the sizes.</param>
    /// <param name="endings">The endings, by date.</param>
    /// <param name="shares">The chance of picking each of them as an exit.</param>
    public Steering(ScenarioBuffers scenario, Ending[] endings, double[] shares)
    {
        (int cells, assets) = (scenario.Spots.Length, scenario.Assets);
        levels = [.. endings.SelectMany(
            ending => ending.Levels, (ending, level) => ((ending.Date * assets) + level.Asset, level.Logarithm))];
        Stages = InStages(endings, shares);
        Cuts = [.. Stages.SelectMany(stage => stage.Cuts)];
        int groups = Groups = Math.Clamp(MostCells / cells, 1, MostGroups), stages = Stages.Length;
        (Spots, Loadings, Shocks) = (new(cells, groups), new(cells, groups), new(stages, groups));
        (Chances, Moved, Shifts) = (new(stages, groups), new(stages, groups), new((stages + 1) * assets, groups));
        (LevelMoves, Moves, sides) = (new(levels.Length, groups), new(Cuts.Length, groups), new(2, groups));
        Edges = new(FirstEdge + Cuts.Length, groups);
        foreach ((int edge, double at) in (ReadOnlySpan<(int, double)>)[(Bottom, -Edge.Farthest), (Top, Edge.Farthest)])
        {
            Edges.Row(edge, groups).Fill(new Edge { At = Vector512.Create(at) });
            Edge.Weigh(Edges.Row(edge, groups));
        }
    }

    /// <summary>The most groups that it takes at once.</summary>
    public int Groups { get; }

    public Stage[] Stages { get; }

    public Cut[] Cuts { get; }

    /// <summary>Takes the scenario that the model has written as one of its groups.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Take(int group, ScenarioBuffers scenario)
    {
        ReadOnlySpan<Lanes> spots = scenario.Spots.Items<Lanes>(), shocks = scenario.Shocks.Items<Lanes>();
        Spots.Set(group, spots);
        Loadings.Set(group, scenario.Loadings.Items<Lanes>());
        for (int stage = 0; stage < Stages.Length; stage++)
        {
            Shocks[stage, group].At = shocks[Stages[stage].Date];
        }

        // These are distances until the shifts are known.
        for (int i = 0; i < levels.Length; i++)
        {
            LevelMoves[i, group] = Vector512.Create(levels[i].Logarithm) - LaneMath.Log(spots[levels[i].Cell]);
        }
    }

    /// <summary>Steers the first groups through every date.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Run(int count)
    {
        for (int stage = 0; stage < Stages.Length; stage++)
        {
            foreach (Cut cut in Stages[stage].Cuts)
            {
                Solve(cut, count);
                Edge.Weigh(Edges.Row(cut.Edge, count));
            }

            Edge.Weigh(Shocks.Row(stage, count));
            Confine(stage, count);
            InverseNormal.Of(sides.Row(0, count), sides.Row(1, count), Moved.Row(stage, count));
            Shift(stage, count);
        }
    }

    private static Stage[] InStages(Ending[] endings, double[] shares)
    {
        List<Stage> stages = [];
        int number = 0, levels = 0;
        foreach (IGrouping<int, Ending> ofDate in endings.GroupBy(ending => ending.Date))
        {
            (int low, int high) = (Bottom, Top);
            List<Cut> cuts = [];
            foreach (Ending ending in ofDate)
            {
                cuts.Add(new(ending, stages.Count, FirstEdge + number, low, high, levels, shares[number]));
                (ending.Side > 0 ? ref high : ref low) = FirstEdge + number++;
                levels += ending.Levels.Length;
            }

            stages.Add(new(ofDate.Key, [.. cuts], low, high));
        }

        return [.. stages];
    }

    /// <summary>Finds the shock at which an ending starts, within the range that the date's others have left.</summary>
    [MethodImpl(Compiled.Apart)]
    private void Solve(Cut cut, int count)
    {
        Span<Lanes> moves = Moves.Row(cut.Edge - FirstEdge, count), isStuck = sides.Row(0, count);
        Level[] own = cut.Ending.Levels;
        for (int i = 0; i < own.Length; i++)
        {
            Span<Lanes> ofLevel = LevelMoves.Row(cut.FirstLevel + i, count);
            Span<Lanes> shifts = Shifts.Row((cut.Stage * assets) + own[i].Asset, count);
            Span<Lanes> loadings = Loadings.Row(levels[cut.FirstLevel + i].Cell, count);
            for (int g = 0; g < count; g++)
            {
                Lanes move = ofLevel[g] = (ofLevel[g] - shifts[g]) / loadings[g];
                Lanes cannot = ~(Vector512.GreaterThan(loadings[g], Lanes.Zero) & Vector512.IsFinite(move));
                if (i > 0)
                {
                    move = cut.TakesLargest ? Vector512.MaxNative(moves[g], move) : Vector512.MinNative(moves[g], move);
                    cannot |= isStuck[g];
                }

                (moves[g], isStuck[g]) = (move, cannot);
            }
        }

        Place(cut, moves, isStuck);
    }

    /// <summary>Where the shock cannot reach a level, the ending is left in the range that goes on.</summary>
    [MethodImpl(Compiled.Apart)]
    private void Place(Cut cut, ReadOnlySpan<Lanes> moves, ReadOnlySpan<Lanes> isStuck)
    {
        int count = moves.Length;
        Span<Edge> low = Edges.Row(cut.Low, count), high = Edges.Row(cut.High, count);
        Span<Edge> edges = Edges.Row(cut.Edge, count), shocks = Shocks.Row(cut.Stage, count);
        Lanes beyond = Vector512.Create(cut.Ending.Side * Edge.Farthest);
        for (int g = 0; g < count; g++)
        {
            Lanes at = Vector512.ConditionalSelect(isStuck[g], beyond, shocks[g].At + moves[g]);
            edges[g].At = Vector512.MinNative(Vector512.MaxNative(at, low[g].At), high[g].At);
        }
    }

    /// <summary>Finds the chance of going on, and the chances on each side of the shock that does.</summary>
    [MethodImpl(Compiled.Apart)]
    private void Confine(int stage, int count)
    {
        Span<Edge> low = Edges.Row(Stages[stage].Low, count), high = Edges.Row(Stages[stage].High, count);
        Span<Edge> shocks = Shocks.Row(stage, count);
        Span<Lanes> chances = Chances.Row(stage, count), below = sides.Row(0, count), above = sides.Row(1, count);
        for (int g = 0; g < count; g++)
        {
            Lanes chance = chances[g] = Edge.Between(low[g], high[g]);
            shocks[g].Into(low[g], high[g], chance, out below[g], out above[g]);
        }
    }

    /// <summary>A shock with nowhere to go stays where it is.</summary>
    [MethodImpl(Compiled.Apart)]
    private void Shift(int stage, int count)
    {
        Span<Edge> shocks = Shocks.Row(stage, count);
        Span<Lanes> chances = Chances.Row(stage, count), moved = Moved.Row(stage, count);
        for (int asset = 0, row = stage * assets; asset < assets; asset++, row++)
        {
            Span<Lanes> before = Shifts.Row(row, count), after = Shifts.Row(row + assets, count);
            Span<Lanes> loadings = Loadings.Row((Stages[stage].Date * assets) + asset, count);
            for (int g = 0; g < count; g++)
            {
                Lanes move = (moved[g] - shocks[g].At) & Vector512.GreaterThan(chances[g], Lanes.Zero);
                after[g] = Vector512.MultiplyAddEstimate(loadings[g], move, before[g]);
            }
        }
    }
}
