using System.Text.Json.Serialization;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Cli;

/// <summary>What is known of one unit of a trade, as plain data.</summary>
internal sealed record TradeResult(
    Measured Price, double StepError, long Samples, long Evaluations, double Gain, string Plan)
{
    public IReadOnlyList<NamedGreek>? Greeks { get; init; }

    public IReadOnlyList<NamedGreek> SecondOrder { get; init; } = [];

    /// <summary>The present value of what it pays at each time. A payoff with no dates has none.</summary>
    public IReadOnlyList<(double Time, Measured Size)>? CashFlows { get; init; }

    public IReadOnlyList<Remark> Remarks { get; init; } = [];

    [JsonIgnore]
    public string[] Warnings => Remark.Warnings(Remarks);

    [JsonIgnore]
    public IEnumerable<NamedGreek> AllGreeks => (Greeks ?? []).Concat(SecondOrder);

    public static TradeResult Of(Valuation valuation)
    {
        Estimate estimate = valuation.Estimate;
        var price = new Measured(estimate.Price, estimate.StandardError, ScramblesOf(estimate)?.Price);
        return new(price, estimate.StepError, estimate.Samples, estimate.Evaluations, estimate.Gain, $"{estimate.Plan}")
        {
            Greeks = valuation.Greeks?.Select(each => new NamedGreek(each.Key, Measure(estimate, each.Key, each.Value)))
                .ToList(),
            SecondOrder =
            [
                .. valuation.SecondOrder.Select(each =>
                    new NamedGreek(each.Key.Second, new(each.Value.Value, each.Value.StandardError), each.Key.First)),
            ],
            Remarks = valuation.Remarks,
        };
    }

    public TradeResult With(CashFlowSchedule flows) => this with
    {
        Remarks = [.. Remarks, .. Remark.Of(flows.Notices.Where(notice => notice.Kind == NoticeKind.Undiscounted))],
        CashFlows =
        [
            .. flows.Select((flow, i) => (
                flow.Time,
                Measure(flows.Price, CashFlowKernel.NameOf(i), new(flow.PresentValue, flow.StandardError)))),
        ],
    };

    /// <summary>
    /// A correction for time steps comes from further runs, so the scrambles of the first tell too little.
    /// </summary>
    private static ScrambleErrors? ScramblesOf(Estimate estimate) => estimate.StepError > 0 ? null : estimate.Scrambles;

    private static Measured Measure(Estimate run, string name, Greek greek) =>
        new(greek.Value, greek.StandardError, ScramblesOf(run)?.Greeks.GetValueOrDefault(name));
}
