using System.Globalization;

namespace PayoffDsl.Cli.Tests;

public sealed class ValueTests
{
    [Theory]
    [InlineData("10,36%", null, 0.1036)]
    [InlineData("2,875%", '.', 0.02875)]
    [InlineData("0,125", null, 0.125)]
    [InlineData("1,234", '.', 1234)]
    [InlineData("1,234", ',', 1.234)]
    [InlineData("1.234", ',', 1234)]
    [InlineData("1.234E+3", ',', 1234)]
    [InlineData("1 234,567", null, 1234.567)]
    [InlineData("12,34,567.5", null, 1234567.5)]
    [InlineData("($1,234.50)", null, -1234.5)]
    [InlineData("-1.234,50 €", null, -1234.5)]
    [InlineData("25 bp", null, 0.0025)]
    public void ReadsNumbers(string text, char? mark, double expected) =>
        Assert.Equal(expected, Read<double>(text, mark));

    [Theory]
    [InlineData("1,234")]
    [InlineData("1.234")]
    [InlineData("1,23,4")]
    [InlineData("1.2.2030")]
    [InlineData("12 5")]
    [InlineData("1-2")]
    [InlineData("--1")]
    [InlineData("(1")]
    [InlineData("10²")]
    [InlineData("1e999")]
    [InlineData("Infinity")]
    [InlineData("#DIV/0!")]
    [InlineData(".")]
    [InlineData("-")]
    public void RefusesWhatIsNoNumberOrCouldBeTwo(string text) =>
        Assert.Throws<InputException>(() => Read<double>(text, null));

    [Fact]
    public void ReadsBackWhatEveryLocaleWrites()
    {
        var random = new Random(1);
        (string, string)[] locales = [(".", ","), (",", "."), (",", " "), (",", "\u202F"), (".", "\u2019")];
        foreach ((string mark, string group) in locales)
        {
            var format = new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = group };
            for (int trial = 0; trial < 2000; trial++)
            {
                int decimals = random.Next(6);
                double value = Math.Round((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(9)), decimals);
                Assert.Equal(value + 0.0, Read<double>(value.ToString($"N{decimals}", format), mark[0]) + 0.0);
            }
        }
    }

    [Theory]
    [InlineData("0.25,0.5", null, new[] { 0.25, 0.5 })]
    [InlineData("[0.25, 0.5]", null, new[] { 0.25, 0.5 })]
    [InlineData("0,25 0,5", ',', new[] { 0.25, 0.5 })]
    [InlineData("0,25|0,5", ',', new[] { 0.25, 0.5 })]
    [InlineData("25 % 50 %", '.', new[] { 0.25, 0.5 })]
    [InlineData("1,000.5; 2,000", '.', new[] { 1000.5, 2000 })]
    [InlineData("100,105", '.', new[] { 100.0, 105 })]
    [InlineData("0,5", ',', new[] { 0.5 })]
    [InlineData("1,2,3", ',', new[] { 1.0, 2, 3 })]
    [InlineData("[]", null, new double[0])]
    public void ReadsLists(string text, char? mark, double[] expected) =>
        Assert.Equal(expected, Read<double[]>(text, mark));

    [Theory]
    [InlineData("0,5", null)]
    [InlineData("1,000", '.')]
    [InlineData("1 000 2 000", '.')]
    [InlineData("1;;2", '.')]
    [InlineData("[1, 2", '.')]
    public void RefusesListsThatCouldBeMisread(string text, char? mark) =>
        Assert.Throws<InputException>(() => Read<double[]>(text, mark));

    [Theory]
    [InlineData("[[1, 0.5], [2, 3]]", '.')]
    [InlineData("{1,0.5;2,3}", '.')]
    [InlineData("1 0,5 | 2 3", ',')]
    [InlineData("1 0.5\r\n2 3", '.')]
    public void ReadsMatrices(string text, char mark) =>
        Assert.Equal(new[,] { { 1, 0.5 }, { 2, 3 } }, Read<double[,]>(text, mark));

    [Fact]
    public void RefusesAListPastTheLimit()
    {
        static string Ones(int count) => string.Join(' ', Enumerable.Repeat(1, count));
        Assert.Equal(InputLimits.ListItems, Read<double[]>(Ones(InputLimits.ListItems), '.').Length);
        var error = Assert.Throws<InputException>(() => Read<double[]>(Ones(InputLimits.ListItems + 1), '.'));
        Assert.Contains("100,000", error.Message);
    }

    [Theory]
    [InlineData("Volatilty", "Volatility", true)]
    [InlineData("Sopt", "Model.Spot", true)]
    [InlineData("Expirey", "Expiry", true)]
    [InlineData("Date", "Rate", false)]
    [InlineData("Desk", "Spot", false)]
    [InlineData("Status", "Strike", false)]
    [InlineData("Ccy", "Cap", false)]
    public void TellsSlipsFromOtherWords(string title, string parameter, bool expected) =>
        Assert.Equal(expected, Names.IsMisspelling(title, parameter));

    private static T Read<T>(string text, char? mark) =>
        (T)ValueReader.Read(typeof(T), text, new Notation { DecimalMark = mark });
}
