using System.Globalization;
using static PayoffDsl.Generator.Tests.Desk;

namespace PayoffDsl.Generator.Tests.Language;

/// <summary>The check of generated code against the user's own method, with which each run starts.</summary>
public class KernelCheckTests
{
    private static readonly PricingOptions Tiny = new() { Samples = 64, Method = Method.Sobol, Threads = 1 };

    private static readonly Desk Desk = new(
        """
        interface IUniform { double Next(); }
        class Uniform : IUniform { readonly Random random = new(1); public double Next() => random.NextDouble(); }
        class Jumps { int calls; public virtual bool Comes() => ++calls % 50 == 0; }
        record Shock(double Size);
        class Anew : Lib.Note, Lib.IRate { double Lib.IRate.Get() => 2; }
        class Throws : Lib.Note, Lib.IRate { double Lib.IRate.Get() => throw new FormatException("No rate."); }
        [Model] partial record Flat(double Rate)
        {
            public int Assets => 1;
            public int Dimension(ReadOnlySpan<double> dates) => 1;
            public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
            {
                scenario.SetSpot(0, 0, Math.Exp(Rate + Math.Min(z[0], -20) + 20));
                scenario.SetDiscount(0, 1);
            }
        }
        [Payoff] partial record Digital(double Strike, Func<double> Size)
        {
            public double[] Dates => [1];
            public double Evaluate(Scenario s) => s.Spot(0) == Strike ? Size() : 0;
        }
        class Cases
        {
            static readonly Random Random = new(1);
            static double Rarely() => Random.Next(50) == 0 ? 1 : 0;

            // A rate whose exponential is not the same in scalar and in SIMD code.
            static double Rate => Enumerable.Range(1, 999).Select(i => i / 512.0).First(rate =>
                LaneMath.Exp(System.Runtime.Intrinsics.Vector512.Create(rate))[0] != Math.Exp(rate));
            public static IPayoff Interface => new ByInterface(new Uniform());
            public static IPayoff Delegate => new ByDelegate(Rarely);
            public static IPayoff Virtual => new ByVirtual(new Jumps());
            public static IPayoff Array => new ByArray();

            // Two objects cannot be compared, so only the draws can show this, and a busy machine takes few of them.
            public static IPayoff Object => new ByObject(() => new(5 + Random.NextDouble()));
            public static IPayoff RareBranch => new InRareBranch(Rarely);
            static int calls;
            public static IPayoff LateStep => new OnEachStep(step => step == 7 && ++calls % 50 == 0 ? 1 : 0);
            public static IPayoff Contract => new Digital(1, Rarely).Under(new Flat(0));
            public static IPayoff Anew => new Anew();
            public static IPayoff Throws => new Throws();
            public static IPayoff Pure => new ByDelegate(() => 1);
            public static IPayoff PureObject => new ByObject(() => new(1));
            public static IPayoff Tie => new Tie(Rate, Math.Exp(Rate));
            public static IPayoff TiedContract => new Digital(Math.Exp(Rate), () => 1).Under(new Flat(Rate));
            public static IPayoff Scratch => new Scratch();
            public static IPayoff Chaos => new Chaos();
            public static IPayoff Cancellation => new Cancellation();
        }

        """
        + Payoff("record ByInterface(IUniform Source)", "Math.Max(z[0] + (Source.Next() < 0.3 ? -1 : 0), 0)")
        + Payoff("record ByDelegate(Func<double> Jump)", "Math.Max(z[0] + Jump(), 0)")
        + Payoff("record ByVirtual(Jumps Jumps)", "Jumps.Comes() ? 0 : z[0]")
        + Payoff("record ByArray", "z[0] + MathNet.Numerics.Generate.Normal(1, 0, 1)[0]")
        + Payoff("record ByObject(Func<Shock> Next)", "Math.Max(z[0] + Next().Size, 0)")
        + Payoff("record InRareBranch(Func<double> Jump)", "Math.Abs(z[0]) > 2.5 ? Jump() : 0")
        + Payoff("record OnEachStep(Func<int, double> Jump)", """
            { double x = z[0]; for (int step = 0; step < 12; step++) x += Jump(step); return Math.Max(x - 4, 0); }
            """)
        + Payoff("class Scratch", """
            {
                for (int i = 0; i < path.Length; i++) path[i] = Math.Exp(z[0] * i / 4000);
                double sum = 0;
                foreach (double spot in path) sum += spot;
                return sum;
            }
            """, "readonly double[] path = new double[2000];")
        + Payoff("record Tie(double Rate, double Level)", "Math.Exp(Rate + Math.Min(z[0], -20) + 20) == Level ? 1 : 0")
        + Payoff("record Cancellation", "(Math.Exp(z[0] + 1e-13) - Math.Exp(z[0])) * 1e13")
        + Payoff("record Chaos", """
            { double x = z[0]; for (int i = 0; i < 200; i++) x = 3 * Math.Sin(3 * x); return x; }
            """),
        "namespace Lib; public interface IRate { double Get(); }" + Payoff(
            "public class Note : IRate",
            "Of(this) * z[0]",
            "public double Get() => 1; double Of(IRate r) => r.Get();"));

    [Theory]
    [InlineData("Interface", @"IUniform.Next at Payoffs.cs:\d+: Source.Next\(\)")]
    [InlineData("Delegate", "Func.Invoke")]
    [InlineData("Virtual", "Jumps.Comes")]
    [InlineData("Array", "Generate.Normal")]
    [InlineData("Object", "Func.Invoke")]
    [InlineData("RareBranch", "Func.Invoke")]
    [InlineData("Contract", "Func.Invoke")]
    public void HiddenStateIsRefusedAndNamed(string name, string member)
    {
        Action[] runs =
        [
            () => MonteCarlo.Price(Desk[name], Tiny),
            () => MonteCarlo.Greeks(Desk[name]),
            () => Annealer.Optimize(Desk[name]),
        ];
        Assert.All(runs, run => Assert.Matches(
            $"{member}.*hidden state|hidden state.*{member}", Assert.Throws<InvalidOperationException>(run).Message));
    }

    [Fact]
    public void StateThatShowsOnlyOnALaterStepIsFoundInALongRun() => Assert.Contains(
        "Jump(step)", Assert.Throws<InvalidOperationException>(() => MonteCarlo.Price(Desk["LateStep"])).Message);

    [Fact]
    public void RunsThatShareAScratchFieldDoNotFailEachOthersChecks()
    {
        IPayoff shared = Desk["Scratch"];
        var options = new PricingOptions { Samples = 8, Method = Method.Crude, Threads = 1 };
        double alone = MonteCarlo.Price(shared, options).Price;
        Parallel.For(0, 1000, _ => Assert.Equal(alone, MonteCarlo.Price(shared, options).Price));
    }

    [Fact]
    public void ADisagreementShowsItsDrawAndBothValues()
    {
        var error = Assert.Throws<InvalidOperationException>(() => MonteCarlo.Price(Desk["Anew"], Tiny));
        double z = Assert.Single((double[])error.Data["Draw"]);
        string expected = string.Create(
            CultureInfo.InvariantCulture,
            $"Anew gives {2 * z} by its own method, but {z} by its generated code, on the draw z = [{z}].");
        Assert.StartsWith(expected, error.Message);
    }

    [Fact]
    public void AnExceptionThatOnlyTheMethodThrowsStopsTheRun() => Assert.IsType<FormatException>(
        Assert.Throws<InvalidOperationException>(() => MonteCarlo.Price(Desk["Throws"], Tiny)).InnerException);

    [Theory]
    [InlineData("Tie")]
    [InlineData("TiedContract")]
    [InlineData("Chaos")]
    [InlineData("Cancellation")]
    public void AGapThatRoundingMakesIsNoFault(string name)
    {
        double[] draws = [.. Enumerable.Range(0, 64).Select(i => (i / 16.1) - 2)], values = new double[draws.Length];
        Desk[name].EvaluateBatch(draws, values);
        Assert.Contains(draws.Zip(values), path => Math.Abs(Desk[name].Evaluate([path.First]) - path.Second) > 1e-4);
        for (int seed = 0; seed < 20; seed++)
        {
            MonteCarlo.Price(Desk[name], Tiny with { Seed = seed });
        }
    }

    [Theory]
    [InlineData("Pure")]
    [InlineData("PureObject")]
    public void CodeWithNoStateIsPricedAndTheCheckIsNotCounted(string name)
    {
        // The mean of max(z + 1, 0) is N(1) + n(1).
        Estimate estimate = MonteCarlo.Price(Desk[name], Tiny with { Samples = 4096, Method = Method.Crude });
        Assert.Equal(0.8413447 + 0.2419707, estimate.Price, 4 * estimate.StandardError);
        Assert.Equal(4096, estimate.Evaluations);
    }
}
