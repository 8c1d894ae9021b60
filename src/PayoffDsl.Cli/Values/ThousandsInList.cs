using System.Globalization;
using System.Text.RegularExpressions;

namespace PayoffDsl.Cli;

/// <summary>
/// Tells 4,512.50 from the list 100,105.5. The items of a list are seldom ten times each other, and the two halves of a
/// number seldom less.
/// </summary>
internal static partial class ThousandsInList
{
    private const double Lopsided = 10, Unequal = 2;

    /// <summary>
    /// Returns the items, or the one number that they are the parts of, and refuses what may be either.
    /// </summary>
    /// <param name="text">The list without its brackets.</param>
    /// <param name="items">Its parts, as cut at bare commas or at spaces.</param>
    /// <param name="isBracketed">Whether it had brackets.</param>
    public static string[] Rejoin(string text, string[] items, bool isBracketed)
    {
        bool atCommas = !text.Contains(' ');
        double[] ratios = [.. items.Zip(items.Skip(1), Ratio)];
        bool HasFraction(int pair) => items[pair + 1].AsSpan().ContainsAny('.', ',');
        if (atCommas && ratios is [> Lopsided, ..] && WrittenNumber.Parse(text)?.DecimalMark == '.'
            && text.Contains('.'))
        {
            return [text];
        }

        bool isAllPairs = items.Length % 2 == 0 && items.Length > 0 && !isBracketed
            && ratios.Where((_, pair) => pair % 2 == 0).All(ratio => ratio > Lopsided);
        bool IsCut(int pair) => HasFraction(pair) && ratios[pair] > (atCommas && !isBracketed ? Unequal : Lopsided);
        return isAllPairs || Enumerable.Range(0, ratios.Length).Any(IsCut)
            ? throw new InputException(
                $"The list {Failure.Quote(text)} may hold numbers with thousands marks. Leave such marks out, or put " +
                "semicolons between the items.")
            : items;
    }

    /// <summary>Returns 0 unless the two could be the halves of one number.</summary>
    private static double Ratio(string head, string tail) =>
        Head().Match(head) is { Success: true } first && Tail().IsMatch(tail)
            ? double.Parse(tail[..3], CultureInfo.InvariantCulture)
                / double.Parse(first.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : 0;

    [GeneratedRegex(@"^[-+]?\p{Sc}?([1-9][0-9]{0,2})$")]
    private static partial Regex Head();

    [GeneratedRegex("^[0-9]{3}(?:[.,][0-9]+)?$")]
    private static partial Regex Tail();
}
