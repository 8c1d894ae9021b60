using PayoffDsl.Kernels;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing;

/// <summary>
/// Scrambled Sobol points, on a contract less the hedges that were learned with its rule for stopping.
/// </summary>
internal sealed class HedgedMethod : Method
{
    // About 0.4% of the run gives the crude variance to a few percent.
    private const int SamplesPerCrudePath = 256, FewestCrudePaths = 128, MostCrudePaths = 4096;

    public static HedgedMethod Instance { get; } = new();

    internal override Method Sampler => Sobol;

    public override string ToString() => "Sobol points, hedged along the rule for stopping";

    internal override Outcome Run(PricingRun run, ProgressReporter progress)
    {
        if (run.Payoff is not IHedgedPayoff payoff)
        {
            return Sobol.Run(run, progress);
        }

        Outcome found = Sobol.Run(run.On(payoff.CreateHedgedKernel), progress.As(this));
        int paths = (int)Math.Clamp(found.Summary.Samples / SamplesPerCrudePath, FewestCrudePaths, MostCrudePaths);
        Tally plain = run.Probe(new Block(new SobolPoints(run.Seed, 0, run.Dimension), Transform.None, 0, paths));
        return new(found.Summary with { CrudeVariance = plain.Samples.Variance }, this, found.Run);
    }
}
