using System.Net;
using MathNet.Numerics.LinearAlgebra;
using OxyPlot;

namespace PayoffDsl.Cli;

/// <summary>One HTML page that needs no script and no other file.</summary>
internal sealed class Report(Product product, Comparison comparison)
{
    // A dense copy of anything larger would take longer than the pricing.
    private const int LargestDrawnMatrix = 2048;
    private const int LongestValue = 80;

    public string ToHtml()
    {
        MethodResult best = comparison.Best;
        (string price, string error) = Figures.Round(best.Estimate.Price, best.Estimate.StandardError);
        using var style = new StreamReader(typeof(Report).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
                content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <title>{Escape(product.Name)}: pricing report</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <header>
            <div><h1>{Escape(product.Name)}</h1><ul class="parameters">{Parameters()}</ul></div>
            <div class="price">
            <strong>{Escape(price)}</strong><span>standard error {Escape(error)}, by {best.Name}</span>
            </div>
            </header>
            <main>
            {string.Concat(Sections())}</main>
            <footer>
            {Invariant($"Dimension {comparison.Payoff.Dimension}, seed {comparison.Seed}.")}
            Written by payoff {Escape(CommandLine.Version)}.
            </footer>
            </body>
            </html>

            """;
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Section(string name, string title, string caption, string content) => $"""
        <section id="{name}"><h2 id="{name}-title">{Escape(title)}</h2><p>{Escape(caption)}</p>{content}</section>

        """;

    private static string Figure(string name, string title, string caption, PlotModel? plot) => plot is null
        ? Section(name, title, "There is nothing to plot for this payoff.", "")
        : Section(name, title, caption, Plot.ToSvg(plot, name));

    private static string Html(Table table, int highlighted = -1)
    {
        string Cells(string tag, IEnumerable<string> cells) => string.Concat(cells.Select((cell, column) =>
            $"<{tag}{(table.IsRightAligned(column) ? " class=\"number\"" : "")}>{Escape(cell)}</{tag}>"));
        IEnumerable<string> rows = table.Rows.Select(
            (row, i) => $"<tr{(i == highlighted ? " class=\"best\"" : "")}>{Cells("td", row)}</tr>\n");
        return $"""
            <div class="scroll"><table><thead><tr>{Cells("th", table.Header)}</tr></thead><tbody>
            {string.Concat(rows)}</tbody></table></div>
            """;
    }

    private static string Shorten(string text) => text.Length > LongestValue ? text[..LongestValue] + "..." : text;

    private string Parameters() => string.Concat(ParameterRow.Of(product)
        .Select(row => $"<li>{Escape(row.Name)} <b>{Escape(Shorten(row.Value ?? ""))}</b></li>"));

    private IEnumerable<string> Sections()
    {
        if (comparison.Warnings.Count > 0)
        {
            string items = string.Concat(comparison.Warnings.Select(warning => $"<li>{Escape(warning)}</li>"));
            yield return Section("warnings", "Warnings", "Read these before you use the figures.", $"<ul>{items}</ul>");
        }

        int best = comparison.Results.IndexOf(comparison.Best);
        yield return Section("methods", "Methods", comparison.Legend, Html(comparison.ToTable(), best));
        yield return Figure(
            "errors",
            "Error against time",
            "Each point is a whole run, with any pilot. Lower and further left is better.",
            Plots.ErrorAgainstTime(comparison.Results));
        yield return Figure(
            "trace",
            "Annealing trace",
            "The search's rough measure of its leader. A pair beats two independent draws below 0.5.",
            Plots.Trace(comparison.Search));
        yield return MatrixFigures();
        yield return Figure(
            "greeks",
            "Greeks",
            "The largest derivatives, per unit of each parameter.",
            Plots.Greeks(comparison.Greeks));
        if (comparison.Greeks is { Count: > 0 } greeks)
        {
            const string Caption = "Pathwise, from one backward sweep for each path.";
            yield return Section("greek-table", "Greeks and their errors", Caption, Html(Table.OfGreeks(greeks)));
        }
    }

    private string MatrixFigures()
    {
        const string Title = "The matrix A*";
        if (comparison.Matrix is not { Dimension: > 0 and <= LargestDrawnMatrix } found)
        {
            string caption = $"It is drawn for dimensions 1 to {Figures.Count(LargestDrawnMatrix)}.";
            return Section("matrix", Title, caption, "");
        }

        const string Entries = "Each draw z is paired with A*z. Plain antithetics would be a blue diagonal.";
        const string Pairs = "The closer to a falling line, the more of the noise a pair cancels.";
        Matrix<double> matrix = found.Matrix;
        return Figure("matrix", Title, Entries, Plots.HeatMap(matrix))
            + Figure("pairs", "f(z) against f(Az)", Pairs, Plots.Pairs(comparison.Payoff, matrix, comparison.Seed));
    }
}
