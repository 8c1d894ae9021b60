using System.Text.Json;
using MathNet.Numerics.Distributions;
using PayoffDsl.Contracts;

namespace PayoffDsl.Cli.Tests.Books;

/// <summary>Prices small books, and the same trades through the library, which must agree to the bit.</summary>
public abstract class BookTest : InProcessTest
{
    protected const string Few = "--samples 128 --threads 1";
    protected const string Flat =
        "--model BlackScholes --set Spot=105 --set Rate=0.03 --set Dividend=0 --set Volatility=0.2";

    protected static PricingOptions FewSamples { get; } = new() { Samples = 128, Threads = 1 };

    protected static BlackScholes FlatModel { get; } = new(105, 0.03, 0, 0.2);

    protected static double Put => Library(new European(100, 1, OptionType.Put));

    protected static double Library(IContract contract, IModel? model = null) =>
        MonteCarlo.Price(contract.Under(model ?? FlatModel), FewSamples).Price;

    /// <summary>Black and Scholes's call for one year under the flat model, and its delta.</summary>
    protected static (double Price, double Delta) ExactCall(double strike)
    {
        double up = (Math.Log(105 / strike) + 0.03 + 0.02) / 0.2;
        double delta = Normal.CDF(0, 1, up);
        return ((105 * delta) - (strike * Math.Exp(-0.03) * Normal.CDF(0, 1, up - 0.2)), delta);
    }

    protected static double[] Numbers(RunResult result, string member = "price") =>
    [
        .. result.Json.EnumerateArray().Select(row => row.GetProperty(member))
            .Select(figure => figure.ValueKind == JsonValueKind.Null ? double.NaN : figure.GetDouble()),
    ];

    protected RunResult Price(string book, string flags = "--payoff European " + Flat, params string[] more)
    {
        Write("book.csv", book);
        return Run($"price --book book.csv {Few} --json {flags}", more);
    }

    protected JsonElement ReadJson(string name) => JsonSerializer.Deserialize<JsonElement>(Read(name));
}
