using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;

namespace PayoffDsl.Generator.Common;

/// <summary>Writes values as C# literals, the same way in every culture.</summary>
internal static class Literals
{
    public static string Number(int number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>Returns a string literal that holds the text, whatever is in it.</summary>
    public static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Number(double number)
    {
        if (double.IsNaN(number) || double.IsInfinity(number))
        {
            return double.IsNaN(number) ? "double.NaN"
                : number > 0 ? "double.PositiveInfinity"
                : "double.NegativeInfinity";
        }

        if (number == 0)
        {
            return 1 / number < 0 ? "-0.0" : "0.0";
        }

        // On .NET Framework, which hosts the compiler in Visual Studio, "R" does not always give the number back.
        string text = number.ToString("R", CultureInfo.InvariantCulture);
        bool parses = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed);
        if (!parses || parsed != number)
        {
            text = number.ToString("G17", CultureInfo.InvariantCulture);
        }

        return text.IndexOfAny(['.', 'E']) < 0 ? text + ".0" : text;
    }
}
