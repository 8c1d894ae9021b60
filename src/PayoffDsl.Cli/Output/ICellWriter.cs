namespace PayoffDsl.Cli;

/// <summary>
/// Writes tables for a spreadsheet, a row at a time. A cell is a string, a double, a DateOnly or null.
/// </summary>
internal interface ICellWriter : IDisposable
{
    void StartSheet(string name, IReadOnlyList<string> titles);

    void WriteRow(IReadOnlyList<object?> cells);

    void Finish();
}
