using PayoffDsl.Kernels;

namespace PayoffDsl.Scenarios;

/// <summary>A model's kernel and a contract's, as one kernel with the parameters of both.</summary>
internal abstract class ModelAndContract : PayoffKernel
{
    private readonly bool hasRules;
    private JoinedGreeks? greeks;

    /// <param name="terms">The contract and the model.</param>
    /// <param name="called">Given the contract's kernel, returns what the model's kernel is to call.</param>
    /// <param name="hasRules">Whether its questions are answered. A rule is learned on a kernel with none.</param>
    protected ModelAndContract(
        ContractUnderModel terms, Func<ContractKernel, ContractKernel> called, bool hasRules = true)
    {
        (Terms, Dimension, this.hasRules) = (terms, terms.Dimension, hasRules);
        Contract = terms.PrepareContract(null, hasRules);
        Model = terms.Model.PrepareKernel(null, called(Contract), Dimension);
        KernelChannel.Check(Contract.ChannelVersion, terms.Contract);
        KernelChannel.Check(Model.ChannelVersion, terms.Model);
    }

    public ContractUnderModel Terms { get; }

    public ContractKernel Contract { get; }

    public override int ChannelVersion => Math.Min(Model.ChannelVersion, Contract.ChannelVersion);

    public override bool MayJump => ModelMayJump || Contract.MayJump;

    internal override IEnumerable<Notice> Caveats => Terms.Parts.Select(part => part.Contract)
        .Where(contract => Terms.FlowDates is null && contract is ICheckedContract { FollowsTheSpots: true })
        .DistinctBy(contract => contract.GetType())
        .Select(contract => new Notice(
            NoticeKind.NoDelta,
            $"This {contract.GetType().Name} has no delta: with no InitialLevels, its levels are shares of " +
            "today's spots and move with them.",
            "For a note that has been struck, give its InitialLevels."));

    protected ModelKernel Model { get; }

    /// <summary>The shipped models are continuous, however many branches they have.</summary>
    protected bool ModelMayJump => Model.MayJump && Terms.Model is not IShippedModel;

    /// <summary>Listing them uses the running sums, so it must come before anything is in those.</summary>
    protected JoinedGreeks Greeks => greeks ??= new JoinedGreeks(Model, Contract, Terms.Model as IShippedModel);

    public override IReadOnlyList<KernelParameter> DescribeParameters() => Greeks.Listed;

    /// <summary>Whether one of those parameters moves a date.</summary>
    public bool MovesDates(int parameter) => Greeks.MovesDates(parameter);

    public override void CollectGreeks(Span<Lanes> sums) => Greeks.Collect(sums);

    public override void MoveParameters(Span<double> steps)
    {
        int moved = steps.IndexOfAnyExcept(0);
        double step = moved < 0 ? 0 : steps[moved];
        Greeks.Move(steps, CheckDates);
        if (hasRules && Contract.Asks && moved >= 0)
        {
            Terms.Tutor.PolicyOf(Terms, moved, step).Install(Contract);
        }
    }

    private void CheckDates(double[] dates)
    {
        Require.Dates(dates, mayBePast: Terms.Model is IMarket);
        if (Terms.Model.Dimension(dates) + Terms.Contract.ExtraNormals != Dimension)
        {
            throw new ArgumentException("The dates have moved so far that the model takes other steps.");
        }
    }
}
