using System.Net;
using OxyPlot;

namespace PayoffDsl.Cli;

/// <summary>
/// The parts of an HTML page that needs no script and no other file. They escape all the text they take.
/// </summary>
internal static class Page
{
    /// <param name="title">The heading.</param>
    /// <param name="facts">Short pairs to put under it.</param>
    /// <param name="figure">The main result, and a line about it.</param>
    /// <param name="sections">The markup of the body.</param>
    /// <param name="footer">A last line.</param>
    public static string Of(
        string title,
        IEnumerable<(string Name, string Value)> facts,
        (string Value, string Caption) figure,
        IEnumerable<string> sections,
        string footer)
    {
        using var style = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        string items = string.Concat(facts.Select(fact => $"<li>{Escape(fact.Name)} <b>{Escape(fact.Value)}</b></li>"));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
                content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <title>{Escape(title)}: report</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <header>
            <div><h1>{Escape(title)}</h1><ul class="parameters">{items}</ul></div>
            <div class="price">
            <strong>{Escape(figure.Value)}</strong><span>{Escape(figure.Caption)}</span>
            </div>
            </header>
            <main>
            {string.Concat(sections)}</main>
            <footer>
            {Escape(footer)}
            Written by payoff {Escape(CommandLine.Version)}.
            </footer>
            </body>
            </html>

            """;
    }

    public static string Escape(string text) => WebUtility.HtmlEncode(Terminal.Lines(text));

    public static string Section(string name, string title, string caption, string content = "") => $"""
        <section id="{name}"><h2 id="{name}-title">{Escape(title)}</h2><p>{Escape(caption)}</p>{content}</section>

        """;

    public static string Figure(string name, string title, string caption, PlotModel? plot, string more = "") =>
        plot is null
            ? Section(name, title, "There is nothing to plot.", more)
            : Section(name, title, caption, Plot.ToSvg(plot, name) + more);

    public static string List(IEnumerable<string> items) =>
        $"<ul>{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>";

    public static string Html(Table table, int highlighted = -1)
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
}
