namespace PayoffDsl.Cli;

/// <summary>The table named Market: the format's version and the date, down the side or along the top.</summary>
internal static class MarketHeading
{
    public const int Version = 1;

    /// <summary>Checks the version, and returns the date's cell and its place, if there is one.</summary>
    public static (string Text, string Place)? Read(Sheet? sheet, string market)
    {
        int Score(string cell) => MarketWord.Version.Matches(cell) || MarketWord.Today.Matches(cell) ? 1 : 0;
        char delimiter = sheet is null ? ',' : HeaderRow.Find(sheet, Score)?.Delimiter ?? ',';
        List<SheetRow> rows = [.. sheet?.Rows(delimiter).Take(InputLimits.HeaderRows) ?? []];
        (string Text, string Place)? ValueOf(MarketWord word)
        {
            var labels = rows.Index().SelectMany(row => row.Item.Cells.Index(), (row, cell) => (row, cell))
                .Where(each => word.Matches(each.cell.Item)).OrderBy(each => word.Rank(each.cell.Item));
            foreach (((int place, SheetRow row), (int column, _)) in labels)
            {
                if (row.Cells.Skip(column).Concat(row.Cells).FirstOrDefault(cell => cell.Any(char.IsDigit)) is { } next)
                {
                    return (next, sheet!.Locate(row.Line));
                }

                if (rows.Skip(place + 1).FirstOrDefault(each => each[column].Any(char.IsDigit)) is { } below)
                {
                    return (below[column], sheet!.Locate(below.Line));
                }
            }

            return null;
        }

        if (ValueOf(MarketWord.Version) is not var (version, where))
        {
            Terminal.Warn(
                Invariant($"{market} gives no Format version in a table named Market, so it is read as {Version}."));
        }
        else if (WrittenNumber.Parse(version) is null
            || WrittenNumber.ReadDouble(version, new() { DecimalMark = version.Contains(',') ? ',' : '.' }) != Version)
        {
            throw new InputException(
                $"{where}: the format's version is {Failure.Quote(version)}, and this payoff reads " +
                Invariant($"{Version}. Update payoff."));
        }

        return ValueOf(MarketWord.Today);
    }
}
