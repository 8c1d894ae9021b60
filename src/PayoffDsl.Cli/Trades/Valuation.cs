namespace PayoffDsl.Cli;

/// <summary>A price, with its Greeks if they were asked for.</summary>
internal sealed record Valuation(
    Estimate Estimate, IReadOnlyDictionary<string, Greek>? Greeks, IReadOnlyList<Remark> Remarks)
{
    public string[] Warnings => Remark.Warnings(Remarks);

    public IReadOnlyDictionary<(string First, string Second), Greek> SecondOrder { get; private init; } =
        new Dictionary<(string, string), Greek>();

    /// <summary>The Greeks of both orders, as rows of a table. One of the second has both of its names.</summary>
    public IEnumerable<KeyValuePair<string, Greek>> GreekRows =>
    [
        .. Greeks?.AsEnumerable() ?? [],
        .. SecondOrder.Select(each => KeyValuePair.Create($"{each.Key.First} x {each.Key.Second}", each.Value)),
    ];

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

        options = options with { SecondOrder = [.. options.SecondOrder.Select(typed => GreekNamed(typed, payoff))] };
        Risk risk = MonteCarlo.Greeks(payoff, options, progress, cancellation);
        return new Valuation(risk.Price, risk.Greeks, Remark.Of(risk.Notices)) { SecondOrder = risk.SecondOrder };
    }

    private static string GreekNamed(string typed, IPayoff payoff)
    {
        string[] known =
            [.. (payoff as ICompiledPayoff)?.CreateKernel().DescribeParameters().Select(greek => greek.Name) ?? []];
        return Names.Matches(typed, known, name => name) is [var whole] ? whole
            : Names.Matches(typed, known, Names.LastPart) is [var shortened] ? shortened
            : throw Names.Unknown("Greek", typed, known);
    }
}
