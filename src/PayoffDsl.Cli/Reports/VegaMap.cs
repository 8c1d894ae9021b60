namespace PayoffDsl.Cli;

/// <summary>An asset's summed vegas, as a table of expiries by strikes that is shaded by their sizes.</summary>
internal static class VegaMap
{
    public const double Point = 0.01;

    private const int MostStrikes = 12;
    private const double DeepestShade = 0.6, Significant = 2;

    public static string Html(IReadOnlyList<TotalLine> vegas)
    {
        // Quotes need not form a grid, so many strikes are gathered into bands.
        double[] strikes = [.. vegas.Select(line => line.Strike!.Value).Distinct().Order()];
        double[][] bands = [.. strikes.Chunk((strikes.Length + MostStrikes - 1) / MostStrikes)];
        Measured?[] Cells(IEnumerable<TotalLine> expiry) =>
            Array.ConvertAll(bands, band => Gather(expiry.Where(line => band.Contains(line.Strike!.Value))));
        var rows = vegas.GroupBy(line => line.Date!.Value).OrderBy(expiry => expiry.Key)
            .Select(expiry => (Date: expiry.Key, Cells: Cells(expiry)))
            .ToList();
        double largest = rows.SelectMany(row => row.Cells).Max(cell => Math.Abs(cell?.Value ?? 0));
        string Shade(Measured? cell)
        {
            if (cell is not (double value, double error, _))
            {
                return "<td></td>";
            }

            double depth = largest > 0 ? DeepestShade * Math.Abs(value) / largest : 0;
            string noise = Math.Abs(value) <= Significant * error ? " noise" : "";
            return Invariant($"<td class=\"number{noise}\" title=\"standard error {error:G2}\" ") +
                Invariant($"style=\"background:rgba({(value < 0 ? "213,94,0" : "0,114,178")},{depth:F2})\">") +
                $"{Figures.Amount(value, largest)}</td>";
        }

        string Band(double[] band) =>
            band is [var only] ? Invariant($"{only:0.####}") : Invariant($"{band[0]:G5} to {band[^1]:G5}");
        string titles = string.Concat(bands.Select(band => $"<th class=\"number\">{Band(band)}</th>"));
        IEnumerable<string> body = rows.Select(
            row => $"<tr><th>{WrittenDate.Show(row.Date)}</th>{string.Concat(row.Cells.Select(Shade))}</tr>\n");
        return $"""
            <div class="scroll"><table class="map"><thead><tr><th>Expiry</th>{titles}</tr></thead><tbody>
            {string.Concat(body)}</tbody></table></div>
            """;
    }

    /// <summary>Returns the vega of some quotes for one point of volatility, or null if there are none.</summary>
    public static Measured? Gather(IEnumerable<TotalLine> lines) => lines.Any()
        ? new(Point * lines.Sum(line => line.Sum.Value), Point * lines.Sum(line => line.Sum.StandardError))
        : null;
}
