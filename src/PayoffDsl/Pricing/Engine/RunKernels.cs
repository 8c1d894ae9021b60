using PayoffDsl.Conditioning;
using PayoffDsl.Jumps;
using PayoffDsl.Kernels;
using PayoffDsl.Pricing.Tails;

namespace PayoffDsl.Pricing.Engine;

/// <summary>What a run does with its payoff beside sampling it.</summary>
internal static class RunKernels
{
    // The conditioned draws keep a clearance of 1e-11 from each level.
    private const double ConditionedRounding = 1e-10;

    /// <summary>Returns the run on the conditioned payoff.</summary>
    public static PricingRun Conditioned(this PricingRun run, Conditioner conditioner) =>
        run.On(conditioner.NewKernel, ConditionedRounding);

    /// <summary>Returns a scout on the calling thread's kernel.</summary>
    public static Scout Scout(this PricingRun run) =>
        new(() => run.Workers.First.Kernel, run.Workers.Release, run.CountCheck, run.Seed);

    /// <summary>Returns a scout on a kernel of its own, which can watch its decisions.</summary>
    public static Scout Watcher(this PricingRun run)
    {
        PayoffKernel? kernel = null;
        PayoffKernel Current() => kernel ??= run.Workers.NewKernel().ForWatching();
        return new(Current, () => kernel = null, run.CountCheck, run.Seed);
    }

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

    // A method that fits nothing takes just its samples, unless the user's own code can see that it took more.
    private static void CountCheck(this PricingRun run, int paths)
    {
        run.CancellationToken.ThrowIfCancellationRequested();
        run.Evaluations += run.HasPilot || run.IsWrittenByHand ? paths : 0;
    }
}
