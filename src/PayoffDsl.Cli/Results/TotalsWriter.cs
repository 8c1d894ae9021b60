using System.Text.Json;

namespace PayoffDsl.Cli;

/// <summary>Writes a book's sums, for people or for programs.</summary>
internal sealed class TotalsWriter(BookTotals totals)
{
    private const int JsonVersion = 1;

    private readonly List<TotalLine> lines = TotalLine.Of(totals);

    public IEnumerable<TotalLine> Greeks => lines.Where(line => line.Kind == TotalLine.Greek);

    public Table Values(Func<Sum, (string, string)> round)
    {
        var table = new Table("llrrrr", "Sum", "", "Trades", "Left out", "Value", "Standard error");
        foreach (TotalLine line in lines.Except(Greeks).OrderBy(line => line.Sum == totals.Whole))
        {
            (string value, string error) = round(line.Sum);
            table.Add(line.Kind, line.Name, Figures.Count(line.Sum.Trades), Missing(line), value, error);
        }

        return table.Trimmed();
    }

    /// <summary>Leaves out the quotes that no trade depends on.</summary>
    public Table Risks(Func<Sum, (string, string)> round, Func<TotalLine, bool> isWanted)
    {
        var table =
            new Table("lllrrrr", "Underlying", "Summed Greek", "Date", "Strike", "Left out", "Value", "Standard error");
        foreach (TotalLine line in
            Greeks.Where(isWanted).Where(line => line.Sum is not { Value: 0, StandardError: 0, LeftOut: 0 }))
        {
            (string value, string error) = round(line.Sum);
            string date = line.Date is { } day ? WrittenDate.Show(day) : "";
            string owner = totals.Market?.Has(line.Name.Split(" x ")[^1]) == true ? "" : line.Underlying ?? "";
            table.Add(owner, line.Name, date, Invariant($"{line.Strike:0.####}"), Missing(line), value, error);
        }

        return table.Trimmed();
    }

    public void Print(Action<string> print, bool withRisks)
    {
        static (string, string) Round(Sum sum) => Figures.Round(sum.Value, sum.StandardError);
        foreach (Table table in
            new[] { Values(Round), Risks(Round, _ => withRisks) }.Where(table => table.Rows.Count > 0))
        {
            print("");
            table.Lines().ToList().ForEach(print);
        }
    }

    public void Write(ICellWriter cells)
    {
        cells.StartSheet(
            "Totals", ["Kind", "Name", "Underlying", "Date", "Strike", "Value", "StandardError", "Trades", "LeftOut"]);
        lines.ForEach(line => cells.WriteRow(
        [
            line.Kind, line.Name, line.Underlying, line.Date, line.Strike, line.Sum.Value, line.Sum.StandardError,
            (double)line.Sum.Trades, (double)LeftOut(line),
        ]));
    }

    public void WriteJson(Stream stream)
    {
        using (Utf8JsonWriter json = Json.WriterOn(stream))
        {
            json.WriteStartObject();
            json.WriteNumber("version", JsonVersion);
            WriteFigures(json, lines[0]);
            foreach ((string name, string kind) in
                new[] { ("books", "Book"), ("underlyings", "Underlying"), ("greeks", TotalLine.Greek) })
            {
                json.WriteObjects(name, lines.Where(line => line.Kind == kind), line =>
                {
                    json.WriteString("name", line.Name);
                    if (kind == TotalLine.Greek)
                    {
                        json.WriteString("underlying", line.Underlying);
                        json.WriteString("date", line.Date is { } day ? WrittenDate.Show(day) : null);
                        json.WriteFigure("strike", line.Strike ?? double.NaN);
                    }

                    WriteFigures(json, line);
                });
            }

            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    /// <summary>Which Greeks a failed trade would have had is not known, so it counts against each.</summary>
    private long LeftOut(TotalLine line) =>
        line.Sum.LeftOut + (line.Kind == TotalLine.Greek ? totals.Whole.LeftOut : 0);

    private string Missing(TotalLine line) => LeftOut(line) > 0 ? Figures.Count(LeftOut(line)) : "";

    private void WriteFigures(Utf8JsonWriter json, TotalLine line)
    {
        json.WriteFigure("value", line.Sum.Value);
        json.WriteFigure("standardError", line.Sum.StandardError);
        json.WriteNumber("trades", line.Sum.Trades);
        json.WriteNumber("leftOut", LeftOut(line));
    }
}
