using System.Text.RegularExpressions;

namespace PayoffDsl.Cli;

/// <summary>The first different texts of a column, which tell what it holds when its title does not.</summary>
internal sealed partial class ColumnWords
{
    private const int MostWords = 200, LongestWord = 100;

    private readonly HashSet<string> words = [];

    public IReadOnlyCollection<string> All => words;

    /// <summary>A cell that describes a put, as "SPX Dec 4500 Put" and an exchange's symbol do, or null.</summary>
    public string? APut { get; private set; }

    /// <summary>Whether its 1 is the opposite of -1. Beside a 0 or a 2 it could be either choice.</summary>
    public bool HasSigns => words.Contains("-1");

    public static ColumnWords[] Of(HeaderRow header, CancellationToken cancellation)
    {
        ColumnWords[] columns = [.. header.Columns.Select(_ => new ColumnWords())];
        foreach (SheetRow row in header.Below())
        {
            cancellation.ThrowIfCancellationRequested();
            if (!header.IsNote(row) && !HeaderRow.IsTotalLabel(Array.Find(row.Cells, cell => cell.Length > 0)!))
            {
                for (int column = 0; column < columns.Length; column++)
                {
                    columns[column].Add(row[column]);
                }
            }
        }

        return columns;
    }

    public bool Any(Func<string, bool> fits) => words.Any(fits);

    /// <summary>Whether at least half fit, so that a few bad cells do not hide what the column is.</summary>
    public bool Mostly(Func<string, bool> fits) => words.Count > 0 && 2 * words.Count(fits) >= words.Count;

    [GeneratedRegex(@"(?<![A-Za-z])(?i:puts?)(?![A-Za-z])|[0-9]{6}P[0-9]{8}")]
    private static partial Regex Put();

    private void Add(string cell)
    {
        if (cell.Length > 0 && words.Count < MostWords && !WrittenNumber.IsDash(cell))
        {
            words.Add(cell.Length > LongestWord ? cell[..LongestWord] : cell);
        }

        APut ??= Put().IsMatch(cell) ? cell : null;
    }
}
