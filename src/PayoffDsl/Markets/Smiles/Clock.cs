namespace PayoffDsl.Markets.Smiles;

/// <summary>A market's time: days from today, over 365.</summary>
internal static class Clock
{
    private const double DaysPerYear = 365;

    public static double Years(double days) => days / DaysPerYear;

    /// <summary>Returns the nearest day.</summary>
    public static double Day(double years) => Math.Round(years * DaysPerYear);
}
