namespace PayoffDsl;

/// <summary>Something to know about a result. Act on its <see cref="Kind"/>, since its words may change.</summary>
public sealed record Notice
{
    internal Notice(NoticeKind kind, string finding, string advice = "") =>
        (Kind, Finding, Advice) = (kind, finding, advice);

    /// <summary>What it is about.</summary>
    public NoticeKind Kind { get; }

    /// <summary>What was found, in sentences that name nothing in this library.</summary>
    public string Finding { get; }

    /// <summary>What a caller of this library can do about it. It may be empty.</summary>
    public string Advice { get; }

    /// <summary>The finding, and then the advice.</summary>
    public string Message => $"{Finding} {Advice}".TrimEnd();

    /// <summary>Whether it is a reason for doubt, and so one of the result's warnings. Otherwise it informs.</summary>
    public bool IsWarning { get; internal init; } = true;

    /// <summary>The names of the Greeks that it is about, if it is about only some.</summary>
    public IReadOnlyList<string> Parameters { get; internal init; } = [];

    /// <summary>The code that it is about, if that is known.</summary>
    public SourcePlace? Place { get; internal init; }

    /// <summary>Compares the kind and the message, which states the rest.</summary>
    public bool Equals(Notice? other) => Kind == other?.Kind && Message == other.Message;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Message);

    /// <summary>Returns the message.</summary>
    public override string ToString() => Message;

    internal static string[] WarningsOf(IEnumerable<Notice> notices) =>
        [.. notices.Where(notice => notice.IsWarning).Select(notice => notice.Message)];
}
