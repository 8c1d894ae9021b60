using PayoffDsl.Markets;

namespace PayoffDsl.Tests.Quoted;

/// <summary>Markets to test on. Volatilities in the tables are in hundredths of a point.</summary>
internal static class Surfaces
{
    public static readonly DateOnly Today = new(2027, 1, 5);

    // The DAX on 5 July 2002, from A. Sepp (2003), as QuantLib's test suite gives it. It is noisy.
    private static readonly (int Day, double Rate, int[] Volatilities)[] DaxRows =
    [
        (13, 0.0357, [6625, 6007, 5084, 4541, 4060, 3726, 3550, 3428, 3302, 3343, 3460, 3857, 3976]),
        (41, 0.0349, [4875, 4543, 4221, 3869, 3607, 3396, 3277, 3209, 3062, 2959, 2845, 2860, 2860]),
        (75, 0.0341, [4204, 3967, 3718, 3492, 3330, 3108, 3012, 2958, 2799, 2705, 2624, 2578, 2607]),
        (165, 0.0355, [3667, 3511, 3327, 3149, 2999, 2781, 2781, 2740, 2631, 2540, 2463, 2399, 2356]),
        (256, 0.0359, [3431, 3279, 3155, 2963, 2887, 2788, 2781, 2688, 2573, 2504, 2425, 2357, 2297]),
        (345, 0.0368, [3267, 3154, 3027, 2926, 2811, 2722, 2661, 2627, 2533, 2464, 2385, 2327, 2268]),
        (524, 0.0386, [3121, 2984, 2919, 2819, 2751, 2661, 2661, 2580, 2504, 2448, 2373, 2312, 2241]),
        (703, 0.0401, [3121, 2921, 2889, 2800, 2775, 2686, 2681, 2620, 2544, 2462, 2422, 2351, 2320]),
    ];

    private static readonly double[] DaxStrikes =
        [3400, 3600, 3800, 4000, 4200, 4400, 4500, 4600, 4800, 5000, 5200, 5400, 5600];

    // The Euro Stoxx 50, from Andreasen and Huge, "Volatility interpolation" (2011), as the same suite gives it.
    private static readonly (int Day, int[] Strikes, int[] Volatilities)[] StoxxRows =
    [
        (9, [7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21],
            [3365, 3216, 3043, 2880, 2724, 2586, 2466, 2358, 2247, 2159, 2091, 2056, 2045, 2025, 1933]),
        (36, [8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21],
            [2906, 2797, 2690, 2590, 2488, 2390, 2300, 2213, 2140, 2076, 2024, 1982, 1959, 1929]),
        (71, [8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21],
            [2764, 2672, 2578, 2489, 2405, 2329, 2253, 2184, 2123, 2069, 2025, 1984, 1944, 1920]),
        (100, [4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 23, 24, 25],
            [3262, 3058, 2887, 2717, 2557, 2407, 2269, 2142, 2039, 1962, 1902, 1885, 1867, 1871]),
        (190, [4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 23, 24, 25],
            [3079, 2936, 2798, 2663, 2531, 2404, 2284, 2173, 2074, 1988, 1914, 1854, 1811, 1785]),
        (281, [4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 23, 24, 25],
            [3001, 2876, 2750, 2637, 2519, 2411, 2299, 2198, 2104, 2022, 1950, 1888, 1839, 1793]),
        (645, [4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 23, 24, 25],
            [2843, 2753, 2666, 2575, 2497, 2418, 2347, 2283, 2213, 2151, 2091, 2039, 1990, 1945]),
        (827, [5, 8, 12, 16, 20, 23],
            [2713, 2555, 2410, 2275, 2161, 2058]),
        (1016, [0, 1, 2, 3, 5, 8, 12, 16, 20, 23, 25, 26, 27, 28],
            [3366, 3178, 3019, 2863, 2711, 2580, 2448, 2322, 2219, 2122, 2054, 1988, 1930, 1849]),
        (1380, [0, 1, 2, 3, 5, 8, 12, 16, 20, 23, 25, 26, 27, 28],
            [3291, 3129, 2976, 2848, 2711, 2585, 2469, 2384, 2269, 2186, 2103, 2054, 2002, 1964]),
        (1743, [1, 2, 3, 5, 8, 12, 16, 20, 23, 25, 26, 27, 28],
            [3008, 2975, 2848, 2722, 2611, 2501, 2392, 2305, 2223, 2164, 2105, 2054, 2012]),
        (2107, [5, 8, 12, 16, 20, 23, 25, 26, 27],
            [2809, 2693, 2584, 2486, 2399, 2321, 2251, 2190, 2135]),
    ];

    private static readonly double[] StoxxStrikes =
    [
        1422.67, 1625.91, 1829.15, 2032.39, 2134.15, 2235.63, 2337.39, 2388.13, 2438.87, 2489.61, 2540.63,
        2591.37, 2642.11, 2692.85, 2743.86, 2794.6, 2845.34, 2896.09, 2947.1, 2997.84, 3048.58, 3099.32,
        3150.34, 3251.82, 3353.58, 3455.06, 3658.3, 3861.54, 4064.78,
    ];

    /// <summary>A new market each time, so that it has to be fitted.</summary>
    public static Market Dax() => Of(
        "DAX",
        4468.17,
        new Curve([.. DaxRows.Select(row => new Pillar(Day(row.Day), row.Rate))]),
        DaxRows
            .SelectMany(row => DaxStrikes.Zip(row.Volatilities, (at, its) => new Quote(Day(row.Day), at, its / 1e4))));

    public static Market Stoxx() => Of("SX5E", 2772.7, Curve.Flat(0), StoxxRows.SelectMany(row =>
        row.Strikes.Zip(row.Volatilities, (at, its) => new Quote(Day(row.Day), StoxxStrikes[at], its / 1e4))));

    public static DateOnly Day(int days) => Today.AddDays(days);

    /// <summary>Gatheral and Jacquier's surface (2014), which is free of arbitrage, about a level of 100.</summary>
    public static double Clean(int day, double strike)
    {
        const double Rho = -0.6;
        double years = day / 365.0, total = (0.05 * years) + (0.004 * (1 - Math.Exp(-2 * years)));
        double x = 0.8 / Math.Sqrt(total * (1 + total)) * Math.Log(strike / 100);
        return Math.Sqrt(total / 2 * (1 + (Rho * x) + Math.Sqrt(((x + Rho) * (x + Rho)) + 1 - (Rho * Rho))) / years);
    }

    public static Surface Grid(int[] days, double[] strikes) =>
        new([.. days.SelectMany(day => strikes.Select(strike => new Quote(Day(day), strike, Clean(day, strike))))]);

    private static Market Of(string name, double spot, Curve rates, IEnumerable<Quote> quotes) =>
        new(Today, rates, [new Asset(name, spot, new Surface([.. quotes]))]);
}
