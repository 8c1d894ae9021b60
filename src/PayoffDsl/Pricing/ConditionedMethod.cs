using PayoffDsl.Conditioning;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing;

/// <summary>Scrambled Sobol points through one fixed transform, on a contract conditioned on its endings.</summary>
/// <remarks>It keeps no levels, since a payoff that reuses the plan has its own.</remarks>
internal sealed class ConditionedMethod(Transform transform, double[] shares) : Method
{
    // About 0.4% of the run gives the crude variance to a few percent.
    private const int SamplesPerCrudeGroup = 2048, FewestCrudeGroups = 16, MostCrudeGroups = 512;

    internal override Transform FixedTransform => transform;

    internal override Method Sampler => new SobolMethod(transform);

    internal override Method Unweighted =>
        new ConditionedMethod(new Transform { Rotation = transform.Rotation }, shares);

    public override string ToString() => transform.Describe("Sobol points, conditioned on where the contract ends");

    internal override Outcome Run(PricingRun run, ProgressReporter progress)
    {
        transform.CheckDimension(run.Dimension, ownNormals: 1);
        Conditioner? conditioner = Conditioner.For(run.Payoff, run.Parameters.Count > 0, shares, run.Seed);
        run.Evaluations += conditioner?.Evaluations ?? 0;
        return conditioner is null
            ? Sobol.Run(run, progress)
            : Run(run, progress, conditioner, double.PositiveInfinity);
    }

    internal Outcome Run(PricingRun run, ProgressReporter progress, Conditioner conditioner, double horizon)
    {
        run = run.Conditioned(conditioner);
        Summary found = new SobolMethod(transform).Run(run, progress.As(this), horizon).Summary;
        long groups = Math.Clamp(found.Samples / SamplesPerCrudeGroup, FewestCrudeGroups, MostCrudeGroups);
        run.Evaluations += groups * Lanes.Count;
        double crudeVariance = conditioner.CrudeVariance(found.Price, Draws(run, (int)groups));
        return new Outcome(found with { CrudeVariance = crudeVariance }, this, run);
    }

    private IEnumerable<(Lanes[], Lanes)> Draws(PricingRun run, int groups)
    {
        var points = new SobolPoints(run.Seed, 0, run.Dimension);
        Lanes[] normals = new Lanes[run.Dimension], weights = [Lanes.One];
        for (int group = 0; group < groups; group++)
        {
            points.Fill(group, 1, normals);
            yield return ([.. transform.Move(normals, weights, run.Workers.First.Scratch.Transforms)], weights[0]);
        }
    }
}
