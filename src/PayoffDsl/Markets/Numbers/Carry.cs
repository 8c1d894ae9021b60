using PayoffDsl.Markets.Smiles;

namespace PayoffDsl.Markets.Numbers;

/// <summary>Where an asset's numbers are. A range runs from its first up to its end, and -1 stands for none.</summary>
/// <param name="Spot">Its price.</param>
/// <param name="Flat">Its one volatility, if it has no smile.</param>
/// <param name="Yield">The first of its yield's pillars.</param>
/// <param name="YieldEnd">Their end.</param>
/// <param name="Rates">The first of the pillars of its currency.</param>
/// <param name="RatesEnd">Their end.</param>
/// <param name="Dividends">The first of its dividends to come. Each is its cash and then its proportion.</param>
/// <param name="DividendsEnd">Their end.</param>
/// <param name="Quanto">The exchange rate's volatility, which its correlation follows.</param>
internal readonly record struct Places(
    int Spot, int Flat, int Yield, int YieldEnd, int Rates, int RatesEnd, int Dividends, int DividendsEnd, int Quanto);

/// <summary>Discounts and forwards, in the language. A time is in years from the market's date.</summary>
/// <param name="Numbers">All that a market has a Greek in.</param>
/// <param name="Days">For a number that has a date, its days from the market's.</param>
/// <param name="Assets">Where each asset's numbers are.</param>
/// <param name="Rates">The first of the pillars that payments are discounted by.</param>
/// <param name="RatesEnd">Their end.</param>
internal sealed record Carry(double[] Numbers, int[] Days, Places[] Assets, int Rates, int RatesEnd)
{
    /// <summary>The place of the days by which the market has aged. They are zero, and their Greek is theta.</summary>
    public const int Elapsed = 0;

    public double Today => Clock.Years(Numbers[Elapsed]);

    public double Discount(double time) => Math.Exp(-Interest(Rates, RatesEnd, time));

    /// <summary>
    /// Returns what the forward at a time is, for each unit of the spot less the dividends until then.
    /// </summary>
    public double Growth(int asset, double time) => Math.Exp(
        Interest(Assets[asset].Rates, Assets[asset].RatesEnd, time)
        - Interest(Assets[asset].Yield, Assets[asset].YieldEnd, time));

    /// <summary>Takes the dividends from the next one up to a time off what is left of the spot.</summary>
    public (double Left, int Next) PayDividends(int asset, double left, int next, double time)
    {
        for (; next < Assets[asset].DividendsEnd && Clock.Years(Days[next]) <= time; next += 2)
        {
            left = left * (1 - Numbers[next + 1]) - Numbers[next] / Growth(asset, Clock.Years(Days[next]));
        }

        return (left, next);
    }

    /// <summary>Returns the forward, in the asset's own currency.</summary>
    public double Forward(int asset, double time) =>
        PayDividends(asset, Numbers[Assets[asset].Spot], Assets[asset].Dividends, time).Left * Growth(asset, time);

    /// <summary>Returns the drift of the asset's Brownian motion, as the payment currency sees it.</summary>
    public double Drift(int asset) => Assets[asset].Quanto is >= 0 and var at ? -Numbers[at] * Numbers[at + 1] : 0;

    private double Interest(int first, int end, double time)
    {
        int pillar = first;
        for (int each = first; each < end - 1; each++)
        {
            pillar += Clock.Years(Days[each]) < time ? 1 : 0;
        }

        if (pillar == first)
        {
            return Numbers[first] * (time - Today);
        }

        double from = Clock.Years(Days[pillar - 1]), to = Clock.Years(Days[pillar]);
        double before = Numbers[pillar - 1] * (from - Today);
        return before + (Numbers[pillar] * (to - Today) - before) * ((time - from) / (to - from));
    }
}
