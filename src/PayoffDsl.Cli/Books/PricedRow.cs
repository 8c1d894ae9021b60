namespace PayoffDsl.Cli;

/// <summary>A row of a book, with its price or the reason that it has none.</summary>
internal sealed record PricedRow(BookRow Row, Valuation? Valuation, string? Error);
