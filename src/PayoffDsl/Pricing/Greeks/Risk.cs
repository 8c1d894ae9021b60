namespace PayoffDsl;

/// <summary>A price and its derivative in each of the payoff's parameters.</summary>
public sealed record Risk
{
    private const int NamesShown = 40;

    private readonly OrderedDictionary<string, Greek> greeks = [];
    private readonly OrderedDictionary<string, string> unavailable = [];

    private Risk(Estimate price) => Price = price;

    /// <summary>The price, from the same paths as the Greeks.</summary>
    public Estimate Price { get; init; }

    /// <summary>Every Greek that could be taken, by name, in the order of the parameters.</summary>
    public IReadOnlyDictionary<string, Greek> Greeks => greeks;

    /// <summary>
    /// The price's warnings, then any jump or other reason to doubt the Greeks, then the Greeks that are unavailable.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Returns one Greek.</summary>
    /// <param name="name">A parameter or an element of one, such as <c>Volatility</c> or <c>Spots[2]</c>.</param>
    /// <exception cref="KeyNotFoundException">
    /// There is no such parameter. The message lists those that there are.
    /// </exception>
    /// <exception cref="NotSupportedException">The derivative could not be taken. The message says why.</exception>
    public Greek this[string name]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(name);
            string key = name.Replace(" ", "", StringComparison.Ordinal);
            return greeks.TryGetValue(key, out Greek greek) ? greek
                : unavailable.TryGetValue(key, out string? reason) ? throw new NotSupportedException(
                    Refusal([key], reason))
                : throw new KeyNotFoundException(greeks.Count + unavailable.Count == 0
                    ? $"There is no Greek named '{name}': the payoff has no parameters of type double."
                    : $"There is no Greek named '{name}'. " +
                        $"The known names are {List(greeks.Keys.Concat(unavailable.Keys))}.");
        }
    }

    /// <summary>Compares the price, the Greeks and the warnings.</summary>
    public bool Equals(Risk? other) =>
        other is not null && Price.Equals(other.Price) && greeks.SequenceEqual(other.greeks)
        && Warnings.SequenceEqual(other.Warnings);

    /// <inheritdoc/>
    public override int GetHashCode() => Price.GetHashCode();

    /// <summary>Returns the price, each Greek and each warning, one to a line.</summary>
    public override string ToString() => string.Join(
        Environment.NewLine,
        [
            $"Price: {Price with { Warnings = [] }}",
            .. greeks.Select(greek => $"{greek.Key}: {greek.Value}"),
            .. Warnings.Select(warning => $"Warning: {warning}"),
        ]);

    internal static Risk From(Outcome outcome, IReadOnlyList<KernelParameter> parameters, IEnumerable<string> doubts)
    {
        const string NotFinite =
            "its derivative was NaN or infinite on some path, as that of a root or a power is at zero. " +
            "Move the parameter off that point, or difference two prices on one seed.";
        var risk = new Risk(outcome.Estimate);
        foreach ((KernelParameter parameter, Greek greek) in parameters.Zip(outcome.Greeks))
        {
            if (parameter.Unavailable is null && double.IsFinite(greek.Value) && !double.IsNaN(greek.StandardError))
            {
                risk.greeks.Add(parameter.Name, greek);
            }
            else
            {
                risk.unavailable.Add(parameter.Name, parameter.Unavailable ?? NotFinite);
            }
        }

        IEnumerable<string> refusals = risk.unavailable
            .GroupBy(entry => entry.Value, entry => entry.Key)
            .Select(names => Refusal(names, names.Key));
        return risk with { Warnings = [.. outcome.Estimate.Warnings, .. doubts, .. refusals] };
    }

    private static string Refusal(IEnumerable<string> names, string reason) =>
        $"The Greek in {List(names)} is unavailable: {reason}";

    /// <summary>Lists names. When there are many, each array stands as its first and last elements.</summary>
    internal static string List(IEnumerable<string> names) => string.Join(
        ", ",
        names.Count() <= NamesShown
            ? names
            : names.GroupBy(name => name.Split('[')[0])
                .Select(array => array.Count() == 1 ? array.First() : $"{array.First()} to {array.Last()}"));
}
