namespace PayoffDsl.Cli.Tests;

public sealed class BadInputTests : InProcessTest
{
    [Theory]
    [InlineData("prise desk.cs", "Did you mean price?")]
    [InlineData("price --tolerence 1", "Did you mean --tolerance?")]
    [InlineData("price desk.cs --set", "--set")]
    [InlineData("price missing.cs", "'missing.cs' does not exist")]
    [InlineData("price trades.csv", "--book")]
    [InlineData("price desk.cs", "several payoffs: Asian, Covariance")]
    [InlineData("price desk.cs --payoff Asain", "Did you mean Asian?")]
    [InlineData($"price {Asian} --set Strke=1", "Did you mean Strike?")]
    [InlineData($"price {Asian} --set Strike=NaN", "Strike: 'NaN' is not a number")]
    [InlineData($"price {Asian} --set Strike=1,234", "could be 1234 or 1.234")]
    [InlineData($"price {Asian} --samples 0", "--samples must be from 1")]
    [InlineData($"price {Asian} --model Heston", "takes no model")]
    [InlineData($"price {Asian} --antithetic trades.csv", "trades.csv")]
    [InlineData($"price {Asian} --book missing.csv", "'missing.csv' does not exist")]
    [InlineData($"price {Asian} --book trades.csv --out trades.csv", "also an input")]
    [InlineData($"price {Asian} --book trades.csv --out no/prices.csv --samples 1e13", "folder does not exist")]
    [InlineData($"compare {Asian} --report . --samples 1e13", "is a folder")]
    [InlineData("price desk.cs --payoff CashOrNothing", "needs a value for Strike")]
    [InlineData("price --payoff European --set Strike=1 --set Expiry=1", "--model: ")]
    [InlineData("price shapes.cs --payoff Guarded --set Level=-1", "The level is negative.")]
    [InlineData("price shapes.cs --payoff Guarded --set Level=1 --set Levels=1,2", "takes (Level) or (Levels)")]
    public void IsRefusedWithItsCause(string words, string cause) => Assert.Empty(Run(words).Ended(2, cause).Out);

    [Fact]
    public void CompileErrorsShowTheFileTheLineAndTheSource()
    {
        Write("bad.cs", """
            [Payoff]
            partial record Bad(double Strike)
            {
                public int Dimension => 1;
                public double Evaluate(ReadOnlySpan<double> z) => z[0] - Strik;
            }
            """);
        Run("price bad.cs").Ended(2, "bad.cs has 1 error.", "bad.cs(5,62): CS0103", "=> z[0] - Strik;", " ^^^^^");
    }

    [Fact]
    public void APayoffThatIsNotFiniteFailsTheRun() =>
        Run("price shapes.cs --payoff Guarded --set Level=0").Ended(1, "error: ");

    [Fact]
    public void FilesPastTheLimitsAreRefused()
    {
        Write("large.cs", new string(' ', InputLimits.SourceBytes + 1));
        Run("price large.cs").Ended(2, "limit of 1 MiB");

        Write("wide.csv", $"ID,Strike\nA,100\n{new string('x', 3 * InputLimits.LineCharacters)},100\n");
        Assert.Empty(Run($"price {Asian} --book wide.csv").Ended(2, "line 3 is longer than the limit").Out);

        using (FileStream sparse = File.Create(PathOf("large.csv")))
        {
            sparse.SetLength(InputLimits.BookBytes + 1);
        }

        Run($"price {Asian} --book large.csv").Ended(2, "limit of 1,024 MiB");
    }
}
