using MathNet.Numerics.RootFinding;
using PayoffDsl.Contracts;
using PayoffDsl.Markets;
using PayoffDsl.Tests.Models;

namespace PayoffDsl.Tests.Quoted;

/// <summary>Black's prices under a market, worked out apart from the library.</summary>
internal static class Vanillas
{
    public static double Discount(Market market, Curve curve, DateOnly date)
    {
        (double Time, double Log)[] points =
            [(0, 0), .. curve.Pillars
                .Select(each => (market.Time(each.Date), -each.ZeroRate * market.Time(each.Date)))];
        double time = market.Time(date);
        int next = Math.Clamp(points.Count(point => point.Time < time), 1, points.Length - 1);
        var (from, to) = (points[next - 1], points[next]);
        return Math.Exp(from.Log + ((to.Log - from.Log) * (time - from.Time) / (to.Time - from.Time)));
    }

    /// <summary>In the asset's own currency.</summary>
    public static double Forward(Market market, Asset asset, DateOnly date)
    {
        double Growth(DateOnly to) =>
            Discount(market, asset.Yield, to) / Discount(market, asset.Quanto?.Rates ?? market.Rates, to);
        (double forward, DateOnly from) = (asset.Spot, market.Today);
        foreach (Dividend paid in
            asset.Dividends.Where(each => each.ExDate > from && each.ExDate <= date).OrderBy(each => each.ExDate))
        {
            forward = (forward * Growth(paid.ExDate) / Growth(from) * (1 - paid.Proportion)) - paid.Cash;
            from = paid.ExDate;
        }

        return forward * Growth(date) / Growth(from);
    }

    /// <summary>A call on the first asset.</summary>
    public static double Call(Market market, Quote quote)
    {
        (Asset asset, double time) = (market.Assets[0], market.Time(quote.Expiry));
        double drift = -(asset.Quanto?.Correlation * asset.Quanto?.FxVolatility ?? 0) * quote.Volatility;
        double forward = Forward(market, asset, quote.Expiry) * Math.Exp(drift * time);
        return Discount(market, market.Rates, quote.Expiry)
            * Formulas.Black(forward, quote.Strike, quote.Volatility * quote.Volatility * time);
    }

    public static double Deviations(Market market, Quote quote) =>
        Math.Log(quote.Strike / Forward(market, market.Assets[0], quote.Expiry))
        / (quote.Volatility * Math.Sqrt(market.Time(quote.Expiry)));

    /// <summary>Returns a quote's volatility as simulation finds it, from the option out of the money.</summary>
    public static Greek Simulated(Market market, Quote quote, int samples)
    {
        OptionType type = Deviations(market, quote) > 0 ? OptionType.Call : OptionType.Put;
        Estimate found = MonteCarlo.Price(
            new European(quote.Strike, market.Time(quote.Expiry), type).Under(market),
            new PricingOptions { Samples = samples, Seed = quote.Expiry.DayNumber + (long)quote.Strike });
        double parity = type == OptionType.Call ? 0 : Call(market, quote with { Strike = 1e-9 })
            - (quote.Strike * Discount(market, market.Rates, quote.Expiry));
        double implied = Implied(market, quote, found.Price + parity);
        return new(implied, Implied(market, quote, found.Price + parity + found.StandardError) - implied);
    }

    public static double Implied(Market market, Quote quote, double call) =>
        Brent.FindRoot(volatility => Call(market, quote with { Volatility = volatility }) - call, 0.01, 3, 1e-11);

    /// <summary>Returns the market with the number that a Greek is named after moved.</summary>
    public static Market Bump(Market market, string greek, double step)
    {
        if (greek == "Theta")
        {
            return market with { Today = market.Today.AddDays((int)step) };
        }

        if (greek.StartsWith("Correlation", StringComparison.Ordinal))
        {
            (double[,] matrix, int row, int column) = (market.Correlation, greek[12] - '0', greek[14] - '0');
            matrix[row, column] = matrix[column, row] += step;
            return market with { Correlation = matrix };
        }

        double Moved(double value, string name) => name == greek ? value + step : value;
        Curve Of(Curve curve, string name) =>
            new([.. curve.Pillars.Select((each, i) => each with { ZeroRate = Moved(each.ZeroRate, $"{name}[{i}]") })]);
        Asset Bumped(Asset asset, string name) => asset with
        {
            Spot = Moved(asset.Spot, $"{name}.Spot"),
            Volatility = new([.. asset.Volatility.Quotes.Select((each, i) =>
                each with { Volatility = Moved(each.Volatility, $"{name}.Volatility[{i}]") })]),
            Yield = Of(asset.Yield, $"{name}.Yield"),
            Dividends = [.. asset.Dividends.Select((each, i) => new Dividend(
                each.ExDate,
                Moved(each.Cash, $"{name}.Dividends[{i}].Cash"),
                Moved(each.Proportion, $"{name}.Dividends[{i}].Proportion")))],
            Quanto = asset.Quanto is not { } quanto ? null : new(
                Of(quanto.Rates, $"{name}.Quanto.Rates"),
                Moved(quanto.FxVolatility, $"{name}.Quanto.FxVolatility"),
                Moved(quanto.Correlation, $"{name}.Quanto.Correlation")),
        };
        Asset[] assets = [.. market.Assets.Select(each => Bumped(each, each.Name))];
        return market with { Rates = Of(market.Rates, "Rates"), Assets = assets };
    }
}
