using MathNet.Numerics.LinearAlgebra;
using static PayoffDsl.Cli.Page;

namespace PayoffDsl.Cli;

/// <summary>Every method on one payoff, on one page.</summary>
internal sealed class Report(Product product, Comparison comparison)
{
    // A dense copy of anything larger would take longer than the pricing.
    private const int LargestDrawnMatrix = 2048;
    private const int LongestValue = 80;

    public string ToHtml()
    {
        MethodResult best = comparison.Best;
        (string price, string error) = Figures.Round(best.Estimate.Price, best.Estimate.StandardError);
        return Page.Of(
            product.Name,
            ParameterRow.Of(product).Select(row => (row.Name, Shorten(row.Value ?? ""))),
            (price, $"standard error {error}, by {best.Name}"),
            Sections(),
            Invariant($"Dimension {comparison.Payoff.Dimension}, seed {comparison.Seed}."));
    }

    private static string Shorten(string text) => text.Length > LongestValue ? text[..LongestValue] + "..." : text;

    private IEnumerable<string> Sections()
    {
        if (comparison.Warnings.Count > 0)
        {
            string items = List(comparison.Warnings);
            yield return Section("warnings", "Warnings", "Read these before you use the figures.", items);
        }

        int best = comparison.Results.IndexOf(comparison.Best);
        yield return Section("methods", "Methods", comparison.Legend, Html(comparison.ToTable(), best));
        yield return Winner.Explain(comparison);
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
            "The largest changes in the price when one parameter rises by 1% of itself.",
            Plots.Greeks(comparison.Payoff, comparison.Greeks));
        if (comparison.Greeks is { Count: > 0 } greeks)
        {
            const string Caption = "For one unit of each parameter, from one backward sweep for each path.";
            var table = Table.OfGreeks(greeks
                .Select(each => new NamedGreek(each.Key, new(each.Value.Value, each.Value.StandardError))));
            yield return Section("greek-table", "Greeks and their errors", Caption, Html(table));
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
