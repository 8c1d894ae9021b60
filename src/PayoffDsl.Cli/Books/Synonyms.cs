namespace PayoffDsl.Cli;

/// <summary>What a column is in a book, if it is not a parameter.</summary>
internal enum Role
{
    ID,
    Product,
    Style,
    Underlying,
    Quantity,
    Multiplier,
    Side,
    Book,
    Today,
}

/// <summary>Words for one thing.</summary>
/// <param name="sure">Those that mean nothing else.</param>
/// <param name="loose">Those that count only if the cells fit, and no column has a sure one.</param>
internal sealed class Synonyms(string sure, string loose = "")
{
    private readonly HashSet<string> sure = [.. sure.Split(' ')];
    private readonly HashSet<string> loose = [.. loose.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    public static IReadOnlyDictionary<Role, Synonyms> Roles { get; } = new Dictionary<Role, Synonyms>
    {
        [Role.ID] = new("id", "tradeid tradeno tradenumber traderef dealid optionid positionid reference ref"),
        [Role.Product] = new(
            "product producttype productname payoff payofftype",
            "contract contracttype instrument instrumenttype structure tradetype type optiontype kind"),
        [Role.Style] = new(
            "style exercisestyle optionstyle exercisetype",
            "exercise exstyle extype ae ea amereuro euroamer americaneuropean europeanamerican"),
        [Role.Underlying] = new(
            "underlying underlyings underlier underlyingname underlyingticker underlyingsymbol underlyingasset",
            "asset assets ticker symbol stock index pair currencypair cross"),
        [Role.Quantity] = new("quantity qty", "position contracts lots units numberofcontracts numcontracts"),
        [Role.Multiplier] = new("multiplier contractmultiplier contractsize lotsize"),
        [Role.Side] =
            new("buysell bs longshort ls buyorsell longorshort sellbuy", "side direction position action type"),
        [Role.Book] = new("book portfolio bookname portfolioname"),
        [Role.Today] = new("today valuationdate pricingdate asof asofdate"),
    };

    public static Synonyms Spot { get; } = new(
        "spot spotprice underlyingprice stockprice underlyingspot spotrate spotlevel assetprice", "s s0 underlying");

    private static Synonyms CallOrPut { get; } = new(
        "type optiontype opttype putcall callput cp pc callorput putorcall cpflag pcflag putcallflag callputflag "
        + "putcallindicator right optionright",
        "side kind flag option optionkind contracttype payofftype class instrumenttype");

    private static Synonyms Dates { get; } = new(
        "dates fixings schedule fixingdates fixingschedule observationdates observations observationschedule obsdates "
        + "averagingdates monitoringdates exercisedates");

    private static Synonyms[] Others { get; } =
    [
        new("strike strikeprice exerciseprice strikelevel", "k"),
        new(
            "expiry maturity expiration expirydate maturitydate expirationdate expdate timetomaturity timetoexpiry "
            + "timetoexpiration ttm yearstomaturity yearstoexpiry daystoexpiry daystomaturity daystoexpiration dte",
            "t tau tenor term exp expires"),
        Spot,
        new("volatility vol sigma impliedvolatility impliedvol implvol iv \u03C3"),
        new("rate riskfreerate interestrate riskfree rfr domesticrate", "r rf"),
        new("dividend dividendyield divyield div", "q yield"),
        new("barrier barrierlevel barrierprice"),
        new("kind barriertype barrierkind"),
        new("lower lowerbarrier"),
        new("upper upperbarrier"),
        new("averaging averagetype averagingtype"),
        new("notional nominal notionalamount"),
        new("coupon couponrate"),
        new("protection protectionbarrier protectionlevel"),
        new("trigger triggers autocalltrigger autocallbarrier autocalllevel"),
        new("initiallevels initiallevel initialfixing initialfixings"),
        new("paymentdate paydate"),
    ];

    public static Synonyms? Of(Parameter parameter)
    {
        string key = Names.Letters(Names.LastPart(parameter.Name));
        return WrittenChoice.IsCallOrPut(Nullable.GetUnderlyingType(parameter.Type) ?? parameter.Type) ? CallOrPut
            : parameter is { IsTime: true, Depth: 1 } && Dates.sure.Contains(key) ? Dates
            : Array.Find(Others, each => each.sure.Contains(key) || (key.Length == 1 && each.loose.Contains(key)));
    }

    public bool IsSure(Column column) => sure.Contains(Names.Letters(column.Name));

    public bool Has(Column column) => IsSure(column) || loose.Contains(Names.Letters(column.Name));

    /// <summary>Returns 2 for a title such as "Underlying 2", or null.</summary>
    public int? NumberOf(Column column)
    {
        string key = Names.Letters(column.Name), word = key.TrimEnd([.. "0123456789"]);
        return (sure.Contains(word) || loose.Contains(word)) && key.Length - word.Length is 1 or 2
            ? int.Parse(key.AsSpan(word.Length), provider: null)
            : null;
    }
}
