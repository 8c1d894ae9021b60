using System.Collections.Concurrent;

namespace PayoffDsl.Cli;

/// <summary>
/// The chosen payoff, under its model if it has one, with the parameters that were set on the command line.
/// </summary>
internal sealed class Product
{
    public const string ModelPrefix = "Model.";

    private readonly Catalogue catalogue;
    private readonly Dictionary<string, Setting> settings = [];
    private readonly ConcurrentDictionary<string, bool> warnedOf = [];

    public Product(string? file, string? payoff, string? model, IEnumerable<string> assignments)
    {
        catalogue = new Catalogue(file);
        Payoff = new Blueprint(catalogue.FindPayoff(payoff));
        Model = catalogue.FindModel(model, Payoff.Type) is { } type ? new Blueprint(type, ModelPrefix) : null;
        Parameters = Blueprints.SelectMany(blueprint => blueprint.Leaves).ToLookup(leaf => leaf.Name);
        foreach (string assignment in assignments)
        {
            Set(assignment);
        }
    }

    public Blueprint Payoff { get; }

    public Blueprint? Model { get; }

    public IEnumerable<Blueprint> Blueprints => Model is null ? [Payoff] : [Payoff, Model];

    public string Name => Model is null ? Payoff.Type.Name : $"{Payoff.Type.Name} under {Model.Type.Name}";

    public CompiledFile? File => catalogue.File;

    /// <summary>Each name, with its parameter in every form that has it.</summary>
    public ILookup<string, Parameter> Parameters { get; }

    public IReadOnlyList<string> ParameterNames => field ??= [.. Parameters.Select(group => group.Key)];

    public IReadOnlyDictionary<string, Setting> Settings => settings;

    private bool LacksModel => Model is null && Catalogue.IsContract(Payoff.Type);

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
            return catalogue.NoModel(Payoff.Type);
        }

        List<string> missing = [.. Blueprints.SelectMany(blueprint => blueprint.Missing(given))];
        return missing.Count == 0 ? null : new InputException(
            $"{Name} needs a value for {string.Join(", ", missing)}. " +
            $"{wayOut ?? "Give it with"} --set {missing[0]}=<value>.",
            missing[0]);
    }

    public IPayoff Create() => Create(settings);

    public IPayoff Create(IReadOnlyDictionary<string, Setting> given, string? wayOut = null)
    {
        if (Incomplete(given, wayOut) is { } error)
        {
            throw error;
        }

        object payoff = Build(Payoff, given);
        try
        {
            return Model is null ? (IPayoff)payoff : ((IContract)payoff).Under((IModel)Build(Model, given));
        }
        catch (ArgumentException refusal)
        {
            throw new InputException($"{Name}: {Failure.Describe(refusal)}");
        }
    }

    private object Build(Blueprint blueprint, IReadOnlyDictionary<string, Setting> given)
    {
        // C# makes a member with no declared value zero, which is seldom the price that was wanted.
        object built = blueprint.Create(given);
        if (File is not null && catalogue.OwnTypes.Contains(blueprint.Type))
        {
            bool IsLeftAtZero(Parameter parameter) =>
                parameter.Member is { } member && !parameter.IsGiven(given)
                && !File.InitializedMembers.Contains(member.Name) && parameter.ValueIn(built) is 0 or 0.0;
            foreach (Parameter unset in blueprint.Nearest(given)!.Parameters.Where(IsLeftAtZero))
            {
                if (warnedOf.TryAdd(unset.Name, true))
                {
                    Terminal.Warn($"{unset.Name} is not set and declares no default, so it is 0.");
                }
            }
        }

        return built;
    }

    private void Set(string assignment)
    {
        if (assignment.Split('=', 2) is not [var typed, var text])
        {
            throw new InputException(
                $"--set takes Name=value, such as --set Strike=100, but got {Failure.Quote(assignment)}.");
        }

        string name = Resolve(typed) switch
        {
            [var only] => only,
            [] when LacksModel => throw catalogue.NoModel(Payoff.Type),
            [] => throw Names.Unknown("parameter", typed, ParameterNames, Name),
            var several => throw new InputException(
                $"{Failure.Quote(typed)} could be {string.Join(" or ", several)}. Write it exactly."),
        };
        var setting = new Setting(text, NumberConvention.CommandLine);
        settings[name] = setting;

        // A bad value is one error now, and not one on every row of a book.
        InputException? refusal = null;
        foreach (Parameter parameter in Parameters[name])
        {
            try
            {
                parameter.Read(setting);
                return;
            }
            catch (InputException error)
            {
                refusal ??= error;
            }
        }

        throw refusal!;
    }
}
