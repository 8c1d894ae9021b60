using System.Text.RegularExpressions;

namespace PayoffDsl.Cli;

/// <summary>A column of a sheet, whose title may end in a unit: "Vol (%)", "rate_bp" or "Expiry in days".</summary>
internal sealed partial record Column
{
    private static readonly (Unit Unit, string Words)[] Units =
    [
        (Unit.Percent, "% pct percent percentage %pa %ofspot volpoints"),
        (Unit.BasisPoints, "bp bps basispoints"),
        (Unit.Thousands, "000 000s thousands"),
        (Unit.Millions, "mm mn mio millions"),
        (Unit.Days, "d day days calendardays"),
        (Unit.Weeks, "weeks"),
        (Unit.Months, "months"),
        (Unit.None, "y yr yrs year years pa annual annualized annualised decimal date dates ccy pts s k t r q \u03C3 "
            + "$ \u20AC \u00A3 \u00A5 usd eur gbp jpy chf cad aud hkd cny inr sek nok dkk sgd krw brl zar nzd "
            + "units shares contracts lots cp b/s c/p buy/sell call/put yyyymmdd"),
    ];

    private static readonly Dictionary<string, Unit> UnitsByWord = Units
        .SelectMany(each => each.Words.Split(' '), (each, word) => (word, each.Unit)).ToDictionary();

    public Column(int index, string title)
    {
        (Index, Title, Name) = (index, title, Typography.Plain(title));
        for (Match match; (match = Ending().Match(Name)).Success;)
        {
            string word = Names.Key(match.Groups["unit"].Value.Replace("'", "", StringComparison.Ordinal));
            word = word.StartsWith("in", StringComparison.Ordinal) && word != "inr" ? word[2..] : word;

            // Outside brackets, a short word or "date" is part of the name.
            bool isOfName = match.Groups["bare"].Success && word is [>= 'a' and <= 'z'] or "date" or "dates";
            if (isOfName || !UnitsByWord.TryGetValue(word, out Unit unit))
            {
                break;
            }

            (Name, Unit) = (Name[..match.Index], Unit == Unit.None ? unit : Unit);
        }

        Unit = Names.Letters(Name) is "days" or "dte" or "daystoexpiry" or "daystomaturity" or "daystoexpiration"
            ? Unit.Days
            : Unit;
    }

    /// <summary>Its place, from 0.</summary>
    public int Index { get; }

    public string Title { get; }

    /// <summary>What flags and the output call it, even if it has no title.</summary>
    public string Label => Title.Length > 0 ? Title : Invariant($"Column {Index + 1}");

    /// <summary>The title without its unit.</summary>
    public string Name { get; }

    public Unit Unit { get; init; }

    public bool IsId => Names.Key(Title) == "id";

    public override string ToString() =>
        Invariant($"column {Index + 1}") + (Title.Length > 0 ? $" ({Terminal.OneLine(Title)})" : "");

    [GeneratedRegex(
        """
        (?<=\w|\)|\]) (?: [\s_,]* [(\[] (?<unit>[^()\[\]]{1,20}) [)\]]
          | (?<bare>) (?: [\s_,]+ (?i:in[\s_]+)? (?<unit>[\p{L}.]+) | [\s_,]* (?i:in\s*)? (?<unit>%|\p{Sc})
            | (?<=\p{Ll}) (?<unit>Pct|Percent|Bps?|Days|Months|Years) ) )$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Ending();
}
