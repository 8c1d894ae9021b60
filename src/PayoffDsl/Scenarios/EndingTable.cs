namespace PayoffDsl.Scenarios;

/// <summary>A region of one date's spots in which a contract ends.</summary>
/// <param name="Side">1 if it lies above its levels, and -1 if below.</param>
/// <param name="TakesLargest">
/// Whether it starts at the highest of the shocks that reach its levels, or the lowest.
/// </param>
/// <param name="FirstLevel">The first of its levels.</param>
/// <param name="LevelsEnd">Their end.</param>
/// <param name="Value">What the contract was seen to be worth there.</param>
/// <param name="Share">The chance that it is picked.</param>
/// <param name="PickedFrom">The least value of the picking normal that does so.</param>
/// <param name="PickedBelow">The end of those values.</param>
internal readonly record struct EndingRow(
    int Side,
    bool TakesLargest,
    int FirstLevel,
    int LevelsEnd,
    double Value,
    double Share,
    double PickedFrom,
    double PickedBelow);

/// <summary>A contract's endings, in rows that a model's compiled code can read.</summary>
/// <param name="FirstRows">Where each date's rows start, and then their number.</param>
/// <param name="Rows">By date, and on each side from the outside in.</param>
/// <param name="Cells">For each level, its date times the number of assets, plus its asset.</param>
/// <param name="LogLevels">The logarithm of each.</param>
internal sealed record EndingTable(int[] FirstRows, EndingRow[] Rows, int[] Cells, double[] LogLevels);
