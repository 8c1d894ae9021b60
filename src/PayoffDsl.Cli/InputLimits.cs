namespace PayoffDsl.Cli;

/// <summary>The limits that docs/cli.md states.</summary>
internal static class InputLimits
{
    public const int SourceBytes = 1 << 20;
    public const long BookBytes = 1L << 30;
    public const int LineCharacters = 1 << 20;
    public const int Columns = 16_384;
    public const int HeaderRows = 100;
    public const int ListItems = 100_000;
    public const int MatrixItems = 512 * 512;
    public const int WorkbookTextBytes = 128 << 20;
    public const int MarketBytes = 64 << 20;
    public const int MarketCells = 4_000_000;

    public static string Summary => Invariant($"Limits: {SourceBytes >> 20} MiB of C#, {BookBytes >> 30} GiB a book, ")
        + Invariant($"{LineCharacters:N0} characters a row, {ListItems:N0} items a list.");
}
