using System.Buffers;
using System.Collections.Concurrent;
using System.Globalization;
using PayoffDsl.Contracts;
using PayoffDsl.Kernels;

namespace PayoffDsl.Scenarios;

/// <summary>A contract under a model, as an ordinary payoff on the draws.</summary>
internal sealed class ContractUnderModel : ICompiledPayoff, IStagedPayoff, IHedgedPayoff
{
    private readonly IContract contract;
    private readonly IModel model;
    private readonly double[] dates;
    private readonly int assets, extraNormals;
    private readonly ScenarioWatch watch;
    private readonly ConcurrentQueue<JoinedKernel> idleKernels = new();
    private Tutor? tutor;

    public ContractUnderModel(IContract contract, IModel model, double[]? flowDates = null, Tutor? tutor = null)
    {
        (FlowDates, this.tutor) = (flowDates, tutor);
        ArgumentNullException.ThrowIfNull(model);
        assets = model.Assets;
        var setting = new Setting(assets, model is IMarket);
        setting.Check(contract);
        OwnDates = setting.Dates([.. contract.Dates], nameof(contract.Dates));
        this.contract = contract = model is IMarket market && contract is ICheckedContract shipped
            ? shipped.Around(market.Breaks(OwnDates[^1]))
            : contract;
        dates = [.. contract.Dates];
        extraNormals = Count(contract.ExtraNormals, nameof(contract.ExtraNormals));
        this.model = (model as IMarket)?.For(contract, dates) ?? model;
        Dimension = KernelLimits.CheckDimension(Count(Model.Dimension(dates), "The model's Dimension") + extraNormals);
        try
        {
            JoinedKernel kernel = new(this, hasRules: false);
            watch = kernel.Gaps;
            Parts = [.. ContractPart.Of(contract, kernel.Contract)];
            Rights = kernel.Contract.Asks ? [.. Right.In(contract, kernel.Contract)] : [];
            idleKernels.Enqueue(kernel);
            TryOnePath();
        }
        catch (IndexOutOfRangeException error)
        {
            throw new ArgumentException(
                $"{contract.GetType().Name} does not fit under {model.GetType().Name}, with {dates.Length} date(s), " +
                $"{assets} asset(s) and {Dimension} normal(s). {error.Message}",
                nameof(model),
                error);
        }
    }

    public int Dimension { get; }

    public IContract Contract => contract;

    public IModel Model => model;

    /// <summary>The contract, and its legs at any depth.</summary>
    public IReadOnlyList<ContractPart> Parts { get; }

    /// <summary>Those of its parts that can be stopped early.</summary>
    public IReadOnlyList<Right> Rights { get; }

    /// <summary>Where their rules come from.</summary>
    public Tutor Tutor => LazyInitializer.EnsureInitialized(ref tutor, Tutor.Usual);

    public ReadOnlySpan<double> Dates => dates;

    /// <summary>The contract's dates as it was given, before any were added for a market's sake.</summary>
    public double[] OwnDates { get; }

    /// <summary>Null, or the dates whose cash flows take the place of its Greeks.</summary>
    public double[]? FlowDates { get; }

    /// <summary>What to know about any result, whatever the run finds.</summary>
    public IReadOnlyList<Notice> Notices =>
        field ??= [.. (model as IDatedModel)?.Notices(Parts.Select(part => part.Contract)) ?? []];

    // A leg with no rights has no hedges, and its noise would stay.
    public bool IsWorthHedging => Rights.Count == Portfolio.Leaves(contract).Count()
        && Rights.Any(right => Tutor.LessonOf(this, right).IsWorthHedging);

    private Policy? Policy => Rights.Count == 0 ? null : field ??= Tutor.PolicyOf(this);

    /// <summary>Returns another contract or model, for the same purpose and with the same source of rules.</summary>
    public ContractUnderModel Like(IContract otherContract, IModel otherModel) =>
        new(otherContract, otherModel, FlowDates, Rights.Count == 0 ? tutor : Tutor);

    /// <summary>Rewords a warning about a place in a shipped contract, which its user cannot read or change.</summary>
    public Notice ForItsUser(Notice notice) =>
        notice is { IsWarning: true, Place: { } place } && Parts.Select(part => part.Contract).Any(leaf =>
            leaf is ICheckedContract && (place.File == $"{leaf.GetType().Name}.cs" || place.File == "Terms.cs"))
            ? new Notice(
                notice.Kind,
                notice.Finding.Replace($"at {place}", "at a level of the contract", StringComparison.Ordinal),
                notice.Kind == NoticeKind.SteepRise ? "Leave out any Smoothing, or take more samples." : notice.Advice)
            : notice;

    /// <summary>Returns a new kernel of the contract, or prepares one again.</summary>
    public ContractKernel PrepareContract(ContractKernel? reused, bool hasRules = true)
    {
        ScenarioBuffers scenario = reused?.Scenario ?? new(dates, assets, extraNormals);
        ContractKernel own = contract.PrepareKernel((reused as CashFlowKernel)?.Paid ?? reused, scenario);
        if (own.Asks)
        {
            scenario.MakeRoomForStates();
            (hasRules ? Policy : null)?.Install(own);
        }

        return FlowDates is null ? own : reused ?? new CashFlowKernel(own, FlowDates);
    }

    public PayoffKernel CreateKernel()
    {
        if (!contract.Dates.SequenceEqual(dates) || model.Assets != assets
            || model.Dimension(dates) + contract.ExtraNormals != Dimension)
        {
            throw new InvalidOperationException(
                "The contract's dates, or the number of assets or normals, changed after Under. Call Under again.");
        }

        JoinedKernel kernel = TakeKernel();
        return RedrawnKernel.Of(kernel, kernel, TakeKernel);
    }

    public PayoffKernel CreateHedgedKernel()
    {
        var kernel = new HedgedKernel(this);
        return RedrawnKernel.Of(kernel, kernel.Parts, TakeKernel);
    }

    public double Evaluate(ReadOnlySpan<double> z) => Evaluate(z, 1);

    public double Evaluate(ReadOnlySpan<double> z, double factor)
    {
        PayoffArguments.CheckDraw(Dimension, z);
        return Pay(z, out double value, Policy, factor) is { } gap ? throw new InvalidOperationException(gap) : value;
    }

    public double ValueAndGradient(ReadOnlySpan<double> z, Span<double> gradient)
    {
        PayoffArguments.CheckGradient(Dimension, z, gradient);
        double value = 0;
        Run(z, new Span<double>(ref value), gradient);
        return value;
    }

    public void EvaluateBatch(ReadOnlySpan<double> draws, Span<double> values)
    {
        PayoffArguments.CheckBatch(Dimension, draws, values);
        Run(draws, values, []);
    }

    public void ValueAndGradientBatch(ReadOnlySpan<double> draws, Span<double> values, Span<double> gradients)
    {
        PayoffArguments.CheckBatch(Dimension, draws, values, gradients);
        Run(draws, values, gradients);
    }

    private static int Count(int normals, string name) =>
        (int)Require.Between(normals, 0, KernelLimits.Dimension, name);

    private void TryOnePath()
    {
        if (Pay(new double[Dimension], out double value, policy: null) is { } gap)
        {
            throw new ArgumentException(gap);
        }

        // A record prints its parameters, which is the only way to name one of a user's without reflection.
        object[] suspects = double.IsNaN(value) ? [contract, model] : [];
        string printed = $"= {NumberFormatInfo.CurrentInfo.NaNSymbol}";
        if (suspects.FirstOrDefault(suspect => $"{suspect}".Contains(printed, StringComparison.Ordinal)) is { } cause)
        {
            throw new ArgumentException($"A parameter is NaN, and so is the payoff: {cause}.");
        }
    }

    /// <summary>Runs the model's and the contract's own methods. Returns what the model left unset, or null.</summary>
    private string? Pay(ReadOnlySpan<double> z, out double value, Policy? policy, double factor = 1)
    {
        int cells = dates.Length * assets, length = (2 * cells) + dates.Length + assets;
        int stateCells = policy is null ? 0 : dates.Length * ExerciseLimits.States;
        double[] rented = ArrayPool<double>.Shared.Rent(length + cells + stateCells);
        ScenarioWatch.Unset(rented.AsSpan(0, length));
        Span<double> spots = rented.AsSpan(0, cells), variances = rented.AsSpan(cells, cells);
        Span<double> discounts = rented.AsSpan(2 * cells, dates.Length);
        Span<double> initialSpots = rented.AsSpan((2 * cells) + dates.Length, assets);
        Span<double> skews = rented.AsSpan(length, cells), states = rented.AsSpan(length + cells, stateCells);
        rented.AsSpan(length, cells + stateCells).Clear();
        var writer = new ScenarioWriter(spots, discounts, initialSpots, variances) { Skews = skews, States = states };
        model.Simulate(dates, z[..^extraNormals], writer);
        string? gap = watch.FindGap(spots, discounts, initialSpots, variances);
        foreach (ref double simulated in rented.AsSpan(0, factor == 1 ? 0 : length - assets))
        {
            simulated *= factor;
        }

        var scenario = new Scenario(spots, discounts, initialSpots, variances, z[^extraNormals..])
        {
            Skews = skews,
            States = states,
            Answers = policy?.Answers,
        };
        value = gap is null ? contract.Evaluate(scenario) : 0;
        ArrayPool<double>.Shared.Return(rented);
        return gap;
    }

    private JoinedKernel TakeKernel()
    {
        if (!idleKernels.TryDequeue(out JoinedKernel? kernel))
        {
            return new JoinedKernel(this);
        }

        kernel.Refresh();
        return kernel;
    }

    private void Run(ReadOnlySpan<double> draws, Span<double> values, Span<double> gradients)
    {
        JoinedKernel kernel = TakeKernel();
        kernel.Batcher.Run(draws, values, gradients);
        idleKernels.Enqueue(kernel);
    }
}
