using PayoffDsl.Contracts;

namespace PayoffDsl.Cli;

/// <summary>A payoff, under its model if it has one, with the parameters that were set on the command line.</summary>
internal sealed class Product
{
    public const string ModelPrefix = "Model.";

    // Their first period starts on their first date, if that is not to come.
    private static readonly Type[] MeasuredFromStart =
    [
        typeof(Cliquet), typeof(Pagoda), typeof(VarianceSwap), typeof(VarianceOption), typeof(CovarianceSwap),
        typeof(CovarianceOption),
    ];

    private readonly Products owner;
    private readonly Slips slips;

    public Product(Products owner, Type type)
    {
        (this.owner, Payoff) = (owner, new Blueprint(type));
        Model = IsContract ? owner.Model : null;
        Parameters = Blueprints.SelectMany(blueprint => blueprint.Leaves).ToLookup(leaf => leaf.Name);
        ParameterNames = [.. Parameters.Select(group => group.Key)];
        slips = new Slips(this);
    }

    public Blueprint Payoff { get; }

    public Blueprint? Model { get; }

    public IEnumerable<Blueprint> Blueprints => Model is null ? [Payoff] : [Payoff, Model];

    public string Name => Model is null ? Payoff.Type.Name : $"{Payoff.Type.Name} under {Model.Type.Name}";

    public string FullName => field ??= Catalogue.FullName(Payoff.Type);

    public CompiledFile? File => owner.Catalogue.File;

    public bool IsContract => Catalogue.IsContract(Payoff.Type);

    public bool IsShipped => Payoff.Type.Assembly == typeof(IPayoff).Assembly;

    public bool NeedsStart => MeasuredFromStart.Contains(Payoff.Type);

    public bool LacksModel => IsContract && Model is null && owner.Markets is null;

    /// <summary>Each name, with its parameter in every form that has it.</summary>
    public ILookup<string, Parameter> Parameters { get; }

    public IReadOnlyList<string> ParameterNames { get; }

    /// <summary>What --set gave, of the parameters that it has.</summary>
    public IReadOnlyDictionary<string, Setting> Settings => field ??= ReadAssignments();

    public bool IsNamed(string word) => Payoff.Type.Name.Contains(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>Returns the parameters that a name could mean. "Spot" will do for "Model.Spot".</summary>
    public List<string> Resolve(string typed) =>
        Names.Matches(typed, ParameterNames, name => name) is { Count: > 0 } whole
        ? whole
        : Names.Matches(typed, ParameterNames, Names.LastPart);

    /// <summary>Returns the error for whatever the settings leave out, or null.</summary>
    public InputException? Incomplete(IReadOnlyDictionary<string, Setting> given, string? wayOut = null)
    {
        if (LacksModel)
        {
            return owner.Catalogue.NoModel(Payoff.Type);
        }

        List<string> missing = [.. Blueprints.SelectMany(blueprint => blueprint.Missing(given))];
        return missing.Count == 0 ? null : new InputException(
            $"{Name} needs a value for {string.Join(", ", missing)}. " +
            $"{wayOut ?? "Give it with"} --set {missing[0]}=<value>.",
            missing[0]);
    }

    /// <summary>Whether a parameter's text is the name of a file that holds its matrix.</summary>
    public bool NamesMatrix(string name, string text) =>
        Parameters[name].Any(parameter => parameter.Depth == 2) && MatrixFile.IsName(text);

    /// <summary>A bad value is one error now, and not one on every row of a book.</summary>
    public void CheckSettings()
    {
        foreach ((string name, Setting setting) in Settings)
        {
            if (TryRead(name, setting, out InputException? refusal) is null)
            {
                throw refusal!;
            }
        }
    }

    /// <summary>Reads a setting as the first of the forms that can.</summary>
    public object? TryRead(string name, Setting setting, out InputException? refusal)
    {
        refusal = null;
        foreach (Parameter parameter in Parameters[name])
        {
            try
            {
                return parameter.Read(setting);
            }
            catch (InputException error)
            {
                refusal ??= error;
            }
        }

        return null;
    }

    /// <summary>Builds the trade that the command line describes, and prints what is doubtful in it.</summary>
    public IPayoff Create()
    {
        List<Remark> remarks = [];
        IPayoff payoff = Create(remarks);
        Terminal.Warn(Remark.Warnings(remarks));
        return payoff;
    }

    public IPayoff Create(List<Remark> remarks)
    {
        string[] assets = IsContract ? owner.Job.Market?.Find(owner.Assigned("Underlying") ?? "") ?? [] : [];
        return Create(new Trade(FullName, Settings, assets), remarks, null);
    }

    /// <param name="trade">Its terms.</param>
    /// <param name="remarks">Takes whatever in them is doubtful or had to be mended.</param>
    /// <param name="wayOut">How to give a term that is missing.</param>
    public IPayoff Create(Trade trade, List<Remark> remarks, string? wayOut)
    {
        IReadOnlyDictionary<string, Setting> given = LabelledMatrix.Arrange(trade.Settings, trade.Underlyings);
        if (Incomplete(given, wayOut) is { } error)
        {
            throw error;
        }

        object payoff = Build(Payoff, given, remarks);
        try
        {
            IModel? model = !IsContract ? null
                : owner.Markets is { } markets ? markets.For(trade.Underlyings)
                : (IModel)RoundedCorrelation.Build(this, given, remarks, each => Build(Model!, each, remarks));
            remarks.AddRange(slips.In(given, (model as Markets.Market)?.Assets[0].Spot));
            IPayoff priced = model is null ? (IPayoff)payoff : ((IContract)payoff).Under(model);
            remarks.AddRange(OnItsMarket(payoff));
            return owner.Job.Matrix is { } matrix && matrix.Dimension != priced.Dimension
                ? throw new InputException(
                    Invariant($"The matrix in '{matrix.Path}' has dimension {matrix.Dimension}, but the payoff has ") +
                    Invariant($"{priced.Dimension}. Run 'payoff optimize' with these parameters."))
                : priced;
        }
        catch (ArgumentException refusal)
        {
            throw new InputException(
                $"{Name}: {Failure.Describe(refusal)}", Resolve(refusal.ParamName ?? "") is [var only] ? only : null);
        }
    }

    private Remark[] OnItsMarket(object payoff) => (owner.Markets, payoff) switch
    {
        (null, _) => [],
        (_, IContract contract) =>
            contract.Dates[^1] < 0 ? [new("Expired", "All its dates are past, so it is worth nothing now.")] : [],
        _ => [new("MarketUnused", $"{Name} makes its own paths from its own parameters, so the market is not used.")],
    };

    private object Build(Blueprint blueprint, IReadOnlyDictionary<string, Setting> given, List<Remark> remarks)
    {
        // C# makes a member with no declared value zero, which is seldom the price that was wanted.
        object built = blueprint.Create(given);
        if (File is not null && owner.Catalogue.OwnTypes.Contains(blueprint.Type))
        {
            bool IsLeftAtZero(Parameter parameter) =>
                parameter.Member is { } member && !parameter.IsGiven(given)
                && !File.InitializedMembers.Contains(member.Name) && parameter.ValueIn(built) is 0 or 0.0;
            remarks.AddRange(blueprint.Nearest(given)!.Parameters.Where(IsLeftAtZero).Select(unset =>
                new Remark("Unset", $"{unset.Name} is not set and declares no default, so it is 0.")));
        }

        return built;
    }

    private Dictionary<string, Setting> ReadAssignments()
    {
        Dictionary<string, Setting> settings = [];
        foreach ((string typed, Setting setting) in owner.Job.Assignments)
        {
            List<string> meant = Resolve(typed);
            if (meant.Count > 1)
            {
                throw new InputException(
                    $"{Failure.Quote(typed)} could be {string.Join(" or ", meant)}. Write it exactly.");
            }

            meant.ForEach(name => settings[name] = setting with
            {
                Notation = setting.Notation with { NeedsStart = NeedsStart },
                Matrix = NamesMatrix(name, setting.Text)
                    ? setting.Matrix ?? MatrixFile.Load(MatrixFile.PathIn(setting.Text), owner.Job.Reading)
                    : null,
            });
        }

        return settings;
    }
}
