namespace PayoffDsl.Contracts;

/// <summary>
/// The times just before and after a market's dividends and expiries. No bridge may span one: it would smear a drop
/// over its step, and so would every shorter step that the engine tried. As whole numbers, they have no Greeks.
/// </summary>
internal static class Breaks
{
    // A unit is nine seconds.
    private const double PerYear = 365e4;

    public static double Time(int units) => units / PerYear;

    public static int[] Around(IEnumerable<double> changes, double expiry) =>
    [
        .. changes.Where(time => time <= expiry).Select(time => (int)Math.Round(time * PerYear))
            .SelectMany(units => (int[])[units - 1, units + 1]).Where(units => Time(units) < expiry),
    ];
}
