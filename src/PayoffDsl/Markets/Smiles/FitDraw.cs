namespace PayoffDsl.Markets.Smiles;

/// <summary>
/// Where each number is in a draw of <see cref="FitEquations"/>: the equation's piece and log strike, then what is
/// given (the days elapsed, each period's log forward and each piece's aim), and then each piece's log slope.
/// </summary>
internal readonly record struct FitDraw(int Periods, int Pieces)
{
    public const int Piece = 0, Strike = 1, Elapsed = 2, Forwards = 3;

    public int Aims => Forwards + Periods;

    public int LogSlopes => Aims + Pieces;

    public int Length => LogSlopes + Pieces;

    /// <summary>Returns a draw's log strike, over the last forward.</summary>
    public double StrikeOf(ReadOnlySpan<double> z) => z[Strike] - z[Forwards + Periods - 1];
}
