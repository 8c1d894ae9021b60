using PayoffDsl.Contracts;
using PayoffDsl.Markets;

namespace PayoffDsl.Studies;

/// <summary>A mixed book and its market, both as the tool's files and as the library's objects.</summary>
internal sealed class MarketBook
{
    private const int Trades = 3000;

    private static readonly DateOnly Today = new(2027, 1, 5);

    private static readonly Quote[] Quotes =
    [
        .. from months in (int[])[6, 12, 24]
           from strike in (int[])[70, 85, 100, 115, 130]
           select new Quote(Today.AddMonths(months), strike, (300 - strike) / 1000.0),
    ];

    /// <summary>Writes mixed.csv and the folder market.</summary>
    public MarketBook(string folder)
    {
        void Write(string name, params IEnumerable<string> lines) =>
            File.WriteAllLines(Path.Combine(folder, name + ".csv"), lines);
        Directory.CreateDirectory(Path.Combine(folder, "market"));
        Write("market/Market", "Format version,1", $"Today,{Today:O}");
        Write("market/Assets", "Underlying,Spot", "A,100");
        Write("market/Rates", "Rate", "0.03");
        Write(
            "market/Volatilities",
            ["Expiry,Strike,Volatility", .. Quotes.Select(each => $"{each.Expiry:O},{each.Strike},{each.Volatility}")]);

        (string Line, IContract Contract)[] rows = [.. Enumerable.Range(0, Trades).Select(Row)];
        Write("mixed", ["Product,Quantity,Strike,Expiry,Fixings", .. rows.Select(row => row.Line)]);
        Contracts = [.. rows.Select(row => row.Contract)];
    }

    public IReadOnlyList<IContract> Contracts { get; }

    public static Market NewMarket() => new(Today, Curve.Flat(0.03), [new Asset("A", 100, new Surface(Quotes))]);

    private static (string, IContract) Row(int row)
    {
        (int strike, int months) = (80 + (row % 41), 3 + (row % 10));
        double[] times = NewMarket().Times(Enumerable.Range(1, months).Select(Today.AddMonths));
        return (row % 3) switch
        {
            0 => ($"European,10,{strike},{Today.AddMonths(months):O},", new European(strike, times[^1])),
            1 => ($"Digital,-50,{strike},{months}M,", new Digital(strike, times[^1])),
            _ => ($"Asian,5,{strike},,today to {months}M monthly", new Asian(strike, times)),
        };
    }
}
