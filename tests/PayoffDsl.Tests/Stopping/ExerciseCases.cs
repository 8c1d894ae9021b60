using PayoffDsl.Contracts;

namespace PayoffDsl.Tests.Stopping;

/// <summary>A contract with a right, and the interval that its price is known to be in.</summary>
internal sealed record ExerciseCase(Func<IPayoff> Payoff, double Low, double High)
{
    public ExerciseCase(Func<IPayoff> payoff, double price)
        : this(payoff, price, price)
    {
    }

    /// <summary>The delta, the gamma and the vega, where they are known.</summary>
    public double[] Greeks { get; init; } = [];
}

/// <summary>
/// The first two are by quadrature, and Heston's is from QuantLib's PDE. The calls on the best of several shares are
/// from Andersen and Broadie (2004): a lattice for two shares, and their intervals for five.
/// </summary>
internal static class ExerciseCases
{
    public static OrderedDictionary<string, ExerciseCase> All { get; } = new()
    {
        ["put"] = new(() => Put(105, 1, 12).Under(new BlackScholes(100, 0.05, 0, 0.25)), 10.57920)
        {
            Greeks = [-0.49760, 0.01917, 38.391],
        },
        ["note"] = new(() => Note.Under(new BlackScholes(100, 0.03, 0.01, 0.25)), 101.4017)
        {
            Greeks = [0.01555, -0.00262, -4.502],
        },
        ["heston"] =
            new(() => Put(100, 1, 5).Under(new Heston(100, 0.05, 0, 0.04, 1.5, 0.05, 0.6, -0.7)), 5.836, 5.838),
        ["best-of-2-90"] = new(() => BestOf(2, 90), 8.075),
        ["best-of-2-100"] = new(() => BestOf(2, 100), 13.902),
        ["best-of-2-110"] = new(() => BestOf(2, 110), 21.345),
        ["best-of-5-90"] = new(() => BestOf(5, 90), 16.602, 16.655),
        ["best-of-5-100"] = new(() => BestOf(5, 100), 26.109, 26.292),
        ["best-of-5-110"] = new(() => BestOf(5, 110), 36.704, 36.832),
    };

    public static CallableReverseConvertible Note =>
        new(Dates(3, 12), Coupon: 0.0225, Strike: 0.8, Notional: 100, InitialLevels: [100]);

    /// <summary>Longstaff and Schwartz's (2001) puts, struck at 40 with a rate of 6% and 50 dates a year.</summary>
    public static IEnumerable<(Lattice Share, Bermudan Put)> TwentyPuts =>
        from spot in (double[])[36, 38, 40, 42, 44]
        from volatility in (double[])[0.2, 0.4]
        from years in (int[])[1, 2]
        select (new Lattice(spot, 0.06, 0, volatility), Put(40, years, 50 * years));

    public static double[] Dates(double years, int count) =>
        [.. Enumerable.Range(1, count).Select(i => years * i / count)];

    public static Bermudan Put(double strike, double years, int dates) =>
        new(strike, Dates(years, dates), OptionType.Put);

    public static BlackScholes Model(this Lattice share) => new(share.Spot, share.Rate, share.Yield, share.Volatility);

    public static BlackScholes Independent(int shares, double spot)
    {
        double[] Each(double value) => [.. Enumerable.Repeat(value, shares)];
        double[,] correlation = new double[shares, shares];
        for (int i = 0; i < shares; i++)
        {
            correlation[i, i] = 1;
        }

        return new(Each(spot), 0.05, Each(0.1), Each(0.2), correlation);
    }

    public static IPayoff BestOf(int shares, double spot, int dates = 9) =>
        new Bermudan(100, Dates(3, dates), On: WrittenOn.Best).Under(Independent(shares, spot));
}
