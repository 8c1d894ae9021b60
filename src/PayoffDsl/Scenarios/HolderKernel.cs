using System.Runtime.CompilerServices;

namespace PayoffDsl.Scenarios;

/// <summary>
/// A contract that calls compiled contracts. What such a leg pays is a function of the scenario alone, so the legs run
/// first, the holder's own code reads their values, and its adjoints of those weigh the legs' derivatives.
/// </summary>
internal sealed class HolderKernel(ContractKernel own, ParameterRoutes routes, HeldLegs[] members)
    : ContractKernel(own.Scenario)
{
    private HolderGreeks? greeks;

    public ContractKernel Own => own;

    public override int ChannelVersion =>
        Legs.Select(leg => leg.Kernel.ChannelVersion).Append(own.ChannelVersion).Min();

    public override bool MayJump => Any(static kernel => kernel.MayJump);

    public override bool Asks => Any(static kernel => kernel.Asks);

    public override bool ReadsVariances => Any(static kernel => kernel.ReadsVariances);

    public override bool ReadsInitialSpots => Any(static kernel => kernel.ReadsInitialSpots);

    internal override IEnumerable<LegKernel> Legs => members.SelectMany(member => member.Rows, (_, leg) => leg.Kernel);

    private HolderGreeks Greeks => greeks ??= new(own, routes, members, null);

    public override Lanes Evaluate()
    {
        Each(0, static (leg, _) => leg.Value = leg.Kernel.Load().Evaluate());
        return own.Evaluate();
    }

    public override Lanes Differentiate()
    {
        Each(0, static (leg, _) => leg.Value = leg.Kernel.Load().Differentiate());
        return PulledBack(own.Differentiate());
    }

    public override Lanes AccumulateGreeks(Lanes weight)
    {
        Each(0, static (leg, _) => leg.Value = leg.Kernel.Load().Evaluate());
        return WithLegsGreeks(own.AccumulateGreeks(weight));
    }

    public override Narrow Evaluate(int part)
    {
        EvaluateLegs(part);
        return own.Evaluate(part);
    }

    public override Narrow Differentiate(int part)
    {
        Each(part, static (leg, part) => NarrowMath.Part(ref leg.Value, part) = leg.Kernel.Load().Differentiate(part));
        return PulledBack(own.Differentiate(part));
    }

    public override Narrow AccumulateGreeks(Narrow weight, int part)
    {
        EvaluateLegs(part);
        Narrow values = own.AccumulateGreeks(weight, part);
        Each(part, static (leg, part) =>
        {
            Lanes adjoint = leg.TakeAdjoint();
            leg.Kernel.Kernel.AccumulateGreeks(NarrowMath.Part(ref adjoint, part), part);
            leg.Kernel.PullBack(Lanes.One);
        });
        return values;
    }

    public override Lanes Watch(DecisionLog log)
    {
        Each(log, static (leg, log) => leg.Value = leg.Kernel.Load().Watch(log));
        return own.Watch(log);
    }

    // A margin is a leg's own, or else the holder's, which may be a function of the legs' values.
    public override Lanes DifferentiateMargins(DecisionLog log)
    {
        Each(log, static (leg, log) =>
        {
            leg.Value = leg.Kernel.Load().DifferentiateMargins(log);
            leg.Kernel.PullBack(Lanes.One);
        });
        return WithLegsGreeks(own.DifferentiateMargins(log));
    }

    public override IReadOnlyList<KernelParameter> DescribeParameters(string? datesUnavailable) =>
        (greeks = new(own, routes, members, datesUnavailable)).Listed;

    public override void CollectGreeks(Span<Lanes> sums) => Greeks.Collect(sums);

    public override void MoveParameters(Span<double> steps) => Greeks.Move(steps);

    private void EvaluateLegs(int part) =>
        Each(part, static (leg, part) => NarrowMath.Part(ref leg.Value, part) = leg.Kernel.Load().Evaluate(part));

    private T PulledBack<T>(T values)
    {
        Each(0, static (leg, _) => leg.Kernel.PullBack(leg.TakeAdjoint()));
        return values;
    }

    /// <summary>A leg's running sums need its weight, which only the holder's sweep gives. So it runs again.</summary>
    private Lanes WithLegsGreeks(Lanes values)
    {
        Each(0, static (leg, _) =>
        {
            Lanes adjoint = leg.TakeAdjoint();
            if (adjoint != Lanes.Zero)
            {
                leg.Kernel.Kernel.AccumulateGreeks(adjoint);
                leg.Kernel.PullBack(Lanes.One);
            }
        });
        return values;
    }

    // An outer kernel asks for each group, so this allocates nothing.
    private bool Any(Func<ContractKernel, bool> holds)
    {
        bool found = holds(own);
        foreach (HeldLegs member in members)
        {
            for (int row = 0; !found && row < member.Rows.Count; row++)
            {
                found = holds(member.Rows[row].Kernel.Kernel);
            }
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Each<T>(T state, Action<HeldLeg, T> run)
    {
        foreach (HeldLegs member in members)
        {
            foreach (HeldLeg leg in member.Rows)
            {
                run(leg, state);
            }
        }
    }
}
