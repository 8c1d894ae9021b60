using System.Runtime.CompilerServices;

namespace PayoffDsl.Conditioning;

/// <summary>
/// Turns scenarios into ones that never end early, after Glasserman and Staum's one-step survival (2001), and pays each
/// ending at its chance. For each it also makes one scenario that does take an ending, picked at random.
/// </summary>
/// <remarks>
/// With the survivor's value F and the other's value X, the sample is <c>Expected + Weight F + ExitWeight (X -
/// ExitValue)</c>. The last term is zero when an ending pays what it was seen to, and keeps the mean right if not.
/// A few groups are taken and steered together. Then each in turn is written, and the rest speaks of that one.
/// </remarks>
internal sealed partial class Survival
{
    private readonly ScenarioBuffers scenario;
    private readonly Steering steering;
    private readonly Stage[] stages;
    private readonly int assets;
    private readonly double[] pickEdges;

    // What else the contract reads that differs by path. Skews are of use only with the variances.
    private readonly (KernelArray Part, Rows<Lanes> Kept)[] others;

    // By stage, the chance of reaching it. By stage and asset, the factor on the model's spots from there on.
    private readonly Rows<Lanes> weights, growths;

    // By asset.
    private readonly Rows<Lanes> exitShifts, exitLoadings, exitGrowths;
    private Edge exitLow, exitHigh, exitShock;
    private Lanes exitCut, exitDate, exitMoved, exitChance, exitReach, exitShare, exitValue;
    private int group;

    /// <param name="contract">Its scenario is where the model writes.</param>
    /// <param name="endings">The endings.</param>
    /// <param name="shares">The chance of picking each of them.</param>
    public Survival(ContractKernel contract, Ending[] endings, double[] shares)
    {
        (scenario, assets, pickEdges) = (contract.Scenario, contract.Scenario.Assets, Picks.Edges(shares));
        steering = new Steering(scenario, endings, shares);
        stages = steering.Stages;
        KernelArray[] parts =
            contract.WantsVariances ? [scenario.Normals, scenario.Variances, scenario.Skews] : [scenario.Normals];
        others = [.. parts.Where(part => part.Length > 0).Select(part => (part, new Rows<Lanes>(part.Length, Groups)))];
        (weights, growths) = (new(stages.Length), new(stages.Length * assets));
        (exitShifts, exitLoadings, exitGrowths) = (new(assets), new(assets), new(assets));
        (spotsBar, shiftsBar, exitShiftsBar) = (new(scenario.Spots.Length), new(assets), new(assets));
        (edgesBar, densities) = (new(Steering.FirstEdge + Cuts.Length), new((2 * stages.Length) + Cuts.Length));
        levelsBar = new(endings.Sum(ending => ending.Levels.Length));
    }

    /// <inheritdoc cref="Steering.Groups"/>
    public int Groups => steering.Groups;

    public Cut[] Cuts => steering.Cuts;

    /// <summary>The chance of surviving every date.</summary>
    public Lanes Weight { get; private set; }

    /// <summary>The chance of the ending that was picked, over the chance of picking it.</summary>
    public Lanes ExitWeight { get; private set; }

    /// <summary>What that ending was seen to pay.</summary>
    public Lanes ExitValue => exitValue;

    /// <summary>The sum of what the endings were seen to pay, each times its chance.</summary>
    public Lanes Expected { get; private set; }

    /// <inheritdoc cref="Steering.Take"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(int group)
    {
        steering.Take(group, scenario);
        foreach ((KernelArray part, Rows<Lanes> kept) in others)
        {
            kept.Set(group, part.Items<Lanes>());
        }
    }

    /// <inheritdoc cref="Steering.Run"/>
    public void Steer(int count) => steering.Run(count);

    /// <summary>Returns an ending's chance.</summary>
    public Lanes Reached(Cut cut) => weights[cut.Stage] * ChanceOf(cut);

    /// <summary>Returns the lanes whose exits take an ending.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes IsPicked(Cut cut) => Vector512.Equals(exitCut, Vector512.Create((double)cut.Edge));

    /// <summary>Writes one group's scenario, with the survivors' spots.</summary>
    [MethodImpl(Compiled.Apart)]
    public void WriteSurvivors(int group)
    {
        this.group = group;
        foreach ((KernelArray part, Rows<Lanes> kept) in others)
        {
            kept.Get(group, part.Items<Lanes>());
        }

        Span<Lanes> written = scenario.Spots.Items<Lanes>();
        steering.Spots.Get(group, written[..FirstCell(0)]);
        for (int stage = 0, row = 0; stage < stages.Length; stage++)
        {
            for (int asset = 0, first = FirstCell(stage), end = FirstCell(stage + 1); asset < assets; asset++, row++)
            {
                Lanes growth = growths[row] = LaneMath.Exp(steering.Shifts[row + assets, group]);
                for (int cell = first + asset; cell < end; cell += assets)
                {
                    written[cell] = steering.Spots[cell, group] * growth;
                }
            }
        }

        PayEndings();
    }

    /// <summary>Replaces the survivors' spots with those that take an ending.</summary>
    /// <param name="pick">A normal of its own, which picks the ending.</param>
    [MethodImpl(Compiled.Apart)]
    public void WriteExits(Lanes pick)
    {
        TakeExits(pick);
        MoveExits();
        Span<Lanes> written = scenario.Spots.Items<Lanes>();
        for (int date = stages[0].Date, cell = date * assets; cell < written.Length; date++)
        {
            Lanes isAfter = Vector512.GreaterThanOrEqual(Vector512.Create((double)date), exitDate);
            for (int asset = 0; asset < assets; asset++, cell++)
            {
                written[cell] = Vector512.ConditionalSelect(
                    isAfter, steering.Spots[cell, group] * exitGrowths[asset], written[cell]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstCell(int stage) => stage < stages.Length ? stages[stage].Date * assets : scenario.Spots.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes ChanceOf(Cut cut) => Edge.Between(steering.Edges[cut.From, group], steering.Edges[cut.To, group]);

    [MethodImpl(Compiled.Apart)]
    private void PayEndings()
    {
        Lanes weight = Lanes.One, expected = Lanes.Zero;
        for (int stage = 0; stage < stages.Length; stage++)
        {
            weights[stage] = weight;
            foreach (Cut cut in stages[stage].Cuts)
            {
                // A knock-out's are all worth nothing.
                if (cut.Ending.Value != 0)
                {
                    expected += weight * ChanceOf(cut) * cut.Ending.Value;
                }
            }

            weight *= steering.Chances[stage, group];
        }

        (Weight, Expected) = (weight, expected);
    }

    /// <summary>Gathers, a lane at a time, what each path met at the ending that it picks.</summary>
    [MethodImpl(Compiled.Apart)]
    private void TakeExits(Lanes pick)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Cut cut = Cuts[Picks.Among(pickEdges, Edge.Lane(ref pick, lane))];
            exitLow.Take(lane, ref steering.Edges[cut.From, group]);
            exitHigh.Take(lane, ref steering.Edges[cut.To, group]);
            exitShock.Take(lane, ref steering.Shocks[cut.Stage, group]);
            Edge.Lane(ref exitReach, lane) = Edge.Lane(ref weights[cut.Stage], lane);
            Edge.Lane(ref exitCut, lane) = cut.Edge;
            Edge.Lane(ref exitDate, lane) = cut.Ending.Date;
            Edge.Lane(ref exitShare, lane) = cut.Share;
            Edge.Lane(ref exitValue, lane) = cut.Ending.Value;
            for (int asset = 0, row = cut.Stage * assets, cell = cut.Ending.Date * assets; asset < assets; asset++)
            {
                Edge.Lane(ref exitShifts[asset], lane) = Edge.Lane(ref steering.Shifts[row + asset, group], lane);
                Edge.Lane(ref exitLoadings[asset], lane) =
                    Edge.Lane(ref steering.Loadings[cell + asset, group], lane);
            }
        }
    }

    [MethodImpl(Compiled.Apart)]
    private void MoveExits()
    {
        exitChance = Edge.Between(exitLow, exitHigh);
        ExitWeight = exitReach * exitChance / exitShare;
        exitShock.Into(exitLow, exitHigh, exitChance, out Lanes below, out Lanes above);
        exitMoved = InverseNormal.Of(below, above);
        Lanes move = (exitMoved - exitShock.At) & Vector512.GreaterThan(exitChance, Lanes.Zero);
        for (int asset = 0; asset < assets; asset++)
        {
            exitGrowths[asset] = LaneMath.Exp(exitShifts[asset] + (exitLoadings[asset] * move));
        }
    }
}
