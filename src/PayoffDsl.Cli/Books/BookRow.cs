namespace PayoffDsl.Cli;

/// <summary>The trimmed cells of one row, and the line of the file on which it starts.</summary>
internal sealed record BookRow(int Line, string[] Cells)
{
    /// <summary>Whether a quote opens a cell and never closes, so that the cell has swallowed later lines.</summary>
    public bool HasRunawayQuote { get; init; }

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}
