using PayoffDsl.Contracts;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Stepping;

/// <summary>
/// A payoff that stands for a continuous limit, on ever shorter steps. Each level halves those of the one before, and
/// level 0 has longer ones than the payoff itself, if its dates allow.
/// </summary>
internal sealed class Ladder
{
    // Long steps are cheap, and their bias is large enough to measure. Longer ones would say little of short ones.
    // A user's scheme may be unstable on any longer than its own, so only the shipped ones take them.
    private const int LongerForModels = 8, LongerForContracts = 4;

    // A contract's first guess may have been meant for a model with exact bridges, where one step is enough. So it
    // takes this many at level 0, and after longer steps its usual level is at least the second.
    private const int FewestContractSteps = 12, LeastContractLevel = 2;

    // A level is as fine as the payoff's own steps when it has this share of their number.
    private const double AboutAsMany = 0.75;

    private readonly ContractUnderModel terms;
    private readonly bool stepsContract, takesLonger;
    private readonly int fewestContractSteps;
    private readonly Dictionary<int, ContractUnderModel> levels = [];
    private readonly Dictionary<int, StepDifference> differences = [];

    private Ladder(ContractUnderModel terms, bool stepsContract, bool isForOwnSteps)
    {
        (this.terms, this.stepsContract) = (terms, stepsContract);
        takesLonger = terms.Model is IShippedModel && (terms.FlowDates is null || !stepsContract)
            && Portfolio.Leaves(terms.Contract).All(leaf => leaf is ICheckedContract or not ISteppedContract);
        fewestContractSteps = isForOwnSteps ? 1 : FewestContractSteps;
        OwnLevel = Math.Log2((double)Steps(terms) / Steps(0));
        Last = (int)Math.Floor(Math.Log2((double)KernelLimits.Dimension / Math.Max(1, this[0].Dimension)));
        int nearest = (int)Math.Ceiling(OwnLevel + Math.Log2(AboutAsMany));
        Usual = Math.Min(Last, Math.Max(stepsContract && takesLonger ? LeastContractLevel : 0, nearest));
        FirstFit = Usual == 0 && !stepsContract ? 1 : Math.Max(2, Usual - 1);
        Order = !stepsContract && terms.Model is ISteppedModel stepped ? Math.Max(1, stepped.Steps.Order) : 1;
    }

    /// <summary>Where the payoff's own steps would lie among the levels.</summary>
    public double OwnLevel { get; }

    /// <summary>The first level that is about as fine as those.</summary>
    public int Usual { get; }

    /// <summary>The first level to extrapolate from. One difference will do on a model's own steps.</summary>
    public int FirstFit { get; }

    /// <summary>The last level that is within the limit on normals.</summary>
    public int Last { get; }

    /// <summary>The least power of the step that the bias may fall with.</summary>
    public double Order { get; }

    /// <summary>The number of the payoff's own steps.</summary>
    public int OwnSteps => Steps(terms);

    /// <summary>The payoff's own dimension.</summary>
    public int OwnDimension => terms.Dimension;

    /// <summary>Whether the model says nothing of steps, and is not one of the library's.</summary>
    public bool HasSilentModel => terms.Model is not (ISteppedModel or IShippedModel);

    public ContractUnderModel this[int level] =>
        levels.TryGetValue(level, out ContractUnderModel? known) ? known : levels[level] = Make(level);

    /// <summary>
    /// Whether to price just the payoff's own steps: because the user has set them, or because nothing of the user's
    /// says that the model may be given other dates. It might have a parameter for each.
    /// </summary>
    public static bool IsFixed(IPayoff payoff) => payoff is ContractUnderModel terms && terms.Model switch
    {
        ISteppedModel stepped => stepped.Steps.IsFixed,
        IShippedModel => false,
        _ => !Portfolio.Leaves(terms.Contract).Any(leaf => leaf is ISteppedContract and not ICheckedContract),
    };

    /// <summary>Returns null for a payoff that is exact.</summary>
    /// <param name="payoff">The payoff.</param>
    /// <param name="isForOwnSteps">Whether it is to find the bias of the payoff's own steps, however long.</param>
    public static Ladder? Of(IPayoff payoff, bool isForOwnSteps)
    {
        if (payoff is not ContractUnderModel terms || terms.Dates[^1] <= 0)
        {
            return null;
        }

        bool hasBridges = terms.Model is IShippedModel shipped && shipped.HasExactBridges(terms.Dates[^1]);
        bool HasBias(IContract part) =>
            part is ISteppedContract && !(hasBridges && part is ICheckedContract { IsExactOnBridges: true });
        if (terms.Parts.FirstOrDefault(part => part.FixedBy is not null && HasBias(part.Contract)) is { } held)
        {
            throw new ArgumentException(
                $"{held.FixedBy!.GetType().Name} calls a {held.Contract.GetType().Name}, whose steps have a bias " +
                $"under {terms.Model.GetType().Name} and cannot be halved from outside. Put the legs in a " +
                "Portfolio, or make the contract an ISteppedContract whose WithSteps passes the steps on.");
        }

        bool stepsContract = Portfolio.Leaves(terms.Contract).Any(HasBias);
        return stepsContract || terms.Model is ISteppedModel ? new Ladder(terms, stepsContract, isForOwnSteps) : null;
    }

    /// <summary>Returns the number of steps to the last date.</summary>
    public int Steps(int level) => Steps(this[level]);

    /// <summary>Returns about how many normals a level takes, with no need to make it.</summary>
    public double Normals(double level) =>
        this[0].Dimension + ((this[1].Dimension - this[0].Dimension) * (Math.Pow(2, level) - 1));

    /// <summary>Returns a level less the one before.</summary>
    /// <exception cref="ArgumentException">The model or the contract does not take the steps it is given.</exception>
    public StepDifference Difference(int level) =>
        differences.TryGetValue(level, out StepDifference? known) ? known : differences[level] = MakeDifference(level);

    private static int Steps(ContractUnderModel payoff) =>
        ((payoff.Model as ISteppedModel)?.Steps ?? default).InEachPeriod(payoff.Dates).Sum();

    private StepDifference MakeDifference(int level) =>
        this[level].Dimension - this[level - 1].Dimension is var more && (more > 0 || (more == 0 && stepsContract))
            ? new StepDifference(this[level], this[level - 1])
            : throw new ArgumentException(
                $"{terms.Model.GetType().Name} took no more normals when its steps were halved. Its WithSteps must " +
                "keep the steps that it is given, and its Dimension and Simulate must count them with Steps.In.");

    private ContractUnderModel Make(int level)
    {
        // Where the contract halves the periods, the model keeps its steps in each.
        int longer = takesLonger ? LongerForModels : 1;
        IModel model = terms.Model is not ISteppedModel stepped ? terms.Model : stepped.WithSteps(new TimeSteps
        {
            PerYear = Math.ScaleB(stepped.Steps.RateTo(terms.Dates[^1]) / longer, stepsContract ? level : 0),
            Halvings = stepsContract ? 0 : level,
        });
        return terms.Like(stepsContract ? Refine(terms.Contract, level) : terms.Contract, model);
    }

    private IContract Refine(IContract contract, int level) => contract switch
    {
        Portfolio portfolio => new Portfolio(portfolio.Legs.Select(leg => (leg.Weight, Refine(leg.Contract, level)))),
        ISteppedContract stepped => stepped.WithSteps(
            Math.Max(fewestContractSteps, takesLonger ? ((stepped.Steps - 1) / LongerForContracts) + 1 : stepped.Steps)
            << level),
        _ => contract,
    };
}
