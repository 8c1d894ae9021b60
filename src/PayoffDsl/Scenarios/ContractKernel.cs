using System.ComponentModel;
using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;
using PayoffDsl.Scenarios;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: a contract's code, which a model's kernel calls on one
/// group of scenarios between its own forward and backward sweeps.
/// </summary>
/// <param name="scenario">Where the scenarios are.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ContractKernel(ScenarioBuffers scenario)
{
    /// <summary>Where the scenarios are.</summary>
    public ScenarioBuffers Scenario { get; } = scenario;

    /// <summary>The version of the channel that the kernel was generated for.</summary>
    public virtual int ChannelVersion => KernelChannel.First;

    /// <summary>False when the contract is known to be continuous in its scenario.</summary>
    public virtual bool MayJump => false;

    /// <summary>Whether the contract needs <see cref="ScenarioBuffers.Variances"/>.</summary>
    public virtual bool ReadsVariances => false;

    /// <summary>Whether the contract needs <see cref="ScenarioBuffers.InitialSpots"/>.</summary>
    public virtual bool ReadsInitialSpots => false;

    /// <summary>Whether the contract, or one of its legs, asks if a party stops it.</summary>
    public virtual bool Asks => false;

    /// <summary>Whether a model should write the variances, for the contract or for its rule.</summary>
    public bool WantsVariances => ReadsVariances || Asks;

    /// <summary>Whether a shipped model should write <see cref="ScenarioBuffers.Shocks"/> and their loadings.</summary>
    internal bool ReadsShocks { get; init; }

    /// <summary>The kernels of the contracts that it adds up or calls.</summary>
    internal virtual IEnumerable<LegKernel> Legs => [];

    /// <summary>Returns a contract as a payoff on the model's draws.</summary>
    public static IPayoff Under(IContract contract, IModel model) => new ContractUnderModel(contract, model);

    /// <summary>Returns a kernel that runs a contract's legs, and then the contract's own kernel.</summary>
    public static ContractKernel WithLegs(ContractKernel own, ParameterRoutes routes, params HeldLegs[] members) =>
        new HolderKernel(own, routes, members);

    /// <summary>Returns the kernel that <see cref="WithLegs"/> was given, or null for null.</summary>
    public static ContractKernel? WithoutLegs(ContractKernel? whole) => ((HolderKernel?)whole)?.Own;

    /// <summary>Returns the group's values.</summary>
    public abstract Lanes Evaluate();

    /// <summary>Returns the group's values, and adds their derivatives to the scenarios' adjoints.</summary>
    public abstract Lanes Differentiate();

    /// <summary>
    /// Returns the group's values, and adds their weighted derivatives to the scenarios' adjoints and to the
    /// parameters' running sums.
    /// </summary>
    public abstract Lanes AccumulateGreeks(Lanes weight);

    /// <summary>As <see cref="Evaluate()"/>, for one part of the group, on hardware without AVX-512.</summary>
    public abstract Narrow Evaluate(int part);

    /// <summary>As <see cref="Differentiate()"/>, for one part of the group.</summary>
    public abstract Narrow Differentiate(int part);

    /// <summary>As <see cref="AccumulateGreeks(Lanes)"/>, for one part of the group.</summary>
    public abstract Narrow AccumulateGreeks(Narrow weight, int part);

    /// <summary>Returns the group's values, and appends its decisions to the log.</summary>
    public virtual Lanes Watch(DecisionLog log)
    {
        if (MayJump && ChannelVersion == KernelChannel.First)
        {
            BranchLog.Translate((lane, trace) => Scenario.AsScalar(lane, () => Trace(trace)), log);
        }

        return Evaluate();
    }

    /// <summary>
    /// As <see cref="Watch"/>, and adds the derivatives of the margins that the log gives a seed to the scenarios'
    /// adjoints and to the parameters' running sums.
    /// </summary>
    public virtual Lanes DifferentiateMargins(DecisionLog log) => Watch(log);

    /// <inheritdoc cref="PayoffKernel.MoveParameters"/>
    public virtual void MoveParameters(Span<double> steps) => throw new NotSupportedException(KernelChannel.Rebuild);

    /// <summary>In the first version: evaluates one scalar scenario, and logs the branches that it takes.</summary>
    public virtual double Trace(BranchLog log) => double.NaN;

    /// <summary>Lists the parameters, in the order that <see cref="CollectGreeks"/> writes them.</summary>
    /// <param name="datesUnavailable">Why the model has no derivative in the dates, or null when it has.</param>
    public abstract IReadOnlyList<KernelParameter> DescribeParameters(string? datesUnavailable);

    /// <summary>As <see cref="PayoffKernel.CollectGreeks"/>. The model's must have been collected first.</summary>
    public abstract void CollectGreeks(Span<Lanes> sums);

    /// <summary>Carries out <see cref="Evaluate()"/> one part at a time.</summary>
    protected Lanes EvaluateInParts() => InParts(default, static (kernel, _, part) => kernel.Evaluate(part));

    /// <summary>Carries out <see cref="Differentiate()"/> one part at a time.</summary>
    protected Lanes DifferentiateInParts() => InParts(default, static (kernel, _, part) => kernel.Differentiate(part));

    /// <summary>Carries out <see cref="AccumulateGreeks(Lanes)"/> one part at a time.</summary>
    protected Lanes AccumulateGreeksInParts(Lanes weight) =>
        InParts(weight, static (kernel, weightOfPart, part) => kernel.AccumulateGreeks(weightOfPart, part));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes InParts(Lanes weight, Func<ContractKernel, Narrow, int, Narrow> run)
    {
        Lanes values = default;
        for (int part = 0; part < NarrowMath.Parts; part++)
        {
            NarrowMath.Part(ref values, part) = run(this, NarrowMath.Part(ref weight, part), part);
        }

        return values;
    }
}
