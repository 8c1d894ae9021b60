using System.Globalization;

namespace PayoffDsl.Pricing.Engine;

/// <summary>Writes an estimate for people.</summary>
internal static class ErrorBar
{
    private const int MostDecimals = 15;

    /// <summary>Rounds a value and its error to the error's second digit.</summary>
    public static string Format(double value, double error)
    {
        double decimals = 1 - Math.Floor(Math.Log10(error));
        if (!(Math.Abs(decimals) <= MostDecimals))
        {
            return string.Create(CultureInfo.InvariantCulture, $"{value} ± {error:G2}");
        }

        string format = string.Create(CultureInfo.InvariantCulture, $"F{Math.Max(0, decimals)}");
        string Round(double number) => number.ToString(format, CultureInfo.InvariantCulture);
        return $"{Round(value)} ± {Round(error)}";
    }
}
