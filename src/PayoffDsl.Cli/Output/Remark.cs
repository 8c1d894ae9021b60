namespace PayoffDsl.Cli;

/// <summary>A notice as the tool words it, with flags where the library's advice names its own members.</summary>
/// <param name="Kind">A <see cref="NoticeKind"/>, or one of the tool's own.</param>
/// <param name="Message">What to print.</param>
/// <param name="IsWarning">Whether it is a reason for doubt.</param>
internal sealed record Remark(string Kind, string Message, bool IsWarning = true)
{
    /// <summary>The parameters or Greeks that it is about.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    public SourcePlace? Place { get; init; }

    /// <summary>Whether it is about the market, and so comes with every trade on an asset.</summary>
    public bool IsOfMarket => Kind is nameof(NoticeKind.QuoteMissed) or nameof(NoticeKind.LooksLikePercentage);

    public static Remark[] Of(IEnumerable<Notice> notices) =>
    [
        .. notices.Select(notice =>
            new Remark($"{notice.Kind}", $"{notice.Finding} {Advice(notice)}".Trim(), notice.IsWarning)
            {
                Parameters = notice.Parameters,
                Place = notice.Place,
            }),
    ];

    public static string[] Warnings(IEnumerable<Remark> remarks) =>
        [.. remarks.Where(remark => remark.IsWarning).Select(remark => remark.Message)];

    private static string Advice(Notice notice) => notice.Kind switch
    {
        NoticeKind.ToleranceMissed => notice.Advice.Replace("Samples", "--samples", StringComparison.Ordinal),
        NoticeKind.RareEvent or NoticeKind.HeavyTail or NoticeKind.HiddenRegion or NoticeKind.StepBias =>
            notice.Advice.Replace("Method.Auto", "--method auto", StringComparison.Ordinal),
        NoticeKind.GreekUnreliable => "Take it with --method sobol.",
        NoticeKind.NothingToPair => "If it pays only on rare paths, use --method importance-sampling.",
        NoticeKind.NoMatrixHelps => "Use another method, such as --method auto.",
        NoticeKind.WorseThanMirror => "Use --method mirror, or the default search.",
        NoticeKind.QuoteMissed when notice.IsWarning => "Check them. 'payoff greeks --report' plots the fit.",
        NoticeKind.ExerciseBound => "",
        NoticeKind.RoughRule => "Take more --samples, or ask for less.",
        _ => notice.Advice,
    };
}
