using System.Collections;
using PayoffDsl.Scenarios;

namespace PayoffDsl;

/// <summary>
/// A contract's expected payments, one for each of its dates. What it pays with no discount counts as paid today, in
/// one more at the end.
/// </summary>
public sealed class CashFlowSchedule : IReadOnlyList<CashFlow>
{
    // As a share of the flows, a remainder that is rounding.
    private const double Rounding = 1e-10;

    private readonly CashFlow[] flows;

    internal CashFlowSchedule(double[] times, Risk found, bool isShipped)
    {
        CashFlow[] all =
        [
            .. times.Append(0).Select((time, i) => found[CashFlowKernel.NameOf(i)] is var flow
                ? new CashFlow(time, flow.Value, flow.StandardError)
                : default),
        ];
        bool paysToday = Math.Abs(all[^1].PresentValue) > Rounding * all.Sum(flow => Math.Abs(flow.PresentValue));
        var undiscounted = new Notice(
            NoticeKind.Undiscounted,
            "No date's discount multiplies a part of the value, so the last cash flow lists it as paid today.",
            "Multiply each payment by the Discount of its date.");
        (flows, Price) = (paysToday ? all : all[..^1], found.Price);
        Notices = paysToday && !isShipped ? [.. found.Notices, undiscounted] : found.Notices;
    }

    /// <summary>The price, from the same paths. The flows add up to it, within their errors.</summary>
    public Estimate Price { get; }

    /// <summary>The price's notices, and then any about the flows.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The messages of the <see cref="Notices"/> that are reasons for doubt.</summary>
    public IReadOnlyList<string> Warnings => Notice.WarningsOf(Notices);

    /// <inheritdoc/>
    public int Count => flows.Length;

    /// <inheritdoc/>
    public CashFlow this[int index] => flows[index];

    /// <inheritdoc/>
    public IEnumerator<CashFlow> GetEnumerator() => flows.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
