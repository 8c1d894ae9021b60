using System.Reflection;

namespace PayoffDsl.Generator.Tests.Idioms;

/// <summary>Idioms in whole runs, and what their errors advise.</summary>
public class IdiomPricingTests
{
    private const string Source = """
        using PayoffDsl;
        public interface IPay { double At(double spot); }
        public record Coupon(double Rate);

        [Payoff]
        public partial class Scratch(double scale)
        {
            readonly double[] squares = new double[3];
            public int Dimension => 3;
            public double Evaluate(ReadOnlySpan<double> z)
            {
                for (int i = 0; i < 3; i++) squares[i] = scale * z[i] * z[i];
                return squares.Sum();
            }
        }

        [Payoff]
        public partial record Strip(double Expiry, int Count)
        {
            public double[] Dates => Enumerable.Range(1, Count).Select(i => Expiry * i / Count).ToArray();
            public double Evaluate(Scenario s)
            {
                List<double> paid = [];
                for (int date = 0; date < Count; date++) paid.Add(s.Discount(date));
                return paid.Sum();
            }
        }

        [Payoff]
        public partial record Indexed(Coupon[] Coupons)
        {
            public int Dimension => 1;
            public double Evaluate(ReadOnlySpan<double> z) => Coupons[z[0] > 0 ? 1 : 0].Rate;
        }

        [Payoff]
        public partial record Unimplemented<T>(IPay Pay, T Other) where T : struct, IPay
        {
            public int Dimension => 1;
            public double Evaluate(ReadOnlySpan<double> z) => Pay.At(z[0]) + Other.At(z[0]);
        }

        public static class Trades
        {
            public static IPayoff Scratch => new Scratch(2);
            public static IPayoff Strip => new Strip(2, 2).Under(new BlackScholes(100, 0.05, 0, 0.2));
            public static IPayoff Indexed => new Indexed([new(1), new(3)]);
        }
        """;

    private static readonly Lazy<Assembly> Compiled = new(() => new Build(Source).Load());

    [Fact]
    public void AScratchFieldPassesTheCheckBeforeARun()
    {
        Greek greek = MonteCarlo.Greeks(Trade("Scratch"), new PricingOptions { Samples = 20_000 })["scale"];
        Assert.Equal(3, greek.Value, 4 * greek.StandardError);
    }

    [Fact]
    public void DatesFromAQueryHaveTheirGreek() => Assert.Equal(
        (-0.025 * Math.Exp(-0.05)) - (0.05 * Math.Exp(-0.1)), (double)Snippet.Greeks(Trade("Strip"))["Expiry"], 1e-9);

    [Fact]
    public void ThePathMayChooseARecord() =>
        Assert.Equal(new() { ["Coupons[0].Rate"] = 0.0, ["Coupons[1].Rate"] = 1.0 }, Snippet.Greeks(Trade("Indexed")));

    [Fact]
    public void FillingRowsIsPointedToALoopThatWorks()
    {
        const string Rows = "double[] row = [z[0]]; var rows = new double[2][]; ";
        const string Sum = "return rows[0][0] + rows[1][0];";
        var build = new Build(Snippet.Payoff(Rows + "Array.Fill(rows, row);" + Sum));
        Assert.EndsWith("Write it as a loop that assigns each item.", Build.Message(Assert.Single(build.Reported)));
        Snippet.AssertFollowsItsMethod(Snippet.Compile(Rows + "for (int i = 0; i < 2; i++) rows[i] = row;" + Sum));
    }

    private static IPayoff Trade(string name) =>
        (IPayoff)Compiled.Value.GetType("Trades").GetProperty(name).GetValue(null);
}
