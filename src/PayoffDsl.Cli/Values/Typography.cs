using System.Text;

namespace PayoffDsl.Cli;

internal static class Typography
{
    private const int FullWidthOffset = '\uFF01' - '!';

    /// <summary>
    /// Trims text, and respells full-width forms, dashes and invisible marks as a keyboard would type them.
    /// </summary>
    /// <remarks>Unicode's compatibility forms go too far: they would make 102 of ten squared.</remarks>
    public static string Plain(string text) => (Ascii.IsValid(text) ? text : string.Concat(text
        .Where(letter => letter is not ('\uFEFF' or '\u200B' or '\u200E' or '\u200F'))
        .Select(letter => letter switch
        {
            >= '\uFF01' and <= '\uFF5E' => (char)(letter - FullWidthOffset),
            '\u2212' or '\u2013' => '-',
            '\u2019' => '\'',
            '\u202F' or '\u2009' => '\u00A0',
            '\u3000' => ' ',
            _ => letter,
        }))).Trim('\0').Trim();
}
