using PayoffDsl.Conditioning;
using PayoffDsl.Jumps;
using PayoffDsl.Kernels;

namespace PayoffDsl.Pricing.Engine;

/// <summary>What a run does with its payoff beside sampling it.</summary>
internal static class RunKernels
{
    // The conditioned draws keep a clearance of 1e-11 from each level.
    private const double ConditionedRounding = 1e-10;

    /// <summary>Returns the run on the conditioned payoff.</summary>
    public static PricingRun Conditioned(this PricingRun run, Conditioner conditioner) =>
        run.On(conditioner.NewKernel, ConditionedRounding);

    /// <summary>Returns what a survey finds, or null if the payoff was not seen to jump.</summary>
    public static JumpSurvey? SurveyJumps(this PricingRun run, double[]? shift, int groups, bool isThorough)
    {
        PayoffKernel kernel = run.Workers.First.Kernel;
        if (run.Dimension == 0 || !kernel.MayJump || kernel is HandWrittenKernel)
        {
            return null;
        }

        var survey = new JumpSurvey(() => run.Workers.NewKernel().ForWatching(), run.Seed, shift, paths =>
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            run.Evaluations += paths;
        });
        return survey.FindSites(groups, isThorough) ? survey : null;
    }
}
