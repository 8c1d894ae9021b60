using PayoffDsl.Jumps;

namespace PayoffDsl.Conditioning;

/// <summary>An ending as a range of its date's shock, and what the last group did with it.</summary>
/// <param name="Ending">The ending.</param>
/// <param name="Edge">The number of the edge at which it starts.</param>
/// <param name="Low">The lower edge of what the date's earlier endings have left.</param>
/// <param name="High">The upper edge.</param>
/// <param name="Share">The chance that a path's exit takes it.</param>
/// <param name="PickedFrom">The least value of the picking normal that does so.</param>
/// <param name="PickedBelow">The end of those values.</param>
internal sealed record Cut(
    Ending Ending, int Edge, int Low, int High, double Share, double PickedFrom, double PickedBelow)
{
    public Lanes Move, IsAtLow, IsAtHigh, IsPicked;

    /// <summary>Its chance given that the contract has reached the date, and its chance from today.</summary>
    public Lanes Chance, Reached;

    /// <summary>The logarithm of each level over the model's own spot.</summary>
    public Lanes[] Distances { get; } = new Lanes[Ending.Levels.Length];

    /// <summary>How far the shock must move to take each asset to its level.</summary>
    public Lanes[] Moves { get; } = new Lanes[Ending.Levels.Length];

    /// <summary>The running sums of the derivatives in the levels' logarithms.</summary>
    public Lanes[] LevelsBar { get; } = new Lanes[Ending.Levels.Length];

    public bool TakesLargest { get; } = Ending.TakesLargest;

    /// <summary>The edges of its own range.</summary>
    public int From { get; } = Ending.Side > 0 ? Edge : Low;

    public int To { get; } = Ending.Side > 0 ? High : Edge;
}
