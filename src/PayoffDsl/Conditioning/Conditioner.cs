using PayoffDsl.Kernels;
using PayoffDsl.Sampling;
using PayoffDsl.Scenarios;
using PayoffDsl.Stepping;

namespace PayoffDsl.Conditioning;

/// <summary>Makes the conditioned kernels of one payoff.</summary>
internal sealed class Conditioner
{
    // Enough for a few exits at each ending of a weekly barrier.
    private const int PilotGroups = 48;

    // Every ending keeps this share of an equal chance, so that no exit's weight is huge.
    private const double EvenShare = 0.1;

    // As a share of the endings' values, a surprise that is rounding.
    private const double Rounding = 1e-12;

    private readonly ContractUnderModel terms;
    private readonly Ending[] endings;

    private Conditioner(ContractUnderModel terms, Ending[] endings, double[] shares) =>
        (this.terms, this.endings, Shares) = (terms, endings, shares);

    /// <summary>The chance of picking each ending as a path's exit.</summary>
    public double[] Shares { get; private set; }

    public long Evaluations { get; private set; }

    /// <summary>For a difference between two sizes of step: it, and the conditioner of its longer ones.</summary>
    private (StepDifference Difference, Conditioner Coarse)? Coupling { get; set; }

    /// <summary>
    /// Returns null unless the payoff is a contract with endings and no rights, under a shipped model.
    /// </summary>
    /// <param name="payoff">The payoff.</param>
    /// <param name="forGreeks">Whether its Greeks will be taken.</param>
    /// <param name="shares">Those of a plan that is being reused, or null to fit them.</param>
    /// <param name="seed">The run's.</param>
    public static Conditioner? For(IPayoff payoff, bool forGreeks, double[]? shares, long seed)
    {
        if (payoff is StepDifference difference)
        {
            // With one set of shares, both take the same exits.
            Conditioner? fine = For(difference.Fine, forGreeks, shares, seed);
            Conditioner? coarse = fine is null ? null : For(difference.Coarse, forGreeks, fine.Shares, seed);
            fine?.Coupling = coarse is null ? null : (difference, coarse);
            return coarse is null ? null : fine;
        }

        if (payoff is not ContractUnderModel { Model: IShippedModel, Rights: [] } terms)
        {
            return null;
        }

        try
        {
            var finder = new EndingFinder(new StagedKernel(terms, wantsShocks: true), forGreeks);
            if (finder.Find() is not [_, ..] endings)
            {
                return null;
            }

            var conditioner = new Conditioner(terms, endings, shares ?? []) { Evaluations = finder.Evaluations };
            conditioner.Shares = shares?.Length == endings.Length ? shares : conditioner.FitShares(seed);
            return conditioner;
        }
        catch (Exception error) when (WideDraws.CanCause(error))
        {
            return null;
        }
    }

    public PayoffKernel NewKernel()
    {
        ConditioningKernel own = NewOwnKernel();
        PayoffKernel kernel = RedrawnKernel.Of(own, own.Parts, NewOwnKernel);
        return Coupling is var (difference, coarse) ? difference.Couple(kernel, coarse.NewKernel()) : kernel;
    }

    /// <summary>Estimates the variance of the payoff itself, which the conditioned samples do not show.</summary>
    /// <param name="price">Its mean.</param>
    /// <param name="groups">Each group's draws, with their weights.</param>
    public double CrudeVariance(double price, IEnumerable<(Lanes[] Draws, Lanes Weights)> groups)
    {
        ConditioningKernel kernel = NewOwnKernel();
        var values = new Lanes[1];
        return Math.Max(0, groups.Average(group =>
        {
            kernel.Evaluate(group.Draws, values);
            return Vector512.Sum(kernel.SquaresAbout(price) * group.Weights) / Lanes.Count;
        }));
    }

    private ConditioningKernel NewOwnKernel() => terms.Model is IDatedModel { VarianceUnderSmiles: not null }
        ? new SteeredKernel(terms, endings, Picks.Fitting(Shares, endings), isForWatching: false)
        : new ConditionedKernel(new StagedKernel(terms, wantsShocks: true), endings, Shares);

    /// <summary>
    /// The price gains from exits only where they surprise. The Greeks in what an ending pays need them wherever it is
    /// likely. So half go by each.
    /// </summary>
    private double[] FitShares(long seed)
    {
        ConditioningKernel kernel = NewOwnKernel();
        var draws = new RandomPoints(new NormalStream(seed, StreamPurpose.Pilot, 3), kernel.Dimension);
        Lanes[] z = new Lanes[kernel.Dimension], values = new Lanes[1];
        double[] chances = new double[endings.Length], squares = new double[endings.Length];
        for (int group = 0; group < PilotGroups; group++)
        {
            draws.Fill(group, 1, z);
            kernel.Evaluate(z, values);
            for (int i = 0; i < endings.Length; i++)
            {
                (Lanes chance, Lanes surprise) = kernel.AtEnding(i);
                chances[i] += Vector512.Sum(chance);
                squares[i] += Vector512.Sum(surprise * surprise);
            }
        }

        Evaluations += PilotGroups * Lanes.Count;
        double[] surprises = Array.ConvertAll(squares, Math.Sqrt);
        surprises = surprises.Sum() > Rounding * endings.Max(ending => Math.Abs(ending.Value)) ? surprises : chances;
        static double Part(double[] sizes, int i) =>
            double.IsNormal(sizes.Sum()) ? sizes[i] / sizes.Sum() : 1.0 / sizes.Length;
        return
        [
            .. endings.Select((_, i) =>
                (EvenShare / endings.Length) + ((1 - EvenShare) * (Part(chances, i) + Part(surprises, i)) / 2)),
        ];
    }
}
