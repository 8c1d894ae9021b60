using PayoffDsl.Contracts;

namespace PayoffDsl.Cli.Tests.Books;

public sealed class TimeTests : BookTest
{
    private static readonly DateOnly Today = new(2027, 1, 5);
    private static readonly Notation Dated = new() { Today = Today, DecimalMark = '.' };

    [Theory]
    [InlineData("2027-12-31|2027/12/31|31/12/2027|12/31/2027|31.12.2027|31.12.27|12/31/27|20271231|46752|46752.0", 360)]
    [InlineData("31-Dec-27|31DEC2027|31 December 2027|Dec 31, 2027|Friday, December 31st, 2027|31. Dez. 2027", 360)]
    [InlineData("2027-12-31T00:00:00Z|2027-12-31 17:30|12/31/2027 12:00:00 AM|2027\u5E7412\u670831\u65E5", 360)]
    [InlineData("6M|6m|6 months|0.5Y|181D|25W6D", 181)]
    [InlineData("1Y6M|18M|1.5y", 547)]
    [InlineData("2026-12-31", -5)]
    public void ReadsDatesAndTenors(string spellings, int days) =>
        Assert.All(spellings.Split('|'), text => Assert.Equal(days / 365.0, WrittenTime.Read(text, Dated)));

    [Theory]
    [InlineData("01/02/2028", "--date-order")]
    [InlineData("27-12-28", "year in full")]
    [InlineData("31/02/2028", "no day")]
    [InlineData("1/2", "fraction")]
    [InlineData("Dec-27", "not a number of years")]
    public void RefusesWhatIsNoDateOrCouldBeTwo(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => WrittenTime.Read(text, Dated)).Message);

    [Theory]
    [InlineData("Dec 31, 2027, 30 Jun 2028", "2027-12-31 2028-06-30")]
    [InlineData("[3M,6M,1Y]", "2027-04-05 2027-07-05 2028-01-05")]
    [InlineData("46752 46783", "2027-12-31 2028-01-31")]
    [InlineData("2027-01-31 to 2027-04-15 every 1M", "2027-02-28 2027-03-31 2027-04-15")]
    [InlineData("2027-01-05, 2027-07-05, quarterly, with start", "2027-01-05 2027-04-05 2027-07-05")]

    // Good Friday and Easter Monday are the 26th and 29th of March. The 31st of July is a Saturday.
    [InlineData("2027-01-26, 2027-03-26, 1M, TARGET", "2027-02-26 2027-03-30")]
    [InlineData("2027-03-24 to 2027-03-31 daily TARGET", "2027-03-25 2027-03-30 2027-03-31")]
    [InlineData("2027-01-31 to 6M every 6M TARGET", "2027-07-30")]
    [InlineData("2027-01-31 to 6M every 6M TARGET following", "2027-08-02")]

    // New York keeps the 4th of July on Monday the 5th.
    [InlineData("today to 6M every 3M TARGET+NYSE", "2027-04-05 2027-07-06")]
    public void ReadsListsAndSchedules(string text, string dates) => Assert.Equal(
        dates.Split(' ').Select(date => (DateOnly.ParseExact(date, "O").DayNumber - Today.DayNumber) / 365.0),
        WrittenTime.ReadList(text, Dated));

    [Theory]
    [InlineData("2027-01-05 to 2028-01-05", "a start, an end and a period")]
    [InlineData("2028-01-05 to 2027-01-05 every 1M", "end after")]
    [InlineData("2027-01-05 to 2028-01-05 every 1M TARGIT", "Did you mean TARGET?")]
    [InlineData("0 to 400Y every 1D", "limit")]
    public void RefusesBadSchedules(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => WrittenTime.ReadList(text, Dated)).Message);

    [Fact]
    public void TheWholeFileSettlesWhetherTheDayIsFirst()
    {
        const string Flags = $"--payoff European {Flat} --today 2027-01-05";
        const string Top = "Strike,Expiry,Trade date\n100,01/02/2028,";
        double february = Library(new European(100, 392 / 365.0)), january = Library(new European(100, 362 / 365.0));
        Assert.Equal(february, Numbers(Price(Top + "\n100,13/02/2028,\n", Flags))[0]);
        Assert.Equal(january, Numbers(Price(Top + "12/28/2026\n", Flags))[0]);
        Assert.Equal(january, Numbers(Price(Top, Flags + " --date-order mdy"))[0]);
        Price(Top + "\n100,13/02/2028,\n100,02/13/2028,\n", Flags).Ended(
            1, "line 2, column 2", "--date-order", "2 of 3");
    }

    [Fact]
    public void WithNoDateATenorIsAShareOfAYearAndADateIsRefused()
    {
        RunResult result = Price("Strike,Expiry\n100,6M\n100,2027-12-31\n100,46752\n100,2027\n6M,1\n");
        result.Ended(1, "line 3, column 2", "line 4, column 2", "--today", "would be 2027 years", "line 6, column 1");
        Assert.Equal(Library(new European(100, 0.5)), Numbers(result)[0]);
    }

    [Fact]
    public void AScheduleKeepsItsStartForAContractThatMeasuresFromIt()
    {
        RunResult result = Price("Product,Dates\nCliquet,0 to 1Y every 6M\nCliquet,3M to 1Y every 3M\n", Flat);
        Assert.Equal(Library(new Cliquet([0, 0.5, 1])), Numbers(result.Ended(1, "cannot start later"))[0]);
    }

    [Theory]
    [InlineData("4,512.50", new[] { 4512.5 })]
    [InlineData("4,512.50; 4,498", new[] { 4512.5, 4498 })]
    [InlineData("4,512.50, 4,498.25", new[] { 4512.5, 4498.25 })]
    [InlineData("52 187.5", new[] { 52, 187.5 })]
    [InlineData("30,180,365", new[] { 30.0, 180, 365 })]
    [InlineData("4,512", null)]
    [InlineData("4,512.50,4,498.25", null)]
    [InlineData("64,200.50", null)]
    [InlineData("4 512.50", null)]
    public void ThousandsInAListAreReadOrRefused(string text, double[]? expected)
    {
        object Read() => ValueReader.Read(typeof(double[]), text, Dated);
        if (expected is null)
        {
            Assert.Contains("thousands", Assert.Throws<InputException>(Read).Message);
        }
        else
        {
            Assert.Equal(expected, Read());
        }
    }
}
