using PayoffDsl.Contracts;
using PayoffDsl.Markets.Numbers;
using PayoffDsl.Markets.Smiles;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Markets.Paths;

/// <summary>Finds a contract's fixings, and says where it takes today for its start.</summary>
internal sealed class History(MarketNumbers market)
{
    private const double EarlySteps = 2;

    /// <summary>
    /// Returns the fixings on the dates up to today, by date and asset, with zero where none is needed.
    /// </summary>
    /// <exception cref="ArgumentException">One that is needed is missing, or is no price.</exception>
    public double[] Fixings(IContract? contract, double[] dates)
    {
        foreach (IContract leaf in contract is null ? [] : Portfolio.Leaves(contract))
        {
            double[] own = [.. leaf.Dates];
            if (leaf is not ICheckedContract { ReadsThePast: false } && FirstMissing(own) is var (date, _)
                && !NeedsNone(leaf, own, date))
            {
                throw Missing(own);
            }
        }

        IEnumerable<double> settled = dates.TakeWhile(time => time <= 0);
        return contract is null && FirstMissing(dates) is not null
            ? throw Missing(dates)
            : [.. settled.SelectMany(_ => market.Assets, (time, asset) => Fixing(asset, time))];
    }

    public IEnumerable<Notice> Notices(IEnumerable<IContract> parts) =>
        parts.Select(OnItsStart).Concat(parts.Select(OnItsSteps)).OfType<Notice>().Distinct();

    /// <summary>Later on, the paths have spread so far that shorter steps show the bias.</summary>
    private Notice? OnItsSteps(IContract part) =>
        part is ISteppedContract stepped and not ICheckedContract && market.ExDates.Count > 0
        && market.ExDates.Min < EarlySteps * part.Dates[^1] / stepped.Steps
            ? new(
                NoticeKind.StepBias,
                $"A dividend on {Show(market.ExDates.Min)} falls in {part.GetType().Name}'s first steps, and its " +
                "drop is smeared over one of them. The error bar may not show that bias.",
                "Give the contract a date just before each ex-date and one on it, or more steps.")
            : null;

    private Notice? OnItsStart(IContract leaf)
    {
        double[] dates = [.. leaf.Dates];
        string name = leaf.GetType().Name;
        if (leaf is ICheckedContract shipped)
        {
            string Since(double time) => $"This {name} starts {(time < 0 ? "on " + Show(time) : "today")}.";
            return shipped.Start is var (time, advice)
                ? new(NoticeKind.Start, Since(time), advice) { IsWarning = false }
                : null;
        }

        return dates[0] < 0 && TryPay(leaf, dates, whole: true, hasInitialSpots: true) is not null
            && TryPay(leaf, dates, whole: true, hasInitialSpots: false) is null
            ? new(
                NoticeKind.Start,
                $"{name} has dates in the past, but reads InitialSpot, which is today's price and not the first.",
                "Make the start one of its Dates and read Spot there, or give it the level as a parameter.")
            : null;
    }

    /// <summary>Whether the contract has run out with nothing to pay, or has ended before a date.</summary>
    private bool NeedsNone(IContract leaf, double[] dates, int from) =>
        (dates[^1] < 0 && TryPay(leaf, dates, whole: true, hasInitialSpots: true) == 0)
        || (from > 0 && TryPay(leaf, dates[..from], whole: false, hasInitialSpots: false) is not null);

    /// <summary>
    /// Pays on the fixings, with the spots where there are none. Returns null if it reads anything else.
    /// </summary>
    private double? TryPay(IContract leaf, double[] dates, bool whole, bool hasInitialSpots)
    {
        double SpotOn(double time, Asset asset) =>
            time <= 0 && Fixing(asset, time) is > 0 and var fixing ? fixing : asset.Spot;
        double[] spots = [.. dates.SelectMany(_ => market.Assets, SpotOn)];
        try
        {
            return leaf.Evaluate(new Scenario(
                spots,
                Array.ConvertAll(dates, time => time < 0 ? 0.0 : 1),
                hasInitialSpots ? [.. market.Assets.Select(asset => asset.Spot)] : [],
                new double[spots.Length],
                new double[whole ? leaf.ExtraNormals : 0]));
        }
        catch (IndexOutOfRangeException)
        {
            return null;
        }
    }

    private (int Date, Asset Asset)? FirstMissing(double[] dates) =>
        Missings(dates).Cast<(int, Asset)?>().FirstOrDefault();

    private IEnumerable<(int Date, Asset Asset)> Missings(double[] dates) =>
        from date in dates.TakeWhile(time => time < 0).Index()
        from asset in market.Assets
        where Fixing(asset, date.Item) == 0
        select (date.Index, asset);

    private ArgumentException Missing(double[] dates)
    {
        (string Date, Asset Asset)[] all =
            [.. Missings(dates).Select(each => (Show(dates[each.Date]), each.Asset)).Distinct()];
        return new(
            $"{all[0].Asset.Name} has no fixing on {all[0].Date}, which is one of the contract's dates. Add it to " +
            $"the asset's Fixings{(all.Length > 1 ? $", with the {all.Length - 1} other(s) missing" : "")}.");
    }

    /// <summary>Returns zero if there is none.</summary>
    private double Fixing(Asset asset, double time) =>
        !asset.Fixings.TryGetValue(DateOf(time), out double fixing) ? 0
        : fixing > 0 && double.IsFinite(fixing) ? fixing
        : Require.Positive(fixing, $"{asset.Name}'s fixing on {Show(time)}");

    private DateOnly DateOf(double time) =>
        DateOnly.FromDayNumber((int)Math.Max(0, market.Today.DayNumber + Clock.Day(time)));

    private string Show(double time) => NumberList.Show(DateOf(time));
}
