namespace PayoffDsl.Cli;

/// <summary>A notice as the tool words it, with flags where the library's advice names its own members.</summary>
/// <param name="Kind">A <see cref="NoticeKind"/>, or one of the tool's own.</param>
/// <param name="Message">What to print.</param>
/// <param name="Source">The library's notice, if it is one.</param>
internal sealed record Remark(string Kind, string Message, Notice? Source = null)
{
    public bool IsWarning => Source?.IsWarning ?? true;

    public static Remark[] Of(IEnumerable<Notice> notices) =>
    [
        .. notices.Select(notice => new Remark($"{notice.Kind}", $"{notice.Finding} {Advice(notice)}".Trim(), notice)),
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
        _ => notice.Advice,
    };
}
