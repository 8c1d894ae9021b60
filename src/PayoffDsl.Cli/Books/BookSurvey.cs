using System.Text;

namespace PayoffDsl.Cli;

/// <summary>
/// What one pass over a whole book learns before any pricing. A cell is read in the light of all the others, so that
/// its meaning does not depend on its place.
/// </summary>
internal sealed class BookSurvey
{
    private readonly BookHeader header;
    private readonly DecimalEvidence[] evidence;
    private readonly DecimalEvidence overall = new();

    public BookSurvey(BookFile file, BookHeader header, Product product, IEnumerable<BookRow> rows)
    {
        this.header = header;
        evidence = [.. header.Columns.Select(_ => new DecimalEvidence())];
        Widths = [.. header.Columns.Select(column => column.Title.Length)];
        int?[] depths = [.. header.Columns.Select(column => NumberDepth(product, column))];
        var firstEmpty = new Dictionary<BookColumn, int>();
        string? guess = null;
        foreach (BookRow row in rows)
        {
            Trades++;
            foreach (BookColumn column in header.Columns)
            {
                string cell = row[column.Index];
                Widths[column.Index] = Math.Max(Widths[column.Index], cell.Length);
                if (column.Parameter is null)
                {
                    IsAscii &= Ascii.IsValid(cell) && Ascii.IsValid(column.Title);
                    guess ??= file.IsGuessed(cell)
                        ? $"{file.Locate(row.Line)}, {column} was read as {Failure.Quote(cell)}"
                        : null;
                }
                else if (cell.Length == 0 && row.Cells.Length > column.Index)
                {
                    firstEmpty.TryAdd(column, row.Line);
                }
                else if (depths[column.Index] is { } depth)
                {
                    evidence[column.Index].Observe(cell, depth);
                }
            }
        }

        Array.ForEach(evidence, overall.Add);
        if (guess is not null)
        {
            Terminal.Warn(
                $"{guess}: the file is not UTF-8, so Windows-1252 was assumed. If that is wrong, pass --encoding.");
        }

        foreach ((BookColumn column, int line) in firstEmpty.Where(empty => TakesDefault(product, empty.Key)))
        {
            Terminal.Warn($"{file.Locate(line)}, {column} is empty. The empty cells of this column take its default.");
        }
    }

    public long Trades { get; }

    /// <summary>The length of the longest text in each column.</summary>
    public int[] Widths { get; }

    /// <summary>Whether all the text that goes to the output is ASCII.</summary>
    public bool IsAscii { get; } = true;

    // Most spreadsheets that write decimal commas put something else between the cells.
    private bool LooksPlain => header.Delimiter == ',' || header.Columns.Count == 1;

    public NumberConvention ConventionOf(BookColumn column, char? statedMark) => new()
    {
        DecimalMark = statedMark ?? evidence[column.Index].Mark ?? overall.Mark,
        IsStated = statedMark is not null,
        AssumesPoint = LooksPlain && !overall.ShowsComma,
        DoubtsPoint = LooksPlain && statedMark is null && !overall.GroupsWithPoints,
        GroupsWithCommas = overall.GroupsWithCommas,
    };

    private static bool TakesDefault(Product product, BookColumn column) =>
        !product.Settings.ContainsKey(column.Parameter!)
        && product.Parameters[column.Parameter!].Any(parameter => !parameter.IsRequired);

    private static int? NumberDepth(Product product, BookColumn column) => column.Parameter is null
        ? null
        : product.Parameters[column.Parameter]
            .Where(parameter => parameter.IsNumeric)
            .Max(parameter => (int?)ListType.Depth(parameter.Type));
}
