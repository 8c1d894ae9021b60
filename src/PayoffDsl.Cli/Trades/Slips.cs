using System.Collections;
using PayoffDsl.Contracts;

namespace PayoffDsl.Cli;

/// <summary>Finds numbers that can be priced, but are more likely in another unit.</summary>
internal sealed class Slips(Product product)
{
    private const double MostVolatility = 3, LeastVolatility = 0.01, MostRate = 0.25, MostShare = 5;
    private const double ManyYears = 12, FewFixings = 4, FirstYear = 1900, FarFromSpot = 20, MostPerformance = 2;

    // Their strikes are not prices of one asset.
    private static readonly Type[] OtherStrikes =
    [
        typeof(Spread), typeof(Basket), typeof(CovarianceSwap), typeof(CovarianceOption), typeof(Himalaya),
    ];

    private readonly Dictionary<string, Kind> kinds =
        product.ParameterNames.ToDictionary(name => name, name => KindOf(product, name));

    private enum Kind
    {
        Other,
        Volatility,
        Rate,
        Time,
        Level,
        Extreme,
        Variance,
        Share,
        List,
    }

    public IEnumerable<Remark> In(IReadOnlyDictionary<string, Setting> given, double? marketSpot)
    {
        double[] Numbers(string name) => product.TryRead(name, given[name], out _) switch
        {
            double number => [number],
            IEnumerable list => [.. list.OfType<double>()],
            _ => [],
        };
        double spot = marketSpot
            ?? (given.Keys.FirstOrDefault(key => key is "Spot" or "Model.Spot" or "Model.Spots") is { } key
                && Numbers(key) is [var first, ..]
                ? first
                : double.NaN);
        foreach ((string name, Setting setting) in given)
        {
            Kind kind = kinds[name];
            if (kind == Kind.Other || (kind == Kind.List && !setting.Text.Contains(',')))
            {
                continue;
            }

            double[] numbers = Numbers(name);
            string? doubt = kind switch
            {
                Kind.Time => OfTimes(name, setting, numbers),
                Kind.List => numbers.Length > 1 && WrittenNumber.Parse(setting.Text) is { GroupsWithCommas: true }
                    ? "was read as a list. For one number leave out the comma, and for a list put a space after it."
                    : null,
                _ => numbers
                    .Select(number => OfNumber(kind, number, spot, setting)).FirstOrDefault(each => each != null),
            };
            if (doubt is not null)
            {
                string message = $"{name} is {Failure.Quote(setting.Text)}, which {doubt}";
                yield return new("UnitSlip", message) { Parameters = [name] };
            }
        }
    }

    private static Kind KindOf(Product product, string name)
    {
        Parameter parameter = product.Parameters[name].First();
        string word = Names.Letters(Names.LastPart(name));
        Type type = product.Payoff.Type;
        return ListType.ScalarOf(parameter.Type) != typeof(double) ? Kind.Other
            : parameter.IsTime ? Kind.Time
            : word is "vol" or "sigma" or "volatilities" || word.EndsWith("volatility", StringComparison.Ordinal)
                ? Kind.Volatility
            : word is "rate" or "rates" or "dividend" or "dividends" or "yield" or "dividendyield" ? Kind.Rate
            : word is "variance" or "longrunvariance"
                || (word == "strike" && (type == typeof(VarianceSwap) || type == typeof(VarianceOption)))
                    ? Kind.Variance
            : word is "strike" or "barrier" && type == typeof(CallableReverseConvertible) ? Kind.Share
            : word == "strike" && (type == typeof(WorstOf) || type == typeof(BestOf)) ? Kind.Extreme
            : word is "strike" or "barrier" && !OtherStrikes.Contains(type) ? Kind.Level
            : product.IsShipped && type != typeof(RangeAccrual) && word == "coupon" ? Kind.Rate
            : product.IsShipped && word is "protection" or "trigger" or "triggers" or "couponbarrier" or "moneyness"
                ? Kind.Share
            : parameter.Depth == 1 && !IsCounted(product, name) ? Kind.List
            : Kind.Other;
    }

    /// <summary>A shipped model refuses lists of unequal lengths, so a number cut in two cannot pass.</summary>
    private static bool IsCounted(Product product, string name) =>
        name == "Model.Spots" && product.Model?.Type.Assembly == typeof(IPayoff).Assembly;

    private static string? OfNumber(Kind kind, double number, double spot, Setting setting)
    {
        // Whoever writes 400% means it, and a trigger of 1e9 is one that is out of reach.
        bool isBare = !setting.Text.Contains('%') && setting.Notation.Unit == Unit.None;
        string inPercent =
            Invariant($"means {100 * number:#,0.####}%. For {number:G6}%, write {number:G6}% or {number / 100:G6}.");
        return kind switch
        {
            Kind.Volatility when isBare && number > MostVolatility => inPercent,
            Kind.Volatility when !isBare && number is > 0 and < LeastVolatility =>
                Invariant($"means {100 * number:G6}%. For {1e4 * number:G6}%, write {1e4 * number:G6}%."),
            Kind.Rate when isBare && Math.Abs(number) > MostRate => inPercent,
            Kind.Share when isBare && number is > MostShare and < 1000 => inPercent,
            Kind.Share when isBare && number > MostShare && number > spot / 4 && number < spot * 4 =>
                "is a share of the initial level, and not a price. For all of that level, write 100%.",
            Kind.Variance when number > MostVolatility =>
                Invariant($"is a variance. For a volatility of {number:G6}%, write {number * number / 1e4:G6}."),
            Kind.Level or Kind.Extreme when number > 0 && number < spot / 2
                && (number < spot / FarFromSpot || (!isBare && spot > MostShare))
                && (kind == Kind.Level || number < MostPerformance) =>
                Invariant(
                    $"is a price of {number:G6} beside a spot of {spot:G6}. It is not taken as a share of the spot."),
            Kind.Level when number > spot * FarFromSpot && number < 1e9 && spot > 0 =>
                Invariant($"is over {FarFromSpot} times the spot of {spot:G6}. Check that they are in one unit."),
            _ => null,
        };
    }

    private string? OfTimes(string name, Setting setting, double[] times)
    {
        // A date or a tenor says its unit.
        double last = times.DefaultIfEmpty().Max();
        bool isList = product.Parameters[name].First().Depth == 1;
        bool isCount = isList && times is [>= FewFixings and var only] && double.IsInteger(only);
        if ((last < ManyYears && !isCount) || setting.Notation.Unit != Unit.None
            || !setting.Text.Contains(Invariant($"{Math.Floor(last)}"), StringComparison.Ordinal)
            || setting.Text.Any(letter => char.IsLetter(letter) || letter is '/' or '-'))
        {
            return null;
        }

        string others = Invariant($"For days write {last:G6}D, and for months {last:G6}M.");
        return last >= FirstYear && product.IsShipped
            ? throw new InputException(
                Invariant($"{name}: {Failure.Quote(setting.Text)} would be {last:G6} years. ") +
                $"Write a whole date. {others}",
                name)
            : isCount ? Invariant($"is one date, in year {last}, and not a count. For {last} monthly dates, write ")
                + Invariant($"'0 to {last}M every 1M'.")
            : Invariant($"is read as {last:G6} years. {others}");
    }
}
