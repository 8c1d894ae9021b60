using PayoffDsl.Contracts;
using PayoffDsl.Samples;
using PayoffDsl.Tests.Models;

namespace PayoffDsl.Tests.Jumps;

public class SecondOrderTests
{
    private static readonly string[] Names = ["Model.Spot", "Model.Volatility", "Expiry", "Model.Rate"];
    private static readonly IPayoff Call = new European(105, 0.8).Under(new BlackScholes(100, 0, 0, 0.25));

    [Fact]
    public void ACallHasBlackAndScholessSecondDerivatives() => Assert.All([Method.Auto, Method.Crude], method =>
    {
        Risk risk = MonteCarlo.Greeks(Call, new() { Method = method, Samples = 1 << 16, SecondOrder = Names });

        Assert.Empty(risk.Warnings);
        Assert.Equal(Names.Length * risk.Greeks.Count, risk.SecondOrder.Count);
        Assert.All(Names, (first, i) => Assert.All(Names, (second, j) =>
        {
            double expected = Slope(x => Slope(Black, x, j), [100, 0.25, 0.8, 0], i);
            Expect.Near(expected, risk[first, second], 1e-4);
        }));
        Assert.InRange(risk["Model.Spot", "Model.Spot"].StandardError, 0, method == Method.Auto ? 1e-4 : 1e-3);
    });

    [Fact]
    public void AGammasErrorBarHoldsAndIsNotWide()
    {
        double gamma = Slope(x => Slope(Black, x, 0), [100, 0.25, 0.8, 0], 0);
        double[] misses = [.. Enumerable.Range(0, 100).Select(seed =>
        {
            var options = new PricingOptions { Samples = 1 << 13, Seed = seed, Threads = 1, SecondOrder = Names[..1] };
            Greek found = MonteCarlo.Greeks(Call, options)[Names[0], Names[0]];
            return (found.Value - gamma) / found.StandardError;
        })];

        Assert.InRange(misses.Count(miss => Math.Abs(miss) < 2.1), 90, 100);
        Assert.InRange(Math.Sqrt(misses.Average(miss => miss * miss)), 0.4, 1.2);
    }

    [Fact]
    public void TheFirstOrderIsTheSameWithOrWithoutIt()
    {
        var options = new PricingOptions { Samples = 1 << 13 };
        Risk both = MonteCarlo.Greeks(Suite.Asian, options with { SecondOrder = ["Spot", "Spot"] });

        Assert.Equal(MonteCarlo.Greeks(Suite.Asian, options).Greeks, both.Greeks);
        Assert.Equal(both["Spot", "Strike"], both["Strike", "Spot"]);
        Assert.Contains("SecondOrder", Assert.Throws<KeyNotFoundException>(() => both["Strike", "Rate"]).Message);
        Assert.Contains("known names", Assert.Throws<KeyNotFoundException>(() => both["Spot", "Vol"]).Message);
    }

    [Fact]
    public void AnUnknownNameListsTheKnownOnes() => Expect.Refused(
        () => MonteCarlo.Greeks(Call, new PricingOptions { SecondOrder = ["Spot"] }),
        "'Spot'",
        "Strike, Expiry, Model.Spot");

    [Fact]
    public void AParameterWithNoGreekHasNoSecondOrder()
    {
        IPayoff call = new European(100, 1).Under(new Heston(100, 0, 0, 0.04, 1.5, 0.04, 0.3, correlation: -1));
        Risk risk = MonteCarlo.Greeks(call, new() { Samples = 1024, SecondOrder = ["Model.Correlation"] });

        Assert.Empty(risk.SecondOrder);
        Assert.Throws<NotSupportedException>(() => risk["Model.Correlation", "Strike"]);
    }

    private static double Black(double[] x) =>
        Math.Exp(-x[3] * x[2]) * Formulas.Black(x[0] * Math.Exp(x[3] * x[2]), 105, x[1] * x[1] * x[2]);

    private static double Slope(Func<double[], double> formula, double[] at, int i)
    {
        double step = 3e-4 * Math.Max(at[i], 0.3);
        double Moved(double by) => formula([.. at[..i], at[i] + by, .. at[(i + 1)..]]);
        return (Moved(step) - Moved(-step)) / (2 * step);
    }
}
