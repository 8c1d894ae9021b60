using System.Globalization;

namespace PayoffDsl.Studies;

/// <summary>Prints a table a row at a time, so that a long study shows its results as they come.</summary>
internal static class MarkdownTable
{
    public static void Header(params string[] columns)
    {
        Row(columns);
        Console.WriteLine($"|{string.Concat(columns.Select(_ => "---|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Rounded(double value) => Rounded(value, digits: 3);

    public static string Rounded(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("#,0.########", CultureInfo.InvariantCulture);
}
