using System.Collections;
using System.Globalization;

namespace PayoffDsl.Cli;

internal static class ValueWriter
{
    private const int ItemsShown = 12;

    /// <summary>Writes a parameter's value for people.</summary>
    public static string Write(object? value) => value switch
    {
        null => "none",
        bool truth => truth ? "true" : "false",
        string text => text,
        Array { Rank: 2 } matrix => Write(matrix.Cast<object>().Chunk(Math.Max(1, matrix.GetLength(1)))),

        // A default ImmutableArray throws when it is enumerated.
        ValueType when value.GetType().GetProperty("IsDefault")?.GetValue(value) is true => "none",
        IEnumerable list => $"[{string.Join(", ", FirstItems(list))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static IEnumerable<string> FirstItems(IEnumerable list) =>
        list.Cast<object>().Take(ItemsShown + 1).Select((item, i) => i < ItemsShown ? Write(item) : "...");
}
