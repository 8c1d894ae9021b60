using PayoffDsl.Annealing.Searching;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing;

/// <summary>
/// The paper's dynamic estimator. The search reads the pricing stream itself. Whenever it has a new matrix, the draws
/// that it has read are first priced with the old one, and so each sample is independent of the matrix that it meets.
/// </summary>
internal sealed class DynamicAnnealingMethod(AnnealingOptions options, bool recycleHeat) : Method
{
    public override string ToString() => "pseudo-random draws, antithetic pairs annealed while pricing";

    internal override Outcome Run(PricingRun run, ProgressReporter progress)
    {
        options.Validate(run.Dimension);
        var sampler = new RandomSampler(run, progress.Of(this));
        var draws = new SearchDraws(new NormalStream(run.Seed, StreamPurpose.Pricing), run.Dimension)
        {
            Limit = (run.Budget.Limit + Lanes.Count - 1) / Lanes.Count,
        };
        var search = new Search(run.Payoff, options with { Seed = run.Seed }, draws, run.CancellationToken);
        if (recycleHeat)
        {
            search.Heat = draws;
        }

        Antithetic current = options.Start ?? search.Mirror;
        long counted = 0;
        Lead(search.Run(Lead));
        PriceUpTo(long.MaxValue / Lanes.Count);
        return new Outcome(sampler.Finish(), Antithetic(current), run);

        void Lead(Antithetic leader)
        {
            run.Evaluations += search.Payoff.Evaluations - counted;
            counted = search.Payoff.Evaluations;
            PriceUpTo(draws.Position);
            current = leader;
            if (sampler.Wanted == 0)
            {
                draws.Limit = 0;
            }
        }

        void PriceUpTo(long group)
        {
            var transform = new Transform { Pairing = Pairing.By(current) };
            while (sampler.Wanted > 0 && sampler.NextGroup < group)
            {
                sampler.Add(transform, Math.Min(sampler.Wanted, (group - sampler.NextGroup) * Lanes.Count));
            }
        }
    }
}
