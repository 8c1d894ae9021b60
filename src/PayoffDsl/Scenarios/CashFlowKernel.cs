using System.Runtime.CompilerServices;

namespace PayoffDsl.Scenarios;

/// <summary>
/// A contract's kernel whose Greeks are its cash flows: each discount times that discount's adjoint. One more, the
/// last, is what is left of the value, which no discount multiplies and so is paid today.
/// </summary>
/// <param name="paid">The contract's own kernel.</param>
/// <param name="times">The dates to list. The scenario has more if the contract's steps have been shortened.</param>
internal sealed class CashFlowKernel(ContractKernel paid, double[] times) : ContractKernel(paid.Scenario)
{
    private readonly Lanes[] flows = new Lanes[paid.Scenario.Dates.Length + 1];

    public ContractKernel Paid => paid;

    public override int ChannelVersion => paid.ChannelVersion;

    public override bool MayJump => paid.MayJump;

    public override bool Asks => paid.Asks;

    public override bool ReadsVariances => paid.ReadsVariances;

    public override bool ReadsInitialSpots => paid.ReadsInitialSpots;

    internal override IEnumerable<LegKernel> Legs => paid.Legs;

    public static string NameOf(int flow) => FormattableString.Invariant($"CashFlows[{flow}]");

    public override Lanes Evaluate() => paid.Evaluate();

    public override Narrow Evaluate(int part) => paid.Evaluate(part);

    public override Lanes Differentiate() => paid.Differentiate();

    public override Narrow Differentiate(int part) => paid.Differentiate(part);

    public override Lanes Watch(DecisionLog log) => paid.Watch(log);

    public override Lanes DifferentiateMargins(DecisionLog log) => paid.DifferentiateMargins(log);

    public override Lanes AccumulateGreeks(Lanes weight)
    {
        Lanes value = paid.AccumulateGreeks(weight);
        TakeFlows(LaneMath.Chain(weight, value), Lanes.AllBitsSet);
        return value;
    }

    public override Narrow AccumulateGreeks(Narrow weight, int part)
    {
        Narrow value = paid.AccumulateGreeks(weight, part);
        Lanes whole = default, inPart = default;
        NarrowMath.Part(ref whole, part) = NarrowMath.Chain(weight, value);
        NarrowMath.Part(ref inPart, part) = Narrow.AllBitsSet;
        TakeFlows(whole, inPart);
        return value;
    }

    public override IReadOnlyList<KernelParameter> DescribeParameters(string? datesUnavailable) =>
        [.. times.Append(0).Select((_, flow) => new KernelParameter(NameOf(flow)) { IsPathwise = true })];

    public override void CollectGreeks(Span<Lanes> sums)
    {
        ReadOnlySpan<double> dates = Scenario.Dates.Items<double>();
        if (dates.SequenceEqual(times))
        {
            flows.CopyTo(sums);
        }
        else
        {
            Share(dates, sums);
        }

        Array.Clear(flows);
    }

    [MethodImpl(Compiled.Apart)]
    private void TakeFlows(Lanes value, Lanes mask)
    {
        Span<Lanes> discounts = Scenario.Discounts.Items<Lanes>(), adjoints = Scenario.DiscountsBar.Items<Lanes>();
        for (int date = 0; date < discounts.Length; date++)
        {
            Lanes flow = LaneMath.Chain(adjoints[date] & mask, discounts[date]);
            adjoints[date] = Vector512.AndNot(adjoints[date], mask);
            (flows[date], value) = (flows[date] + flow, value - flow);
        }

        flows[^1] += value;
    }

    /// <summary>Shares each flow between the two listed dates around it, so that its mean time stays.</summary>
    private void Share(ReadOnlySpan<double> dates, Span<Lanes> sums)
    {
        sums.Clear();
        sums[^1] = flows[^1];
        for (int date = 0, next = 0; date < dates.Length; date++)
        {
            while (next < times.Length - 1 && times[next] < dates[date])
            {
                next++;
            }

            bool isFromToday = next == 0 || times[next - 1] < 0;
            double before = isFromToday ? 0 : times[next - 1];
            double early = times[next] > dates[date] ? (times[next] - dates[date]) / (times[next] - before) : 0;
            sums[isFromToday ? times.Length : next - 1] += flows[date] * early;
            sums[next] += flows[date] * (1 - early);
        }
    }
}
