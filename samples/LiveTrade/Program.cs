// A worst-of phoenix that began last year, from its term sheet to its price, its cash flows and a map of its vega.
// The shares and their figures are made up.
using PayoffDsl;
using PayoffDsl.Contracts;
using PayoffDsl.Markets;

// The term sheet: struck on 16 March 2026 for two years, and observed each quarter on a TARGET business day. It pays 2%
// with memory at 75% or above, is called at 100% from the fourth date on, and protects the capital down to 60%.
var schedule = new QLNet.MakeSchedule()
    .from(new DateTime(2026, 3, 16)).to(new DateTime(2028, 3, 16)).withFrequency(QLNet.Frequency.Quarterly)
    .withCalendar(new QLNet.TARGET()).withConvention(QLNet.BusinessDayConvention.ModifiedFollowing).value();
DateOnly[] observed = [.. schedule.dates().Skip(1).Select(date => DateOnly.FromDateTime(date))];
Phoenix NoteOn(Market market) => new(
    market.Times(observed),
    Coupon: 0.02,
    CouponBarrier: 0.75,
    Protection: 0.6,
    Triggers: [.. observed.Select((_, date) => date < 3 ? double.PositiveInfinity : 1)],
    Notional: 100,
    InitialLevels: [52.4, 187]);

// The day's market. Bolt missed the barrier in December, so a coupon is owed.
var today = new DateOnly(2027, 1, 5);
DateOnly[] expiries = [new(2027, 3, 19), new(2027, 9, 17), new(2028, 3, 17)];
double[] shares = [0.55, 0.7, 0.85, 1, 1.15, 1.3];
Surface Quotes(double level, double[][] points) => new(
[
    .. expiries.Zip(points).SelectMany(row =>
        shares.Zip(row.Second, (share, point) => new Quote(row.First, share * level, point / 100))),
]);
var acme = new Asset("Acme", Spot: 49.1, Quotes(50,
[
    [42.6, 34.8, 27.7, 21.9, 19.2, 19.3], [35.3, 30.3, 25.9, 22.4, 20.1, 19.1], [32.6, 28.7, 25.4, 22.7, 20.8, 19.7],
]))
{
    Dividends = [new Dividend(new(2027, 5, 10), Cash: 1.4)],
    Fixings = observed.Zip([50.2, 47.6, 48.8]).ToDictionary(),
};
var bolt = new Asset("Bolt", Spot: 149, Quotes(150,
[
    [46.0, 39.3, 33.6, 29.3, 27.1, 26.7], [39.8, 35.4, 31.8, 29.0, 27.2, 26.3], [37.4, 33.9, 31.1, 28.9, 27.4, 26.4],
]))
{
    Yield = Curve.Flat(0.008),
    Quanto = new Quanto(Rates: Curve.Flat(0.04), FxVolatility: 0.08, Correlation: -0.2),
    Fixings = observed.Zip([178.5, 161, 137.2]).ToDictionary(),
};
var rates = new Curve([new(new(2027, 7, 5), 0.021), new(new(2028, 1, 5), 0.023), new(new(2029, 1, 5), 0.025)]);
var market = new Market(today, rates, [acme, bolt], Correlation: new[,] { { 1, 0.55 }, { 0.55, 1 } });

IPayoff note = NoteOn(market).Under(market);
var options = new PricingOptions { Samples = 1 << 17 };
Risk risk = MonteCarlo.Greeks(note, options);
Console.WriteLine($"Price {risk.Price}");
foreach (string name in (string[])["Acme.Spot", "Bolt.Spot", "Correlation[0,1]", "Acme.Dividends[0].Cash", "Theta"])
{
    Console.WriteLine($"{name,-24}{risk[name]}");
}

Console.WriteLine($"{Environment.NewLine}Expected cash flows, discounted");
foreach ((DateOnly date, CashFlow flow) in observed.Zip(MonteCarlo.CashFlows(note, options)))
{
    Console.WriteLine($"{date:O}{flow.PresentValue,10:F3} ± {flow.StandardError:F3}");
}

foreach (Asset asset in market.Assets)
{
    Console.WriteLine($"{Environment.NewLine}{asset.Name}'s vega, for a point of each quote");
    var rows = asset.Volatility.Quotes.Index().GroupBy(each => each.Item.Expiry).ToList();
    Console.WriteLine("Strike    " + string.Concat(rows[0].Select(each => $"{each.Item.Strike,16:F1}")));
    foreach (var row in rows)
    {
        IEnumerable<Greek> vegas = row.Select(each => risk[$"{asset.Name}.Volatility[{each.Index}]"]);
        Console.WriteLine($"{row.Key:O}"
            + string.Concat(vegas.Select(vega => $"{vega.Value / 100,8:F3} ± {vega.StandardError / 100:F3}")));
    }
}
