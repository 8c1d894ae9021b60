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
}
