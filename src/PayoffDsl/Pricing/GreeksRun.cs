using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Greeks;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Pricing;

/// <summary>The stages of a run for Greeks: the paths, the checks on them, the jumps, and the second order.</summary>
internal static class GreeksRun
{
    public static Risk Of(PricingRun run, PricingOptions options, ProgressReporter progress)
    {
        int[] secondOrder = SecondOrder.Find(options.SecondOrder, run.Parameters);
        Outcome outcome = options.Method.Run(run, progress);
        Notice[] contradictions = PlainCheck.Of(outcome.Run, outcome.Plan.FixedTransform, outcome.Summary);
        if (contradictions.Length > 0 && options.Method == Method.Auto)
        {
            outcome = AutoMethod.CoverAllPeaks(run, outcome.Plan.Unweighted.Run(run, progress), progress);
            contradictions = [];
        }

        (Summary found, Method plan, PricingRun sampled) = progress.Report(outcome, 1);
        double[]? shift = plan.FixedTransform.Shift;
        double[]? mainRegion = plan.FixedTransform.Mixture?.Centres[1];
        var jumps = new JumpTerms(sampled, shift ?? mainRegion, found.Samples);
        Greek[] greeks = [.. found.Greeks.Zip(jumps.Greeks, Greek.Sum)];
        ErrorFloors.Raise(sampled, found, greeks);
        bool needsNoJumps = found.IsFlat || run.Parameters is [{ IsPathwise: true }, ..];
        Notice[] doubts =
            [.. needsNoJumps ? [] : SteepRises.Warnings(sampled, jumps.Sites, shift, found.Samples), .. contradictions];
        Notice[] notices =
        [
            .. jumps.Notices().Where(notice => !(found.IsFlat && notice.IsWarning)),
            .. mainRegion is null ? [] : GreekTails.JumpsInOtherRegions(jumps),
            .. doubts.Length > 0 ? doubts : GreekTails.Dominated(sampled, found, greeks),
            .. found.CrudeVariance == 0 ? TieCheck.Settle(run, greeks) : [], .. run.Workers.First.Kernel.Caveats,
        ];

        notices = run.Payoff is ContractUnderModel terms ? Array.ConvertAll(notices, terms.ForItsUser) : notices;
        var differences = new SecondOrder(
            sampled, found, jumps, some => plan.Sampler.Run(some, new ProgressReporter(some, null)).Summary.Greeks);
        SecondOrderRow[] rows = [.. secondOrder.Select(parameter => differences.In(parameter, greeks[parameter]))];
        return Risk.From(outcome.ToEstimate(), run.Parameters.Zip(greeks), notices, rows);
    }
}
