using System.Buffers.Binary;
using System.IO.Compression;
using System.Xml.Linq;
using PayoffDsl.Contracts;

namespace PayoffDsl.Cli.Tests.Books;

/// <summary>
/// The fixture was written by another library, XlsxWriter, with shared strings, formats and formulas.
/// </summary>
public sealed class WorkbookTests : BookTest
{
    private const string Command = $"price --book trades.xlsx --payoff European {Flat} {Few} --today 2027-01-05";

    public WorkbookTests() =>
        File.Copy(Path.Combine(Root, "tests/PayoffDsl.Cli.Tests/Fixtures/trades.xlsx"), PathOf("trades.xlsx"));

    [Fact]
    public void ReadsTypedCellsAndNeverTakesAnErrorForAnEmptyCell()
    {
        RunResult result = Run($"{Command} --sheet live --json").Ended(
            1,
            "trades.xlsx, sheet 'Live', line 6, column 5 (Vol (%)): '#N/A'",
            "line 7, column 5 (Vol (%)): '#FORMULA WITH NO SAVED VALUE'");
        Assert.Equal([Library(new European(95.125, 1, OptionType.Put)), Put, double.NaN, double.NaN], Numbers(result));
    }

    [Fact]
    public void SeveralSheetsOfTradesNeedAChoice()
    {
        Run(Command).Ended(2, "'Live', 'Old'", "--sheet");
        Run($"{Command} --sheet Lvie").Ended(2, "Did you mean Live?");
        Assert.Equal([Library(new European(100, 1))], Numbers(Run($"{Command} --sheet 3 --json")));
    }

    [Fact]
    public void WritesAWorkbookInWhichTextStaysText()
    {
        Run($"{Command} --sheet Live --carry-all --out prices.xlsx").Ended(1);
        using ZipArchive written = ZipFile.OpenRead(PathOf("prices.xlsx"));
        Dictionary<string, XElement> Cells(int sheet) =>
            XDocument.Load(written.GetEntry($"xl/worksheets/sheet{sheet}.xml")!.Open())
            .Descendants().Where(each => each.Name.LocalName == "c").ToDictionary(cell => cell.Attribute("r")!.Value);
        Dictionary<string, XElement> prices = Cells(1), totals = Cells(2);

        Assert.Equal(
            ["ID", "Type", "Strike", "Expiry", "Vol (%)", "Price"],
            "ABCDEF".Select(column => prices[$"{column}1"].Value));
        Assert.Equal(
            ("=1+1", "007", "inlineStr"), (prices["A2"].Value, prices["A3"].Value, prices["A2"].Attribute("t")?.Value));
        Assert.DoesNotContain(prices.Values.Descendants(), part => part.Name.LocalName == "f");
        Assert.Equal((Put, 46757), ((double)prices["F3"], (double)prices["D2"]));
        Assert.Equal(((double)prices["F2"] + Put, 2), ((double)totals["F2"], (double)totals["I2"]));
        Run($"{Command} --sheet Live --out prices.xls").Ended(2, "Use .xlsx");
    }

    [Theory]
    [InlineData("cut", "is damaged")]
    [InlineData("checksum", "fails its checksum")]
    [InlineData("size", "once unpacked")]
    [InlineData("password", "protected by a password")]
    public void ABadWorkbookIsRefusedAtOnce(string fault, string cause)
    {
        // A part's entry in the zip's directory has its checksum at 16, and its unpacked size at 24.
        byte[] bytes = File.ReadAllBytes(PathOf("trades.xlsx"));
        int entry = bytes.AsSpan().IndexOf("PK\u0001\u0002"u8);
        if (fault is "checksum" or "size")
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(entry + (fault == "size" ? 24 : 16)), int.MaxValue);
        }

        byte[] compoundFile = [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1];
        File.WriteAllBytes(
            PathOf("trades.xlsx"), fault == "cut" ? bytes[..entry] : fault == "password" ? compoundFile : bytes);
        Assert.Empty(Run($"{Command} --sheet Old").Ended(2, "trades.xlsx", cause).Out);
    }
}
