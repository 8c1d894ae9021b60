using PayoffDsl.Markets;

namespace PayoffDsl.Cli;

/// <summary>A book's value and risk, on one page.</summary>
internal sealed class RiskReport(Book book, BookTotals totals)
{
    private const int MostSmiles = 24;
    private const double Percent = 0.01;

    private readonly TotalsWriter tables = new(totals);

    private Products Products => book.Layout.Products;

    private DateOnly? Today => book.Layout.Options.Reading.Today;

    public string ToHtml()
    {
        (string value, string error) = Figures.Money(totals.Whole);
        List<(string, string)> facts = [("Trades", Figures.Count(totals.Whole.Trades))];
        facts.AddRange(totals.Whole.LeftOut > 0 ? [("Left out", Figures.Count(totals.Whole.LeftOut))] : []);
        facts.Add(("With warnings", Figures.Count(totals.WarnedCount)));
        facts.AddRange(Today is { } today ? [("Today", WrittenDate.Show(today))] : []);
        facts.AddRange(Products.Model is { } model ? [("Model", model.Type.Name)] : []);
        string part = totals.Whole.LeftOut > 0 ? "value of the trades that were priced" : "value of the book";
        return Page.Of(
            $"Risk of {Path.GetFileName(book.Header.Sheet.Name)}",
            facts,
            (value, $"{part}, standard error {error}"),
            [.. Omissions(), Values(), Deltas(), .. Smiles(), CashFlows(), OtherRisks(), Warnings()],
            Invariant($"Seed {Products.Job.Options.Seed}. The errors allow for the trades sharing it."));
    }

    private static bool IsOf(TotalLine line, string word) =>
        !line.Name.Contains(" x ", StringComparison.Ordinal) && Names.LastPart(line.Name).Split('[')[0] == word;

    private string[] Omissions() => totals.Omissions is { } omissions
        ? [Page.Section("warnings", "Trades that are left out", omissions,
            Page.List(totals.Failed.Select(row => row.Error ?? $"{book.Locate(row.Row)} has no quantity or side.")))]
        : [];

    private string Values()
    {
        Table table = tables.Values(Figures.Money);
        return Page.Figure(
            "values",
            "Value by underlying",
            "A trade on several assets is listed once, under all their names.",
            Plots.Bars(Plots.Largest(totals.ByUnderlying.Select(each => (each.Key, each.Value.Value))), "Value"),
            Page.Html(table, table.Rows.Count - 1));
    }

    /// <summary>
    /// Shares of different assets are different units, so the plot is in money where the spots are known.
    /// </summary>
    private string Deltas()
    {
        var table = new Table("lrrrr", "Underlying", "Delta, in units", "Standard error", "For 1% up", "Vega, 1 point");
        List<(string, double)> bars = [];
        foreach (TotalLine line in tables.Greeks.Where(line => IsOf(line, "Spot")))
        {
            string name = line.Underlying ?? "(all)";
            double? cash = line.Sum.Value * Percent * totals.Market?.AssetOf(line.Name)?.Spot;
            Measured? vega = VegaMap.Gather(tables.Greeks
                .Where(each => each.Underlying == line.Underlying && IsOf(each, "Volatility")));
            (string delta, string error) = Figures.Money(line.Sum);
            table.Add(
                name,
                delta,
                error,
                cash is { } move ? Figures.Amount(move) : "",
                vega is { } all ? Figures.Amount(all.Value) : "");
            bars.AddRange(cash is { } size ? [(name, size)] : []);
        }

        const string Title = "Delta by underlying";
        return bars.Count > 0
            ? Page.Figure(
                "deltas",
                Title,
                "What the book gains if one asset rises by 1%, to first order.",
                Plots.Bars(Plots.Largest(bars), "Change in value"),
                Page.Html(table))
            : Page.Section(
                "deltas",
                Title,
                table.Rows.Count > 0 ? "In units of each asset." : "Deltas add up only under an Underlying column.",
                Page.Html(table));
    }

    private IEnumerable<string> Smiles()
    {
        var surfaces = tables.Greeks.Where(line => IsOf(line, "Volatility") && line.Strike is not null)
            .GroupBy(line => line.Underlying!)
            .OrderByDescending(asset => asset.Sum(line => Math.Abs(line.Sum.Value))).ToList();
        foreach ((int place, IGrouping<string, TotalLine> vegas) in surfaces.Take(MostSmiles).Index())
        {
            const string Caption = "The gain for one point on each quote. Grey figures are within two errors of zero.";
            yield return Page.Section(
                Invariant($"vega-{place}"),
                $"Vega of {vegas.Key}, by expiry and strike",
                Caption,
                VegaMap.Html([.. vegas]));

            Market market = Products.Markets!.For(vegas.Key);
            (IReadOnlyList<Quote> quotes, IReadOnlyList<double> fitted) =
                (market.Assets[0].Volatility.Quotes, market.Fit().Volatilities[vegas.Key]);
            double[] misses =
                [.. quotes.Zip(fitted, (quote, model) => Math.Abs(model - quote.Volatility) / VegaMap.Point)];
            yield return Page.Figure(
                Invariant($"smile-{place}"),
                $"Fit of {vegas.Key}",
                Invariant($"Points are quotes, and lines join the model's values. It misses its {quotes.Count} ") +
                Invariant($"quotes by {misses.Average():F3} points on average, and at most {misses.Max():F3}."),
                RiskPlots.Smile(quotes, fitted));
        }

        if (surfaces.Count > MostSmiles)
        {
            yield return Page.Section(
                "more",
                "Other surfaces",
                $"{surfaces.Count - MostSmiles} with less vega are not drawn. --totals lists every quote.");
        }
    }

    private string CashFlows()
    {
        var table = new Table("lrrr", Today is null ? "Days" : "Date", "Trades", "Present value", "Standard error");
        foreach ((int day, Sum flow) in totals.CashFlows)
        {
            (string value, string error) = Figures.Money(flow);
            string date = Today is { } today ? WrittenDate.Show(today.AddDays(day)) : Figures.Count(day);
            table.Add(date, Figures.Count(flow.Trades), value, error);
        }

        string undated = totals.Undated.Trades == 0 ? ""
            : $"<p>Not here: {Figures.Count(totals.Undated.Trades, "trade")} with no dates, worth " +
                $"{Figures.Money(totals.Undated).Value}.</p>";
        return Page.Figure(
            "flows",
            "Expected cash flows",
            "Discounted to today, so that they add up to the value, within their errors.",
            RiskPlots.CashFlows([.. totals.CashFlows.Select(flow => (flow.Key, flow.Value.Value))], Today),
            undated + Page.Html(table));
    }

    private string OtherRisks() => Page.Section(
        "risks",
        "Other Greeks",
        "Each is for one unit of its own number: 1 is 100% of a rate or a correlation, and theta is for a day.",
        Page.Html(tables.Risks(Figures.Money, line =>
            !IsOf(line, "Spot") && !(IsOf(line, "Volatility") && line.Strike is not null))));

    private string Warnings()
    {
        var table = new Table("rlrl", "Line", "ID", "Value", "Warning");
        foreach (PricedRow priced in totals.Warned)
        {
            table.Add(
                Invariant($"{priced.Row.Line}"),
                book.Layout.Cell(priced.Row, Role.ID),
                Figures.Amount(priced.Value!.Value.Value),
                string.Join(" ", Remark.Warnings(priced.Result!.Remarks.Where(remark => !remark.IsOfMarket))));
        }

        string caption = totals.WarnedCount == 0 ? "No trade has one."
            : totals.WarnedCount > table.Rows.Count
                ? $"These are the first of {Figures.Count(totals.WarnedCount)}. --out lists them all."
            : "They are in the totals. Read these before you use the figures.";
        string market =
            totals.MarketWarnings.Count == 0 ? "" : "<p>The market has its own:</p>" + Page.List(totals.MarketWarnings);
        return Page.Section(
            "flagged", "Trades with warnings", caption, (table.Rows.Count > 0 ? Page.Html(table) : "") + market);
    }
}
