using System.Globalization;
using System.Text.RegularExpressions;

namespace PayoffDsl.Cli;

/// <summary>
/// A number as a person or a spreadsheet writes it: 1e-4, 1,234.5, 1 234,5, 10,36%, 25bp, (0.5) or $100.
/// </summary>
internal sealed partial class WrittenNumber
{
    private readonly string text;
    private readonly bool isNegative;
    private readonly int exponent;

    private WrittenNumber(string text, string digits, bool isNegative, int exponent, bool isScaled)
    {
        (this.text, this.isNegative, this.exponent) = (text, isNegative, exponent);
        (WithPoint, WithComma) = (Ungroup(digits, '.'), Ungroup(digits, ','));
        if (isScaled && WithPoint is not null && WithComma is not null && WithPoint != WithComma)
        {
            // Nobody means 2,875% or 1.234E+3 to hold a thousands mark.
            (WithPoint, WithComma) = digits.Contains('.') ? (WithPoint, null) : ((string?)null, WithComma);
        }

        GroupsWithCommas = WithPoint is not null && digits.Contains(',');
        GroupsWithPoints = WithComma is not null && digits.Contains('.');
    }

    /// <summary>The only decimal mark with which this is a number, or null if either will do.</summary>
    public char? DecimalMark => WithComma is null ? '.' : WithPoint is null ? ',' : null;

    /// <summary>Whether this can be read with commas between its thousands.</summary>
    public bool GroupsWithCommas { get; }

    public bool GroupsWithPoints { get; }

    private bool HasUnit { get; init; }

    /// <summary>The plain digits if the decimal mark is a point, or null if it cannot be.</summary>
    private string? WithPoint { get; }

    private string? WithComma { get; }

    /// <summary>Returns null if the text is no number under any convention.</summary>
    public static WrittenNumber? Parse(string text)
    {
        const int Longest = 400;
        Match match = text.Length <= Longest ? Layout().Match(Typography.Plain(text)) : Match.Empty;
        Group sign = match.Groups["sign"], power = match.Groups["power"], unit = match.Groups["unit"];
        if (!match.Success || sign.Captures.Count > 1 || (sign.Value == "(") != match.Groups["close"].Success)
        {
            return null;
        }

        int exponent = (power.Success ? int.Parse(power.ValueSpan, CultureInfo.InvariantCulture) : 0)
            - (!unit.Success ? 0 : unit.Value == "%" ? 2 : 4);
        var number = new WrittenNumber(
            text, match.Groups["digits"].Value, sign.Value is "-" or "(", exponent, power.Success || unit.Value == "%")
        {
            HasUnit = unit.Success,
        };
        return number.WithPoint is null && number.WithComma is null ? null : number;
    }

    /// <summary>Whether the text is the dash that accounts put for zero, with or without a currency.</summary>
    public static bool IsDash(string text) => text.Length is > 0 and < 16 && Dash().IsMatch(text);

    /// <summary>
    /// Reads the commonest cells quickly: bare digits, with a point only where that is the known mark.
    /// </summary>
    public static double? TryPlain(string text, Notation notation) =>
        notation.Unit == Unit.None && text is [.., >= '0' and <= '9'] && double.TryParse(
            text,
            notation.DecimalMark == '.' ? NumberStyles.AllowDecimalPoint : NumberStyles.None,
            CultureInfo.InvariantCulture,
            out double value)
            ? value
            : null;

    public static double ReadDouble(string text, Notation notation)
    {
        double value = TryPlain(text, notation) ?? double.Parse(Spell(text, notation), CultureInfo.InvariantCulture);
        return double.IsFinite(value)
            ? value
            : throw new InputException($"{Failure.Quote(text)} is too large a number.");
    }

    /// <summary>
    /// Returns the number as C# would write it. A percentage moves the exponent, and so rounds only once.
    /// </summary>
    public static string Spell(string text, Notation notation)
    {
        WrittenNumber number = Parse(text) ?? throw new InputException(
            $"{Failure.Quote(text)} is not a number. Write one such as 100, 0.25, 1e-4 or 10.5%.");
        int exponent = number.exponent + (number.HasUnit ? 0 : notation.Unit switch
        {
            Unit.Percent => -2,
            Unit.BasisPoints => -4,
            Unit.Thousands => 3,
            Unit.Millions => 6,
            _ => 0,
        });
        return Invariant($"{(number.isNegative ? "-" : "")}{number.Digits(notation)}e{exponent}");
    }

    private static string? Ungroup(string digits, char decimalMark)
    {
        string[] parts = digits.Split(decimalMark);
        string whole = parts[0], fraction = parts.Length > 1 ? parts[1] : "";
        return parts.Length <= 2 && fraction.All(char.IsAsciiDigit) && whole.Length + fraction.Length > 0
            && (whole.All(char.IsAsciiDigit) || Grouped().IsMatch(whole))
            ? string.Concat(whole.Where(char.IsAsciiDigit)) + (fraction.Length > 0 ? "." + fraction : "")
            : null;
    }

    private string Digits(Notation notation)
    {
        if (DecimalMark is { } mark)
        {
            return notation.IsStated && mark != notation.DecimalMark
                ? throw new InputException(
                    $"{Failure.Quote(text)} has the decimal mark '{mark}', " +
                    $"but --decimal says '{notation.DecimalMark}'.")
                : WithPoint ?? WithComma!;
        }

        if (notation.DecimalMark == ',' && !(notation.DoubtsPoint && GroupsWithPoints))
        {
            return WithComma!;
        }

        return notation.DecimalMark == '.' || WithPoint == WithComma || (notation.AssumesPoint && !GroupsWithCommas)
            ? WithPoint!
            : throw new InputException(
                $"{Failure.Quote(text)} could be {WithPoint} or {WithComma}. {notation.WayOut}");
    }

    [GeneratedRegex(
        """
        ^(?:(?<sign>[-+(])\s*)? (?:\p{Sc}\s*(?:(?<sign>[-+(])\s*)?)?
        (?<digits>[0-9.,](?:[0-9.,'_\u0020\u00A0]*[0-9.,])?) (?:e(?<power>[-+]?[0-9]{1,4}))?
        \s*(?:(?<unit>%|bps?)|\p{Sc})? (?:(?<close>\))|(?<sign>-))?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Layout();

    [GeneratedRegex(@"^\p{Sc}?\s*[-\u2012-\u2015\u2212]{1,2}\s*[%\p{Sc}]?$")]
    private static partial Regex Dash();

    // Groups of three, or India's 12,34,567.
    [GeneratedRegex(@"^(?:[1-9][0-9]{0,2}([.,'_ \u00A0])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})$")]
    private static partial Regex Grouped();
}
