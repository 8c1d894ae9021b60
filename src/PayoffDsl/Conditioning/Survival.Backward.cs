using System.Runtime.CompilerServices;

namespace PayoffDsl.Conditioning;

// The backward sweep. A name that ends in Bar is the derivative in the value of that name, and an edge's is that in
// the chance below it.
internal sealed partial class Survival
{
    private readonly Lanes[] spotsBar, shiftsBar, exitShiftsBar, edgesBar;
    private Lanes weightBar, shockBar, exitWeightBar, exitQuantileBar, exitMovedBar;

    /// <summary>Sets aside the adjoints that the contract has left in the survivors' spots.</summary>
    public void KeepSurvivorsAdjoints()
    {
        scenario.SpotsBar.Items<Lanes>().CopyTo(spotsBar);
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
        Array.Clear(shiftsBar);
        Array.Clear(edgesBar);
        (weightBar, exitWeightBar) = (LaneMath.Chain(seed, survived), LaneMath.Chain(seed, exited - ExitValue));
        ReverseExits();
        for (int i = stages.Length - 1; i >= 0; i--)
        {
            Stage stage = stages[i];
            Lanes shockDensity = Edge.Density(stage.Shock.At);
            ReverseGoOn(stage, LastCell(i), shockDensity);
            for (int k = stage.Cuts.Count - 1; k >= 0; k--)
            {
                ReversePayEnding(stage, stage.Cuts[k], seed, shockDensity);
                ReverseSolve(stage, stage.Cuts[k]);
            }

            scenario.ShocksBar.Items<Lanes>()[stage.Date] = shockBar;
        }
    }

    [MethodImpl(Compiled.Apart)]
    private void ReverseExits()
    {
        Array.Clear(exitShiftsBar);
        Span<Lanes> modelBar = scenario.SpotsBar.Items<Lanes>();
        for (int date = 0, cell = 0; cell < spots.Length; date++)
        {
            Lanes isAfter = Vector512.GreaterThanOrEqual(Vector512.Create((double)date), exitDate);
            for (int asset = 0; asset < assets; asset++, cell++)
            {
                spotsBar[cell] += Vector512.AndNot(modelBar[cell], isAfter);
                Lanes spotBar = (modelBar[cell] & isAfter) * exitGrowths[asset];
                modelBar[cell] = date < stages[0].Date ? spotsBar[cell] : spotBar;
                exitShiftsBar[asset] += spotBar * spots[cell];
            }
        }

        exitMovedBar = Lanes.Zero;
        for (int asset = 0; asset < assets; asset++)
        {
            exitMovedBar += exitShiftsBar[asset] * exitLoadings[asset];
        }

        exitMovedBar &= Vector512.GreaterThan(exitChance, Lanes.Zero);
        exitQuantileBar = exitMovedBar / Edge.Density(exitMoved);
    }

    [MethodImpl(Compiled.Apart)]
    private void ReverseGoOn(Stage stage, int end, Lanes shockDensity)
    {
        Span<Lanes> modelBar = scenario.SpotsBar.Items<Lanes>(), loadingsBar = scenario.LoadingsBar.Items<Lanes>();
        ReadOnlySpan<Lanes> loadings = scenario.Loadings.Items<Lanes>();
        Lanes movedBar = Lanes.Zero;
        for (int asset = 0, first = stage.Date * assets; asset < assets; asset++)
        {
            for (int cell = first + asset; cell < end; cell += assets)
            {
                Lanes spotBar = spotsBar[cell] * stage.Growths[asset];
                modelBar[cell] += spotBar;
                shiftsBar[asset] += spotBar * spots[cell];
            }

            movedBar += shiftsBar[asset] * loadings[first + asset];
            loadingsBar[first + asset] = shiftsBar[asset] * (stage.Moved - stage.Shock.At);
        }

        movedBar &= Vector512.GreaterThan(stage.Chance, Lanes.Zero);
        Lanes quantileBar = movedBar / Edge.Density(stage.Moved), chanceBar = weightBar * stage.WeightBefore;
        shockBar = (quantileBar * stage.Chance * shockDensity) - movedBar;
        edgesBar[stage.Low] += (quantileBar * stage.Shock.Above) - chanceBar;
        edgesBar[stage.High] += (quantileBar * stage.Shock.Below) + chanceBar;
        weightBar *= stage.Chance;
    }

    [MethodImpl(Compiled.Apart)]
    private void ReversePayEnding(Stage stage, Cut cut, Lanes seed, Lanes shockDensity)
    {
        Lanes reachedBar = (seed * cut.Ending.Value) + ((exitWeightBar & cut.IsPicked) / cut.Share);
        Lanes chanceBar = reachedBar * stage.WeightBefore, quantileBar = exitQuantileBar & cut.IsPicked;
        weightBar += reachedBar * cut.Chance;
        edgesBar[cut.From] += (quantileBar * stage.Shock.Above) - chanceBar;
        edgesBar[cut.To] += (quantileBar * stage.Shock.Below) + chanceBar;
        if (LaneMath.Any(cut.IsPicked))
        {
            shockBar += (quantileBar * cut.Chance * shockDensity) - (exitMovedBar & cut.IsPicked);
            Span<Lanes> loadingsBar = scenario.LoadingsBar.Items<Lanes>()[(stage.Date * assets)..];
            for (int asset = 0; asset < assets; asset++)
            {
                shiftsBar[asset] += exitShiftsBar[asset] & cut.IsPicked;
                loadingsBar[asset] += (exitShiftsBar[asset] & cut.IsPicked) * (exitMoved - exitShock.At);
            }
        }
    }

    [MethodImpl(Compiled.Apart)]
    private void ReverseSolve(Stage stage, Cut cut)
    {
        Lanes edgeBar = edgesBar[cut.Edge], isFree = ~(cut.IsAtLow | cut.IsAtHigh);
        edgesBar[cut.Low] += edgeBar & cut.IsAtLow;
        edgesBar[cut.High] += edgeBar & cut.IsAtHigh;
        Lanes moveBar = (edgeBar * Edge.Density(edges[cut.Edge].At)) & isFree;
        shockBar += moveBar;

        Span<Lanes> modelBar = scenario.SpotsBar.Items<Lanes>(), loadingsBar = scenario.LoadingsBar.Items<Lanes>();
        for (int i = 0; i < cut.Moves.Length; i++)
        {
            int asset = cut.Ending.Levels[i].Asset, cell = (stage.Date * assets) + asset;
            Lanes binds = isFree & Vector512.Equals(cut.Moves[i], cut.Move);
            Lanes distanceBar = (moveBar / scenario.Loadings.Items<Lanes>()[cell]) & binds;
            isFree = Vector512.AndNot(isFree, binds);
            cut.LevelsBar[i] += distanceBar;
            shiftsBar[asset] -= distanceBar;
            modelBar[cell] -= (distanceBar / spots[cell]) & binds;
            loadingsBar[cell] -= distanceBar * (cut.Move & binds);
        }
    }
}
