namespace PayoffDsl.Cli.Tests.Books;

public sealed class CurrencyTests : InProcessTest
{
    [Theory]
    [InlineData("USD", true)]
    [InlineData("EUR", false)]
    public void ABookInSeveralCurrenciesIsWarnedOf(string second, bool warns)
    {
        Write("book.csv", $"Strike,Quantity,Ccy\n100,1,EUR\n105,2,{second}\n");
        RunResult result = Run($"price {Call} --book book.csv --samples 256").Succeeded();
        Assert.Equal(warns, result.Error.Contains("several currencies", StringComparison.Ordinal));
    }
}
