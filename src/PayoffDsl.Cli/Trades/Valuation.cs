namespace PayoffDsl.Cli;

/// <summary>A price, with its Greeks if they were asked for.</summary>
internal sealed record Valuation(
    Estimate Estimate, IReadOnlyDictionary<string, Greek>? Greeks, IReadOnlyList<Remark> Remarks)
{
    public string[] Warnings => Remark.Warnings(Remarks);

    public IReadOnlyDictionary<(string First, string Second), Greek> SecondOrder { get; private init; } =
        new Dictionary<(string, string), Greek>();

    /// <summary>Returns it with what was noticed before pricing.</summary>
    public Valuation After(IEnumerable<Remark> remarks) => this with { Remarks = [.. remarks, .. Remarks] };

    public static Valuation Of(
        IPayoff payoff,
        PricingOptions options,
        bool withGreeks,
        IProgress<PricingProgress>? progress,
        CancellationToken cancellation)
    {
        if (!withGreeks)
        {
            Estimate estimate = MonteCarlo.Price(payoff, options, progress, cancellation);
            return new Valuation(estimate, null, Remark.Of(estimate.Notices));
        }

        options = options with { SecondOrder = [.. options.SecondOrder.SelectMany(typed => Named(typed, payoff))] };
        Risk risk = MonteCarlo.Greeks(payoff, options, progress, cancellation);
        return new Valuation(risk.Price, risk.Greeks, Remark.Of(risk.Notices)) { SecondOrder = risk.SecondOrder };
    }

    private static string[] Named(string typed, IPayoff payoff)
    {
        string[] known =
            [.. (payoff as ICompiledPayoff)?.CreateKernel().DescribeParameters().Select(greek => greek.Name) ?? []];
        return Names.Matches(typed, known, name => name) is [var whole] ? [whole]
            : Names.Matches(typed, known, Names.LastPart) is var shortened && IsOneMeaning(shortened) ? [.. shortened]
            : throw Names.Unknown("Greek", typed, known);
    }

    /// <summary>Under a market, "Spot" is that of each of the trade's assets.</summary>
    private static bool IsOneMeaning(List<string> names) => names.Count == 1 || (names.Count > 1 && names.TrueForAll(
        name => name.EndsWith(".Spot", StringComparison.Ordinal)
            && !name.StartsWith(Product.ModelPrefix, StringComparison.Ordinal)));
}
