namespace PayoffDsl.Conditioning;

/// <summary>An ending as a range of its date's shock. Edges are known by their numbers.</summary>
/// <param name="Ending">The ending.</param>
/// <param name="Stage">The place of its date among those that have endings.</param>
/// <param name="Edge">The edge at which it starts.</param>
/// <param name="Low">The lower edge of what the date's earlier endings have left.</param>
/// <param name="High">The upper edge.</param>
/// <param name="FirstLevel">The place of its first level among all the endings'.</param>
/// <param name="Share">The chance that a path's exit takes it.</param>
internal sealed record Cut(Ending Ending, int Stage, int Edge, int Low, int High, int FirstLevel, double Share)
{
    public bool TakesLargest { get; } = Ending.TakesLargest;

    /// <summary>The edges of its own range.</summary>
    public int From { get; } = Ending.Side > 0 ? Edge : Low;

    public int To { get; } = Ending.Side > 0 ? High : Edge;
}

/// <summary>A date that has endings.</summary>
/// <param name="Date">The date.</param>
/// <param name="Cuts">Its endings.</param>
/// <param name="Low">The lower edge of the range that goes on.</param>
/// <param name="High">The upper edge.</param>
internal sealed record Stage(int Date, Cut[] Cuts, int Low, int High);
