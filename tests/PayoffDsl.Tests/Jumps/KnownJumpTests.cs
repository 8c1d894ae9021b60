using PayoffDsl.Studies;

namespace PayoffDsl.Tests.Jumps;

/// <summary>A short form of the studies of jumps, against the same quadratures.</summary>
public class KnownJumpTests
{
    private const int Seeds = 8;

    public static TheoryData<string> Names => [.. KnownJump.All.Select(known => known.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void PricesAndGreeksOfBothOrdersAreWithinTheirErrors(string name)
    {
        KnownJump known = KnownJump.All.Single(each => each.Name == name);
        double[][] misses = [.. Enumerable.Range(0, Seeds).Select(seed =>
        {
            var options = new PricingOptions { Samples = 1 << 13, Seed = seed, SecondOrder = [known.Spot] };
            Risk risk = MonteCarlo.Greeks(known.Payoff, options);
            Assert.Empty(risk.Warnings);
            return Array.ConvertAll(known.Figures(risk), each => each.Miss / each.Found.StandardError);
        })];

        // No figure is biased, and together they scatter about as their errors say.
        Assert.All(misses[0], (_, figure) => Assert.InRange(misses.Sum(run => run[figure]) / Math.Sqrt(Seeds), -4, 4));
        Assert.InRange(Math.Sqrt(misses.SelectMany(run => run).Average(miss => miss * miss)), 0.4, 1.5);
    }

    // A short run gains less than the long ones of the manual.
    [Theory]
    [InlineData("digital-asian", 200)]
    [InlineData("knock-out", 20)]
    [InlineData("autocall", 700)]
    [InlineData("worst-of", 20)]
    [InlineData("phoenix", 14)]
    [InlineData("heston-autocall", 1000)]
    public void AutoGainsOnJumps(string name, double gain)
    {
        IPayoff payoff = KnownJump.All.Single(each => each.Name == name).Payoff;
        double Cost(int seed) => 1 / MonteCarlo.Price(payoff, new() { Samples = 1 << 15, Seed = seed }).Gain;
        Assert.InRange(1 / Enumerable.Range(0, 4).Average(Cost), gain, double.MaxValue);
    }
}
