namespace PayoffDsl.Cli;

/// <summary>A row of a book, with its result or the reason that it has none.</summary>
internal sealed record PricedRow(SheetRow Row, Position Position, TradeResult? Result, string? Error)
{
    /// <summary>The price times the signed quantity.</summary>
    public Measured? Value => Result?.Price is { } price && !double.IsNaN(Position.Quantity)
        ? new((price.Value * Position.Quantity) + 0.0, price.StandardError * Math.Abs(Position.Quantity))
        : null;
}
