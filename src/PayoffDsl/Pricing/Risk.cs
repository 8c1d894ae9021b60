using PayoffDsl.Pricing.Greeks;

namespace PayoffDsl;

/// <summary>A price and its derivative in each of the payoff's parameters.</summary>
public sealed record Risk
{
    private readonly OrderedDictionary<string, Greek> greeks = [];
    private readonly OrderedDictionary<string, string> unavailable = [];

    private readonly OrderedDictionary<(string, string), Greek> secondOrder = [];
    private readonly OrderedDictionary<string, Notice> refusedRows = [];

    private Risk(Estimate price) => Price = price;

    /// <summary>The price, from the same paths as the Greeks.</summary>
    public Estimate Price { get; init; }

    /// <summary>Every Greek that could be taken, by name, in the order of the parameters.</summary>
    public IReadOnlyDictionary<string, Greek> Greeks => greeks;

    /// <summary>Each parameter of <see cref="PricingOptions.SecondOrder"/>, against every Greek.</summary>
    public IReadOnlyDictionary<(string First, string Second), Greek> SecondOrder => secondOrder;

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
            string key = Spell(name);
            return greeks.TryGetValue(key, out Greek greek) ? greek
                : unavailable.TryGetValue(key, out string? reason)
                    ? throw new NotSupportedException(Refusal([key], reason).Message)
                : throw new KeyNotFoundException(GreekNames.Unknown(name, [.. greeks.Keys, .. unavailable.Keys]));
        }
    }

    /// <summary>Returns a second-order Greek. Its error includes the bias of the method.</summary>
    /// <param name="first">A parameter. It or the other must be in <see cref="PricingOptions.SecondOrder"/>.</param>
    /// <param name="second">Another parameter, or the same one.</param>
    /// <exception cref="KeyNotFoundException">There is no such parameter, or neither was asked for.</exception>
    /// <exception cref="NotSupportedException">The derivative could not be taken. The message says why.</exception>
    public Greek this[string first, string second]
    {
        get
        {
            _ = (this[first], this[second]);
            (first, second) = (Spell(first), Spell(second));
            return secondOrder.TryGetValue((first, second), out Greek greek)
                || secondOrder.TryGetValue((second, first), out greek) ? greek
                : (refusedRows.GetValueOrDefault(first) ?? refusedRows.GetValueOrDefault(second)) is { } refusal
                    ? throw new NotSupportedException(refusal.Message)
                : throw new KeyNotFoundException(
                    $"No second-order Greek was taken in {first} or {second}. List one in PricingOptions.SecondOrder.");
        }
    }

    /// <summary>Compares the price, the Greeks and the warnings.</summary>
    public bool Equals(Risk? other) =>
        other is not null && Price.Equals(other.Price) && greeks.SequenceEqual(other.greeks)
        && secondOrder.SequenceEqual(other.secondOrder) && Warnings.SequenceEqual(other.Warnings);

    /// <inheritdoc/>
    public override int GetHashCode() => Price.GetHashCode();

    /// <summary>Returns the price, each Greek and each warning, one to a line.</summary>
    public override string ToString() => string.Join(
        Environment.NewLine,
        [
            $"Price: {Price with { Warnings = [] }}",
            .. greeks.Select(greek => $"{greek.Key}: {greek.Value}"),
            .. SecondOrder.Select(greek => $"{greek.Key.First}, {greek.Key.Second}: {greek.Value}"),
            .. Warnings.Select(warning => $"Warning: {warning}"),
        ]);

    internal static Risk From(
        Estimate price,
        IEnumerable<(KernelParameter Parameter, Greek Greek)> found,
        IEnumerable<Notice> doubts,
        params SecondOrderRow[] rows)
    {
        const string NotFinite =
            "its derivative was NaN or infinite on some path, as that of a root or a power is at zero. " +
            "Move the parameter off that point, or difference two prices on one seed.";
        var risk = new Risk(price);
        foreach ((KernelParameter parameter, Greek greek) in found)
        {
            if (parameter.Unavailable is null && IsANumber(greek))
            {
                risk.greeks.Add(parameter.Name, greek);
            }
            else
            {
                risk.unavailable.Add(parameter.Name, parameter.Unavailable ?? NotFinite);
            }
        }

        Array.ForEach(rows, row => risk.Add(row, found.Select(each => each.Parameter.Name)));
        IEnumerable<Notice> refusals = risk.unavailable
            .GroupBy(entry => entry.Value, entry => entry.Key)
            .Select(names => Refusal([.. names], names.Key));
        Notice[] notices = [.. price.Notices, .. doubts, .. refusals, .. risk.refusedRows.Values];
        return risk with { Notices = notices, Warnings = Notice.WarningsOf(notices) };
    }

    /// <summary>Returns it with another price, more notices, and something added to each Greek.</summary>
    /// <param name="price">The price, with its own notices.</param>
    /// <param name="correction">Given a Greek's one or two names, returns an independent estimate to add.</param>
    /// <param name="more">The notices to add.</param>
    internal Risk Amended(Estimate price, Func<string, string?, Greek> correction, params Notice[] more)
    {
        const string Unmeasured = "its bias from the time steps could not be measured.";
        IEnumerable<(KernelParameter, Greek)> first = greeks
            .Select(each => (Name: each.Key, Greek: Greek.Sum(each.Value, correction(each.Key, null))))
            .Select(each => (new KernelParameter(each.Name, IsANumber(each.Greek) ? null : Unmeasured), each.Greek));
        IEnumerable<SecondOrderRow> rows = secondOrder.Keys.Select(key => key.Item1).Distinct().Select(row =>
            new SecondOrderRow(row, [.. greeks.Keys.Select(name => secondOrder.TryGetValue((row, name), out Greek greek)
                ? Greek.Sum(greek, correction(row, name))
                : new Greek(double.NaN, 0))]));
        IEnumerable<Notice> kept = Notices.Skip(Price.Notices.Count);
        Risk risk = From(price, [.. first], [.. kept, .. more], [.. rows]);
        unavailable.ToList().ForEach(each => risk.unavailable.TryAdd(each.Key, each.Value));
        refusedRows.ToList().ForEach(each => risk.refusedRows.TryAdd(each.Key, each.Value));
        Notice[] notices = [.. risk.Notices.Distinct()];
        return risk with { Notices = notices, Warnings = Notice.WarningsOf(notices) };
    }

    /// <summary>Returns it with another price, and that price's notices.</summary>
    internal Risk With(Estimate price)
    {
        Notice[] notices = [.. price.Notices, .. Notices.Skip(Price.Notices.Count)];
        return this with { Price = price, Notices = notices, Warnings = Notice.WarningsOf(notices) };
    }

    private static bool IsANumber(Greek greek) => double.IsFinite(greek.Value) && !double.IsNaN(greek.StandardError);

    private string Spell(string name) =>
        greeks.ContainsKey(name) ? name : GreekNames.Find(name, [.. greeks.Keys, .. unavailable.Keys]) ?? name;

    private void Add(SecondOrderRow row, IEnumerable<string> names)
    {
        (string Name, Greek Greek)[] entries = [.. names.Zip(row.Greeks).Where(each => greeks.ContainsKey(each.First))];
        foreach ((string name, Greek greek) in entries.Where(each => IsANumber(each.Greek)))
        {
            secondOrder[(row.Name, name)] = greek;
        }

        string[] lost = [.. entries.Where(each => !IsANumber(each.Greek)).Select(each => each.Name)];
        if (row.Unavailable is not null || lost.Length > 0)
        {
            string finding = row.Unavailable is { } reason
                ? $"The second-order Greeks in {row.Name} are unavailable: {reason}"
                : $"The second-order Greek in {row.Name} and {GreekNames.List(lost)} is unavailable: it is not finite.";
            refusedRows[row.Name] = new(NoticeKind.GreekUnavailable, finding) { Parameters = [row.Name, .. lost] };
        }
    }

    private static Notice Refusal(string[] names, string reason) =>
        new(NoticeKind.GreekUnavailable, $"The Greek in {GreekNames.List(names)} is unavailable: {reason}")
        {
            Parameters = names,
        };
}
