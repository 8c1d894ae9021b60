using System.Text.Json;
using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using PayoffDsl.Contracts;
using Xunit.Abstractions;

namespace PayoffDsl.Cli.Tests.Books;

public sealed partial class TotalsTests(ITestOutputHelper output) : BookTest
{
    /// <summary>Ten calls with close strikes, all bought or in spreads, against the closed form.</summary>
    [Theory]
    [InlineData("sobol", 1)]
    [InlineData("sobol", -1)]
    [InlineData("crude", 1)]
    public void TheErrorOfASumHoldsThoughItsTradesShareASeed(string method, int everyOther)
    {
        const int Seeds = 200;
        (double Strike, double Quantity)[] calls =
            [.. Enumerable.Range(0, 10).Select(i => (100.0 + i, i % 2 == 0 ? 1.0 : everyOther))];
        IPayoff[] payoffs = [.. calls.Select(call => new European(call.Strike, 1).Under(FlatModel))];
        double price = calls.Sum(call => call.Quantity * ExactCall(call.Strike).Price);
        double delta = calls.Sum(call => call.Quantity * ExactCall(call.Strike).Delta);
        (int prices, int deltas, int ifIndependent, double bars, double worst, double misses) = (0, 0, 0, 0, 0, 0);
        for (int seed = 0; seed < Seeds; seed++)
        {
            PricingOptions options = FewSamples with { Samples = 1024, Seed = seed, Method = Methods.Find(method) };
            TradeResult[] results =
                [.. payoffs.Select(each => TradeResult.Of(Valuation.Of(each, options, true, null, default)))];
            (Sum value, Sum slope) = (new(), new());
            foreach ((TradeResult result, (_, double quantity)) in results.Zip(calls))
            {
                value.Add(result.Price, quantity);
                slope.Add(result.Greeks!.Single(greek => greek.Name == "Model.Spot").Size, quantity);
            }

            // Student's t for 95%, with 16 scrambles.
            double miss = Math.Abs(value.Value - price), reach = method == "sobol" ? 2.13 : 1.96;
            prices += miss <= reach * value.StandardError ? 1 : 0;
            deltas += Math.Abs(slope.Value - delta) <= 1.96 * slope.StandardError ? 1 : 0;
            ifIndependent += miss <= reach * Math.Sqrt(results.Sum(each => Math.Pow(each.Price.StandardError, 2)))
                ? 1
                : 0;
            (bars, misses) = (bars + Math.Pow(value.StandardError, 2), misses + (miss * miss));
            worst += Math.Pow(results.Sum(each => each.Price.StandardError), 2);
        }

        output.WriteLine($"Of {Seeds}: {prices} values, {deltas} deltas, " +
        $"and {ifIndependent} by a root sum of squares. " +
            $"The bar is {Math.Sqrt(bars / misses):F2} of the true error, " +
            $"and {Math.Sqrt(bars / worst):F3} of the bars' sum.");

        // Three binomial deviations below 95%.
        Assert.InRange(Math.Min(prices, deltas), 181, Seeds);
        if (everyOther > 0)
        {
            Assert.InRange(Math.Sqrt(bars / misses), 0.8, 1.25);
            Assert.InRange(ifIndependent, 0, 150);
        }
        else
        {
            Assert.InRange(Math.Sqrt(bars / worst), 0, 0.1);
        }
    }

    /// <summary>Auto gives each trade a plan of its own, in one dimension or in four, with or without a jump.</summary>
    [LongFact]
    public void TheErrorOfAMixedBookHolds()
    {
        const int Seeds = 200;
        double discount = Math.Exp(-0.03), variance = 0.04 * 15 / 32, centre = Math.Log(105) + (0.01 * 0.625);
        double low = (centre - Math.Log(100)) / Math.Sqrt(variance);
        double geometric = discount * ((Math.Exp(centre + (variance / 2)) * Normal.CDF(0, 1, low + Math.Sqrt(variance)))
            - (100 * Normal.CDF(0, 1, low)));
        (IContract Contract, double Quantity, double Exact)[] book =
        [
            (new European(100, 1), 3, ExactCall(100).Price),
            (new European(120, 1), -4, ExactCall(120).Price),
            (new Digital(110, 1), 20, discount * Normal.CDF(0, 1, (Math.Log(105.0 / 110) + 0.01) / 0.2)),
            (new Contracts.Asian(100, [0.25, 0.5, 0.75, 1], Averaging: Averaging.Geometric), -2, geometric),
        ];
        int held = Enumerable.Range(0, Seeds).Count(seed =>
        {
            var sum = new Sum();
            PricingOptions options = FewSamples with { Samples = 8192, Seed = seed };
            Array.ForEach(book, trade => sum.Add(
                TradeResult.Of(Valuation.Of(trade.Contract.Under(FlatModel), options, false, null, default)).Price,
                trade.Quantity));
            return Math.Abs(sum.Value - book.Sum(trade => trade.Quantity * trade.Exact)) <= 2.13 * sum.StandardError;
        });
        output.WriteLine($"Of {Seeds}: {held} values of the mixed book.");
        Assert.InRange(held, 181, Seeds);
    }

    [Fact]
    public void TotalsAreByBookAndByUnderlyingAndSayWhatTheyLeaveOut()
    {
        const string Book =
            "Portfolio,Ticker,Qty,Type,Strike,Expiry\nX,A,2,P,100,1\nY,A,-5,P,100,1\nY,B,7,P,100,1\nY,B,1,P,?,1\n";
        Price(Book, $"--payoff European {Flat} --totals sums.json").Ended(
            1, "leave out 1 trade with no value: line 5.");
        JsonElement sums = ReadJson("sums.json");
        (double, int) Figures(JsonElement sum) =>
            (Math.Round(sum.GetProperty("value").GetDouble() / Put, 9), sum.GetProperty("leftOut").GetInt32());
        Assert.Equal((1, (4.0, 1)), (sums.GetProperty("version").GetInt32(), Figures(sums)));
        Assert.Equal([(2, 0), (2, 1)], sums.GetProperty("books").EnumerateArray().Select(Figures));
        Assert.Equal([(-3, 0), (7, 1)], sums.GetProperty("underlyings").EnumerateArray().Select(Figures));
    }

    [Fact]
    public void TheManualsCommandsPriceTheSampleBook()
    {
        string pages =
            File.ReadAllText(Path.Combine(Root, "README.md")) + File.ReadAllText(Path.Combine(Root, "docs/books.md"));
        string[] commands = [.. BookCommand().Matches(pages).Select(match => match.Groups[1].Value)];
        Assert.Contains(commands, command => command.Contains("samples/Book"));
        List<string> totals = [];
        foreach (string command in commands)
        {
            string budget = command.StartsWith("example", StringComparison.Ordinal)
                ? ""
                : " --samples 16 --method crude --threads 1";
            string[] words = [.. (Budget().Replace(command, "") + budget).Split(' ')
                .Select(word =>
                    word.StartsWith("samples/", StringComparison.Ordinal) ? Path.Combine(Root, word) : word)];
            totals.AddRange(Run(words[0], words[1..]).Succeeded().Out.Split('\n')
                .Where(line => line.StartsWith("Total ", StringComparison.Ordinal)));
        }

        // The example's workbooks are the sample's CSV files.
        Assert.True(totals.Count > 1);
        Assert.Matches(@"^Total +50 ", Assert.Single(totals.Distinct()));
        Assert.All(
            ["Vega of EURO50", "Fit of ACME", "Expected cash flows", "Delta by"],
            part => Assert.Contains(part, Read("risk.html")));
        Run("example market.xlsx").Ended(2, "already exists");
    }

    [Fact]
    public void TheRiskPageShowsTheFlowsAndKeepsTextAsText()
    {
        Write(
            "book.csv",
            "ID,Underlying,Quantity,Strike,Expiry,Volatility\n" +
            "<img src=x>,<b>,1000,0,2027-07-05,4\n<i>,A,1,<u>,1,0.2\n");
        Run($"greeks --book book.csv --payoff Digital {Flat} {Few} --today 2027-01-05 --report risk.html").Ended(1);
        string page = Read("risk.html");
        Assert.DoesNotMatch("<img|<b>[^0-9B]|<i>|<u>|<script", page);
        Assert.All(
            ["&lt;img src=x&gt;", "&lt;u&gt;", "leave out 1 trade", "means 400%"], text => Assert.Contains(text, page));

        // It pays 1,000 for certain in 181 days.
        Match flow = Regex.Match(page, "2027-07-05</td><td[^>]*>1</td><td[^>]*>([0-9.]+)");
        Assert.Equal(1000 * Math.Exp(-0.03 * 181 / 365), double.Parse(flow.Groups[1].Value, provider: null), 0.1);
    }

    [GeneratedRegex("^payoff ((?:example|.* --market) .*)$", RegexOptions.Multiline)]
    private static partial Regex BookCommand();

    [GeneratedRegex(" --samples [^ ]+")]
    private static partial Regex Budget();
}
