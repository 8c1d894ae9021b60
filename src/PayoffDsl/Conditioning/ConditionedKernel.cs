using System.Runtime.CompilerServices;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Conditioning;

/// <summary>Conditions a model that writes shocks, by <see cref="Survival"/>.</summary>
internal sealed class ConditionedKernel : ConditioningKernel
{
    private readonly StagedKernel staged;
    private readonly double[] shares;
    private readonly LaneBuffer discarded = new();
    private Lanes survived, exited;

    /// <param name="staged">The contract and the model, with their shocks.</param>
    /// <param name="endings">The contract's endings.</param>
    /// <param name="shares">The chance of picking each as a path's exit. If they do not fit, equal ones serve.</param>
    public ConditionedKernel(StagedKernel staged, Ending[] endings, double[] shares)
    {
        (this.staged, this.shares, Dimension) = (staged, shares, staged.Dimension + 1);
        Survival = NewSurvival(endings);
    }

    public override ModelAndContract Parts => staged;

    private Survival Survival { get; set; }

    /// <summary>By how much the last group's exits paid more than their endings were seen to.</summary>
    private Lanes Surprises => exited - Survival.ExitValue;

    private ContractKernel Contract => staged.Contract;

    private bool HasExits => Survival.Cuts.Length > 0;

    private Lanes Sample => Survival.Expected + LaneMath.Chain(Survival.Weight, survived)
        + LaneMath.Chain(Survival.ExitWeight, Surprises);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values)
    {
        for (int group = 0; group < values.Length; group++)
        {
            Pay(Steered(draws, group, values.Length), 0, static (contract, _, _) => contract.Evaluate());
            values[group] = Sample;
        }
    }

    public override (Lanes Chance, Lanes Surprise) AtEnding(int ending)
    {
        Cut cut = Survival.Cuts[ending];
        Lanes reached = Survival.Reached(cut);
        return (reached, LaneMath.Chain(reached & Survival.IsPicked(cut), Surprises));
    }

    public override Lanes SquaresAbout(double price)
    {
        Lanes centre = Vector512.Create(price), sum = Lanes.Zero;
        Lanes Square(Lanes value) => (value - centre) * (value - centre);
        foreach (Cut cut in Survival.Cuts)
        {
            sum += Survival.Reached(cut) * Square(Vector512.Create(cut.Ending.Value));
        }

        return sum + LaneMath.Chain(Survival.Weight, Square(survived))
            + LaneMath.Chain(Survival.ExitWeight, Square(exited) - Square(Survival.ExitValue));
    }

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients)
    {
        for (int group = 0; group < values.Length; group++)
        {
            ReadOnlySpan<Lanes> z = Steered(draws, group, values.Length);
            values[group] = Sweep(z, Lanes.One);
            PullBack(z, gradients.Slice(group * Dimension, Dimension));
        }

        // Only the contract's sweep for Greeks takes a weight, so it has filled the running sums.
        CollectGreeks(discarded.Take(DescribeParameters().Count));
    }

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values)
    {
        for (int group = 0; group < values.Length; group++)
        {
            ReadOnlySpan<Lanes> z = Steered(draws, group, values.Length);
            values[group] = Sweep(z, weights[group]);
            staged.PullBackToGreeks(z[..^1]);
        }
    }

    public override IReadOnlyList<KernelParameter> DescribeParameters() => staged.DescribeParameters();

    public override void CollectGreeks(Span<Lanes> sums)
    {
        staged.CollectGreeks(sums);
        Span<Lanes> levelsBar = Survival.LevelsBar;
        foreach (Cut cut in Survival.Cuts)
        {
            for (int i = 0; i < cut.Ending.Levels.Length; i++)
            {
                foreach ((int parameter, double slope) in cut.Ending.Levels[i].Slopes)
                {
                    sums[parameter] += levelsBar[cut.FirstLevel + i] * slope;
                }
            }
        }

        levelsBar.Clear();
    }

    public override void MoveParameters(Span<double> steps)
    {
        staged.MoveParameters(steps);

        // Any guess of what an ending pays is unbiased, and the old one keeps a difference of two kernels quiet.
        Ending[] endings = new EndingFinder(staged, forGreeks: true).Find();
        Survival = NewSurvival(endings.Length != Survival.Cuts.Length
            ? endings
            : [.. endings.Zip(Survival.Cuts, (ending, old) => ending with { Value = old.Ending.Value })]);
    }

    public override Lanes Watch(ReadOnlySpan<Lanes> z, DecisionLog log)
    {
        Pay(Steered(z, 0, 1), log, static (contract, _, log) => contract.Watch(log));
        return Sample;
    }

    internal override void MarginGradient(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log)
    {
        SweepMargins(z, log);
        PullBack(z, zBar);
    }

    internal override void AccumulateMarginGreeks(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log)
    {
        SweepMargins(z, log);
        staged.PullBackToGreeks(z[..^1]);
    }

    private Survival NewSurvival(Ending[] endings) => new(Contract, endings, Picks.Fitting(shares, endings));

    /// <summary>Writes a group's survivors, and returns its draws. Groups must be asked for in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<Lanes> Steered(ReadOnlySpan<Lanes> draws, int group, int groups)
    {
        int place = group % Survival.Groups;
        if (place == 0)
        {
            int count = Math.Min(Survival.Groups, groups - group);
            for (int i = 0; i < count; i++)
            {
                staged.Simulate(draws.Slice((group + i) * Dimension, Dimension - 1));
                Survival.Take(i);
            }

            Survival.Steer(count);
        }

        Survival.WriteSurvivors(place);
        return draws.Slice(group * Dimension, Dimension);
    }

    /// <summary>Runs the contract on the survivors and on the exits, and tells it the weight of each.</summary>
    private void Pay<T>(
        ReadOnlySpan<Lanes> z, T state, Func<ContractKernel, Lanes, T, Lanes> pay, bool leavesAdjoints = false)
    {
        survived = pay(Contract, Survival.Weight, state);
        if (HasExits)
        {
            if (leavesAdjoints)
            {
                Survival.KeepSurvivorsAdjoints();
            }

            Survival.WriteExits(z[^1]);
            exited = pay(Contract, Survival.ExitWeight, state);
        }
    }

    private Lanes Sweep(ReadOnlySpan<Lanes> z, Lanes seed)
    {
        Pay(z, seed, static (contract, weight, seed) => contract.AccumulateGreeks(weight * seed), true);
        Backward(seed);
        return Sample;
    }

    private void SweepMargins(ReadOnlySpan<Lanes> z, DecisionLog log)
    {
        Pay(Steered(z, 0, 1), log, static (contract, _, log) => contract.DifferentiateMargins(log), true);
        Backward(Lanes.Zero);
    }

    private void Backward(Lanes seed)
    {
        if (HasExits)
        {
            Survival.PullBack(seed, survived, exited);
        }
    }

    private void PullBack(ReadOnlySpan<Lanes> z, Span<Lanes> zBar)
    {
        staged.PullBack(z[..^1], zBar[..^1]);
        zBar[^1] = Lanes.Zero;
    }
}
