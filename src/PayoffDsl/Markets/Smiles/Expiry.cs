namespace PayoffDsl.Markets.Smiles;

/// <summary>
/// The pieces of one expiry's map. Most stand for a quote, or for a few where there are very many. A wing stands for
/// strikes that only other expiries quote, and takes their skew.
/// </summary>
/// <param name="Number">Its place among the surface's expiries.</param>
/// <param name="Day">Its days from today.</param>
/// <param name="FirstPiece">The place of its first piece among all of the surface's.</param>
/// <param name="Pieces">Its pieces, by strike.</param>
internal sealed record Expiry(int Number, int Day, int FirstPiece, Piece[] Pieces)
{
    public double[] Strikes { get; } = Array.ConvertAll(Pieces, piece => piece.Strike);
}

/// <summary>One piece of an expiry's map.</summary>
/// <param name="Strike">The logarithm of the strike that it holds.</param>
/// <param name="Inward">For a wing, 1 or -1: the way to the piece that it follows. Otherwise zero.</param>
/// <param name="Aim">
/// The weights of a sum of the quotes' log volatilities. That is the log volatility to meet at the strike, or a wing's
/// log slope less that of the piece that it follows.
/// </param>
internal sealed record Piece(double Strike, int Inward, (int Quote, double Weight)[] Aim);
