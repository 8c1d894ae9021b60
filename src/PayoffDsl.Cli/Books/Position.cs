namespace PayoffDsl.Cli;

/// <summary>What a row holds of its trade, and where the totals put it.</summary>
/// <param name="Quantity">Negative for a sale, and NaN if the row leaves it open.</param>
/// <param name="Underlying">Its assets, joined in one order, or empty.</param>
/// <param name="Book">Its part of the file, or empty.</param>
internal sealed record Position(double Quantity, string Underlying, string Book)
{
    /// <summary>The column and the fault that left the quantity open, if a cell could not be read.</summary>
    public string? Doubt { get; init; }
}

/// <summary>A row, with its trade or the reason that it has none.</summary>
internal sealed record BookEntry(SheetRow Row, Position Position, Trade? Trade, TradeOutcome? Fault);
