using System.Reflection;
using PayoffDsl.Markets;

namespace PayoffDsl.Cli;

/// <summary>The payoffs and models of the user's file, and those that ship with the library.</summary>
internal sealed class Catalogue
{
    private readonly string? path;

    public Catalogue(string? path, CompiledFile? compiled = null)
    {
        this.path = path;
        if (path is not null)
        {
            File = compiled ?? CompiledFile.Load(path);
            Terminal.Warn(File.Warnings);
            OwnTypes = Buildable(Assembly.Load(File.Image).GetTypes());
        }
    }

    /// <summary>A portfolio and a market are not made of terms that a flag can set.</summary>
    public static IReadOnlyList<Type> ShippedTypes => field ??= Buildable(
        [.. typeof(IPayoff).Assembly.GetExportedTypes().Except([typeof(Contracts.Portfolio), typeof(Market)])]);

    public CompiledFile? File { get; }

    public IReadOnlyList<Type> OwnTypes { get; } = [];

    /// <summary>The user's payoffs, and the shipped ones that they do not hide.</summary>
    public IReadOnlyList<Type> Payoffs => field ??=
    [
        .. OwnTypes.Concat(ShippedTypes.Where(shipped => OwnTypes.All(own => own.Name != shipped.Name)))
            .Where(IsPayoff),
    ];

    public static bool IsModel(Type type) => type.IsAssignableTo(typeof(IModel));

    public static bool IsContract(Type type) => type.IsAssignableTo(typeof(IContract));

    public static bool IsPayoff(Type type) => type.IsAssignableTo(typeof(IPayoff)) || IsContract(type);

    public Type FindPayoff(string? name) =>
        name is not null ? Find("payoff", name, IsPayoff) : OwnTypes.Where(IsPayoff).ToList() switch
        {
            [var only] => only,
            [] => throw new InputException(
                (path is null ? "Name a C# file, or" : $"{path} has no type marked [Payoff]. Mark one, or name")
                + " a shipped contract with --payoff. 'payoff list' shows those."),
            var several => throw new InputException(
                $"{path} has several payoffs: {string.Join(", ", NamesOf(several))}. Choose one with --payoff."),
        };

    /// <summary>With no name, it is the file's one model, if it has just one.</summary>
    public Type? FindModel(string? name) => name is not null ? Find("model", name, IsModel)
        : OwnTypes.Where(IsModel).ToList() is [var only] ? only
        : null;

    public InputException NoModel(Type contract) => new(
        $"{contract.Name} reads a scenario, so it needs a model. Pass --market, or choose one with --model: " +
        $"{string.Join(", ", NamesOf([.. OwnTypes.Concat(ShippedTypes).Where(IsModel)]))}.");

    private static List<Type> Buildable(Type[] types) =>
        [.. types.Where(
            type => !type.IsAbstract && !type.ContainsGenericParameters && (IsPayoff(type) || IsModel(type)))];

    public static string FullName(Type type) => type.FullName!.Replace('+', '.');

    private static List<string> NamesOf(List<Type> types) =>
        types.ConvertAll(type => types.Count(other => other.Name == type.Name) > 1 ? FullName(type) : type.Name);

    private Type Find(string what, string name, Func<Type, bool> isWanted)
    {
        List<Type> Among(IEnumerable<Type> types) =>
            Names.Matches(name, types.Where(isWanted), FullName) is { Count: > 0 } byFullName
            ? byFullName
            : Names.Matches(name, types.Where(isWanted), type => type.Name);

        // The user's own type hides a shipped one of the same name.
        return (Among(OwnTypes) is { Count: > 0 } own ? own : Among(ShippedTypes)) switch
        {
            [var only] => only,
            [] => throw Names.Unknown(
                what, name, [.. OwnTypes.Concat(ShippedTypes).Where(isWanted).Select(type => type.Name).Distinct()]),
            var several => throw new InputException(
                $"{Failure.Quote(name)} could be {string.Join(" or ", several.Select(FullName))}. " +
                "Give the name in full."),
        };
    }
}
