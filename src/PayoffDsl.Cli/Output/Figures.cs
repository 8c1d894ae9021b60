namespace PayoffDsl.Cli;

/// <summary>Numbers for people.</summary>
internal static class Figures
{
    public static string Price(Estimate estimate)
    {
        (string price, string error) = Round(estimate.Price, estimate.StandardError);
        return $"{price} ± {error}";
    }

    /// <summary>Rounds a value and its error to the error's second digit.</summary>
    public static (string Value, string Error) Round(double value, double error)
    {
        const int MostDecimals = 12, MostDigits = 15;
        double decimals = 1 - Math.Floor(Math.Log10(error));
        if (Math.Abs(decimals) <= MostDecimals)
        {
            return (Format(value, 'F', Math.Max(0, decimals)), Format(error, 'F', Math.Max(0, decimals)));
        }

        // An error of zero or infinity says nothing about the digits.
        double digits = Math.Floor(Math.Log10(Math.Abs(value))) + 1 + decimals;
        return (Format(value, 'G', double.IsFinite(digits) ? Math.Clamp(digits, 1, MostDigits) : MostDigits),
            Format(error, 'G', 2));
    }

    /// <summary>The same, with commas between the thousands.</summary>
    public static (string Value, string Error) Money(Sum sum) =>
        sum.StandardError is > 1e-6 and < 1e15
            && Math.Max(0, 1 - Math.Floor(Math.Log10(sum.StandardError))) is var decimals
            ? (Format(sum.Value, 'N', decimals), Format(sum.StandardError, 'N', decimals))
            : (Amount(sum.Value), Format(sum.StandardError, 'G', 2));

    /// <summary>Writes an amount to the fourth digit of itself, or of the largest that it is shown beside.</summary>
    public static string Amount(double value, double? largest = null)
    {
        double size = Math.Abs(largest ?? value);
        int decimals = size > 0 ? (int)Math.Clamp(3 - Math.Floor(Math.Log10(size)), 0, 10) : 0;
        return Format(Math.Round(value, decimals) + 0.0, 'N', decimals);
    }

    public static string Count(long count) => Invariant($"{count:N0}");

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Time(TimeSpan time) =>
        time.TotalSeconds < 1 ? Invariant($"{time.TotalMilliseconds:F1} ms") : Invariant($"{time.TotalSeconds:F2} s");

    public static string Gain(double gain) => gain switch
    {
        double.NaN => "",
        > 1e15 => "exact",
        >= 100 => Invariant($"{gain:N0}x"),
        _ => Invariant($"{gain:F2}x"),
    };

    public static string Variance(double variance) => Invariant($"{variance:G4}");

    private static string Format(double value, char style, double precision) =>
        value.ToString(Invariant($"{style}{precision}"), System.Globalization.CultureInfo.InvariantCulture);
}
