using System.Text;

namespace PayoffDsl.Cli.Tests;

public sealed class SpreadsheetTests : InProcessTest
{
    private const string Clean =
        "ID,Spot,Strike,Rate,Volatility\nZürich,1250.5,1300,-0.005,0.1036\nB,98.125,100,0.03,0.2\n";

    private static string? expected;

    [Theory]
    [InlineData(
        "utf-8",
        "\uFEFFid , SPOT,Strike,rate,Vola tility,\r\n\r\n" +
        "Zürich, \"1,250.50\",\"1,300\",(0.50%),10.36%,\r\n,,,,,\r\nB,98.125,$100,3%,2E-1,")]
    [InlineData(
        "utf-16",
        "\uFEFFID\tSpot\tStrike\tRate\tVolatility\r" +
        "Zürich\t1250.5\t1300\t\u22120.005\t0.1036\rB\t98.125\t100.0\t300bp\t.2\r")]
    [InlineData("utf-16BE", Clean)]
    [InlineData(
        "latin1",
        "Handelsbuch, Stand 1.2.;;\n\nID;Spot;Strike;Rate;Volatility\n" +
        "Zürich;1.250,5;1.300;0,005-;10,36%\nB;98,125;100;0,03;20 %\nTotal;1348,625;1400;;")]
    [InlineData(
        "utf-8",
        "sep=;\nRate;as agreed\nVolatility;Rate;Strike;Spot;ID\n" +
        "0,1036;-0,005;1\u00A0300;1 250,5;Zürich\n0,2;0,03;１００;98,125;B\n")]
    [InlineData(
        "utf-8",
        "ID,Spot,Strike,Rate,Volatility\n,CHF,CHF,p.a.,-\n" +
        "Zürich,1'250.5,1300,-0.005,\"10,36%\"\nID,Spot,Strike,Rate,Volatility\nB,98.125,100,0.03,0.2\n")]
    public void GivesTheSameResultAsACleanFile(string encoding, string text)
    {
        expected ??= Price(Encoding.UTF8, Clean).Out;
        Assert.Equal(expected, Price(Encoding.GetEncoding(encoding), text).Out);
    }

    [Fact]
    public void AGuessedCodePageNamesTheCellAndTheFlag()
    {
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        Price(cyrillic, "ID,Strike\nСделка,100").Ended(0, "line 2, column 1 (ID)", "--encoding");
        Assert.Equal(
            "Сделка",
            Price(cyrillic, "ID,Strike\nСделка,100", "--encoding", "cp1251").Json[0].GetProperty("id").GetString());
    }

    private RunResult Price(Encoding encoding, string text, params string[] more)
    {
        File.WriteAllBytes(PathOf("book.csv"), encoding.GetBytes(text));
        return Run($"price {Asian} --samples 64 --book book.csv --json", more).Succeeded();
    }
}
