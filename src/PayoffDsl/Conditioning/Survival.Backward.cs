using System.Runtime.CompilerServices;

namespace PayoffDsl.Conditioning;

// The backward sweep. A name that ends in Bar is the derivative in the value of that name, and an edge's is that in
// the chance below it.
internal sealed partial class Survival
{
    private readonly Rows<Lanes> spotsBar, shiftsBar, exitShiftsBar, edgesBar, levelsBar;

    // At each stage's shock, then at each stage's moved shock, and then at each ending's edge.
    private readonly Rows<Lanes> densities;
    private Lanes weightBar, shockBar;

    // What an exit adds to the adjoints of its ending's edges, and of its stage's weight and shock.
    private Lanes exitLowBar, exitHighBar, exitReachBar, exitShockBar, exitMove;

    /// <summary>The running sums of the derivatives in the levels' logarithms, in the order of the endings.</summary>
    public Span<Lanes> LevelsBar => levelsBar.All;

    /// <summary>Sets aside the adjoints that the contract has left in the survivors' spots.</summary>
    public void KeepSurvivorsAdjoints()
    {
        scenario.SpotsBar.Items<Lanes>().CopyTo(spotsBar.All);
        scenario.SpotsBar.Items<Lanes>().Clear();
    }

    /// <summary>
    /// Takes those, and the ones now in the exits' spots, back to the model's spots, shocks and loadings, and to the
    /// levels' running sums.
    /// </summary>
    /// <param name="seed">The adjoint of the sample.</param>
    /// <param name="survived">The contract's value on the survivors.</param>
    /// <param name="exited">Its value on the exits.</param>
    [MethodImpl(Compiled.Apart)]
    public void PullBack(Lanes seed, Lanes survived, Lanes exited)
    {
        shiftsBar.All.Clear();
        edgesBar.All.Clear();
        weightBar = LaneMath.Chain(seed, survived);
        FindDensities();
        ReverseWriteExits();
        ReverseMoveExits(LaneMath.Chain(seed, exited - ExitValue));
        for (int stage = stages.Length - 1; stage >= 0; stage--)
        {
            ReverseGoOn(stage);
            Cut[] cuts = stages[stage].Cuts;
            for (int i = cuts.Length - 1; i >= 0; i--)
            {
                ReversePayEnding(cuts[i], seed);
                ReverseSolve(cuts[i]);
            }

            scenario.ShocksBar.Items<Lanes>()[stages[stage].Date] = shockBar;
        }
    }

    [MethodImpl(Compiled.Apart)]
    private void FindDensities()
    {
        Span<Lanes> all = densities.All;
        for (int stage = 0; stage < stages.Length; stage++)
        {
            all[stage] = steering.Shocks[stage, group].At;
            all[stages.Length + stage] = steering.Moved[stage, group];
        }

        for (int i = 0; i < Cuts.Length; i++)
        {
            all[(2 * stages.Length) + i] = steering.Edges[Steering.FirstEdge + i, group].At;
        }

        LaneMath.ToNormalDensities(all);
    }

    [MethodImpl(Compiled.Apart)]
    private void ReverseWriteExits()
    {
        Span<Lanes> modelBar = scenario.SpotsBar.Items<Lanes>(), ownBar = spotsBar.All;
        for (int asset = 0, firstDate = stages[0].Date; asset < assets; asset++)
        {
            Lanes shiftBar = Lanes.Zero, growth = exitGrowths[asset];
            for (int date = 0, cell = asset; cell < modelBar.Length; date++, cell += assets)
            {
                Lanes isAfter = Vector512.GreaterThanOrEqual(Vector512.Create((double)date), exitDate);
                ownBar[cell] += Vector512.AndNot(modelBar[cell], isAfter);
                Lanes spotBar = (modelBar[cell] & isAfter) * growth;
                modelBar[cell] = date < firstDate ? ownBar[cell] : spotBar;
                shiftBar += spotBar * steering.Spots[cell, group];
            }

            exitShiftsBar[asset] = shiftBar;
        }
    }

    [MethodImpl(Compiled.Apart)]
    private void ReverseMoveExits(Lanes exitWeightBar)
    {
        Lanes movedBar = Lanes.Zero, isThere = Vector512.GreaterThan(exitChance, Lanes.Zero);
        for (int asset = 0; asset < assets; asset++)
        {
            movedBar += exitShiftsBar[asset] * exitLoadings[asset];
        }

        movedBar &= isThere;
        Lanes quantileBar = movedBar / LaneMath.NormalDensity(exitMoved), reachedBar = exitWeightBar / exitShare;
        exitLowBar = (quantileBar * exitShock.Above) - (reachedBar * exitReach);
        exitHighBar = (quantileBar * exitShock.Below) + (reachedBar * exitReach);
        exitReachBar = reachedBar * exitChance;
        exitShockBar = (quantileBar * exitChance * LaneMath.NormalDensity(exitShock.At)) - movedBar;
        exitMove = (exitMoved - exitShock.At) & isThere;
    }

    [MethodImpl(Compiled.Apart)]
    private void ReverseGoOn(int stage)
    {
        Span<Lanes> modelBar = scenario.SpotsBar.Items<Lanes>(), loadingsBar = scenario.LoadingsBar.Items<Lanes>();
        ref Edge shock = ref steering.Shocks[stage, group];
        Lanes chance = steering.Chances[stage, group], isThere = Vector512.GreaterThan(chance, Lanes.Zero);
        Lanes movedBar = Lanes.Zero, move = (steering.Moved[stage, group] - shock.At) & isThere;
        for (int asset = 0, first = FirstCell(stage), end = FirstCell(stage + 1); asset < assets; asset++)
        {
            Lanes shiftBar = shiftsBar[asset], growth = growths[(stage * assets) + asset];
            for (int cell = first + asset; cell < end; cell += assets)
            {
                Lanes spotBar = spotsBar[cell] * growth;
                modelBar[cell] += spotBar;
                shiftBar += spotBar * steering.Spots[cell, group];
            }

            movedBar += shiftBar * steering.Loadings[first + asset, group];
            (shiftsBar[asset], loadingsBar[first + asset]) = (shiftBar, shiftBar * move);
        }

        movedBar &= isThere;
        Lanes quantileBar = movedBar / densities[stages.Length + stage], chanceBar = weightBar * weights[stage];
        shockBar = (quantileBar * chance * densities[stage]) - movedBar;
        edgesBar[stages[stage].Low] += (quantileBar * shock.Above) - chanceBar;
        edgesBar[stages[stage].High] += (quantileBar * shock.Below) + chanceBar;
        weightBar *= chance;
    }

    [MethodImpl(Compiled.Apart)]
    private void ReversePayEnding(Cut cut, Lanes seed)
    {
        Lanes isPicked = IsPicked(cut), reachedBar = seed * cut.Ending.Value;
        Lanes chanceBar = reachedBar * weights[cut.Stage];
        weightBar += (reachedBar * ChanceOf(cut)) + (exitReachBar & isPicked);
        edgesBar[cut.From] += (exitLowBar & isPicked) - chanceBar;
        edgesBar[cut.To] += (exitHighBar & isPicked) + chanceBar;
        shockBar += exitShockBar & isPicked;
        Span<Lanes> loadingsBar = scenario.LoadingsBar.Items<Lanes>().Slice(cut.Ending.Date * assets, assets);
        for (int asset = 0; asset < loadingsBar.Length; asset++)
        {
            Lanes shiftBar = exitShiftsBar[asset] & isPicked;
            shiftsBar[asset] += shiftBar;
            loadingsBar[asset] += shiftBar * exitMove;
        }
    }

    [MethodImpl(Compiled.Apart)]
    private void ReverseSolve(Cut cut)
    {
        int number = cut.Edge - Steering.FirstEdge;
        Lanes edgeBar = edgesBar[cut.Edge], at = steering.Edges[cut.Edge, group].At;
        Lanes isAtLow = Vector512.LessThanOrEqual(at, steering.Edges[cut.Low, group].At);
        Lanes isAtHigh = Vector512.GreaterThanOrEqual(at, steering.Edges[cut.High, group].At);
        edgesBar[cut.Low] += edgeBar & isAtLow;
        edgesBar[cut.High] += edgeBar & Vector512.AndNot(isAtHigh, isAtLow);
        Lanes isFree = ~(isAtLow | isAtHigh), move = steering.Moves[number, group];
        Lanes moveBar = (edgeBar * densities[(2 * stages.Length) + number]) & isFree;
        shockBar += moveBar;

        Span<Lanes> modelBar = scenario.SpotsBar.Items<Lanes>(), loadingsBar = scenario.LoadingsBar.Items<Lanes>();
        Level[] levels = cut.Ending.Levels;
        for (int i = 0; i < levels.Length; i++)
        {
            int asset = levels[i].Asset, cell = (cut.Ending.Date * assets) + asset;
            Lanes binds = isFree & Vector512.Equals(steering.LevelMoves[cut.FirstLevel + i, group], move);
            Lanes distanceBar = (moveBar / steering.Loadings[cell, group]) & binds;
            isFree = Vector512.AndNot(isFree, binds);
            levelsBar[cut.FirstLevel + i] += distanceBar;
            shiftsBar[asset] -= distanceBar;
            modelBar[cell] -= (distanceBar / steering.Spots[cell, group]) & binds;
            loadingsBar[cell] -= distanceBar * (move & binds);
        }
    }
}
