using PayoffDsl.Samples;

namespace PayoffDsl.Tests.Jumps;

public partial class JumpSiteTests
{
    [Fact]
    public void ADigitalIsFoundAtItsLine()
    {
        string message = Assert.Single(Jumps(Suite.All["digital"], seed: 0));

        Assert.Contains("DigitalCall.cs", message);
        Assert.Contains("spot > Strike", message);
    }

    [Theory]
    [InlineData("knock-out", "spot >= Barrier")]
    [InlineData("digital-asian", "shortfall <= 0")]
    [InlineData("corridor", "spot > Low", "spot < High")]
    [InlineData("rare-asian")]
    [InlineData("hidden-crash")]
    public void OnlyRealJumpsAreFound(string name, params string[] sites) => AssertSites(Awkward.All[name], sites);

    // The choice of the asset to remove changes the later dates' payoff at once.
    [Fact]
    public void AHimalayaJumps() => AssertSites(Suite.Himalaya, "performance[a] > best");

    [Theory]
    [InlineData(0)]
    [InlineData(1e9)]
    public void KinksAreNotTakenForJumps(double offset) =>
        AssertSites(new Branches(offset, Gap: 0, Level: 0, Window: 0, Dimension: 100));

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(-0.001, 0, 1)]
    [InlineData(0.001, 1, 1)]
    [InlineData(1, 4.5, 1)]
    [InlineData(0.01, 0, 250)]
    [InlineData(1, 3, 250)]
    [InlineData(-0.01, 3, 250)]
    public void ASmallOrRareJumpIsFoundBehindManyKinks(double gap, double level, int dimension) =>
        AssertSites(new Branches(0, gap, level, Window: 0, dimension), "last > Level");

    [Fact]
    public void ANarrowWindowIsFound() =>
        AssertSites(
            new Branches(0, Gap: 0, Level: 0, Window: 1e-4, Dimension: 2), "Window > last - 1", "last - 1 > -Window");

    private static IEnumerable<string> Jumps(IPayoff payoff, int seed) =>
        MonteCarlo.Greeks(payoff, new() { Method = Method.Crude, Samples = 64, Seed = seed }).Notices
            .Where(notice => notice.Kind == NoticeKind.JumpIncluded).Select(notice => notice.Message);

    private static void AssertSites(IPayoff payoff, params string[] sites)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            string[] messages = [.. Jumps(payoff, seed)];
            Assert.Equal(sites.Length, messages.Length);
            Assert.All(sites, site => Assert.Contains(messages, message => message.Contains(site)));
        }
    }

    [Payoff]
    internal readonly partial record struct Branches(
        double Offset, double Gap, double Level, double Window, int Dimension)
    {
        public double Evaluate(ReadOnlySpan<double> z)
        {
            double sum = Offset, last = z[Dimension - 1];
            for (int i = 0; i < Dimension - 1; i++)
            {
                sum += z[i] < 0.3 ? 0.3 - z[i] : 0;
            }

            if (Window > 0 && Window > last - 1 && last - 1 > -Window)
            {
                sum += 1;
            }

            return last > Level ? sum + last - Level + Gap : sum;
        }
    }
}
