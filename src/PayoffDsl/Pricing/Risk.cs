namespace PayoffDsl;

/// <summary>A price and its derivative in each of the payoff's parameters.</summary>
public sealed record Risk
{
    private readonly OrderedDictionary<string, Greek> greeks = [];
    private readonly OrderedDictionary<string, string> unavailable = [];

    private Risk(Estimate price) => Price = price;

    /// <summary>The price, from the same paths as the Greeks.</summary>
    public Estimate Price { get; init; }

    /// <summary>Every Greek that could be taken, by name, in the order of the parameters.</summary>
    public IReadOnlyDictionary<string, Greek> Greeks => greeks;

    /// <summary>
    /// The price's notices, then any jump or other reason to doubt the Greeks, then the Greeks that are unavailable.
    /// </summary>
    public IReadOnlyList<Notice> Notices { get; private init; } = [];

    /// <summary>The messages of the <see cref="Notices"/> that are reasons for doubt.</summary>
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
                    Refusal([key], reason).Message)
                : throw new KeyNotFoundException(greeks.Count + unavailable.Count == 0
                    ? $"There is no Greek named '{name}': the payoff has no parameters of type double."
                    : $"There is no Greek named '{name}'. " +
                        $"The known names are {GreekNames.List(greeks.Keys.Concat(unavailable.Keys))}.");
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

    internal static Risk From(Estimate price, IEnumerable<(KernelParameter, Greek)> found, IEnumerable<Notice> doubts)
    {
        const string NotFinite =
            "its derivative was NaN or infinite on some path, as that of a root or a power is at zero. " +
            "Move the parameter off that point, or difference two prices on one seed.";
        var risk = new Risk(price);
        foreach ((KernelParameter parameter, Greek greek) in found)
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

        IEnumerable<Notice> refusals = risk.unavailable
            .GroupBy(entry => entry.Value, entry => entry.Key)
            .Select(names => Refusal([.. names], names.Key));
        Notice[] notices = [.. price.Notices, .. doubts, .. refusals];
        return risk with { Notices = notices, Warnings = Notice.WarningsOf(notices) };
    }

    private static Notice Refusal(string[] names, string reason) =>
        new(NoticeKind.GreekUnavailable, $"The Greek in {GreekNames.List(names)} is unavailable: {reason}")
        {
            Parameters = names,
        };
}
