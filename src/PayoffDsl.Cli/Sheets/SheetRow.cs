namespace PayoffDsl.Cli;

/// <summary>What a workbook says that a cell holds. All of a CSV file is text.</summary>
internal enum CellKind : byte
{
    Text,
    Number,
    Date,
}

/// <summary>The trimmed cells of one row, and the line of the file on which it starts.</summary>
internal sealed record SheetRow(int Line, string[] Cells)
{
    /// <summary>Whether a quote opens a cell and never closes, so that the cell has swallowed later lines.</summary>
    public bool HasRunawayQuote { get; init; }

    public CellKind[] Kinds { get; init; } = [];

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public CellKind KindOf(int column) => column < Kinds.Length ? Kinds[column] : CellKind.Text;
}
