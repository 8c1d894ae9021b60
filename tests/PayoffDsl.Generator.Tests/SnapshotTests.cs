using System.Runtime.CompilerServices;

namespace PayoffDsl.Generator.Tests;

public class SnapshotTests
{
    [ModuleInitializer]
    internal static void Initialize() => VerifySourceGenerators.Initialize();

    [Theory]
    [InlineData("AsianCall")]
    [InlineData("AutocallableNote")]
    [InlineData("LocalVolatilityCall")]
    public Task Sample(string name) => VerifyCompiling(new Build(Repository.Sample(name))).UseTextForParameters(name);

    [Fact]
    public Task ContractAndModel() => VerifyCompiling(new Build("""
        using PayoffDsl;

        [Payoff]
        public readonly partial record struct Put(double Strike, double Expiry)
        {
            public double[] Dates => [Expiry];

            public double Evaluate(Scenario s) => s.Discount(0) * Math.Max(0, Strike - s.Spot(0));
        }

        [Model]
        public readonly partial record struct Bachelier(double Spot, double Volatility)
        {
            public int Assets => 1;

            public int Dimension(ReadOnlySpan<double> dates) => dates.Length;

            public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
            {
                double spot = Spot;
                for (int date = 0; date < dates.Length; date++)
                {
                    spot += Volatility * Math.Sqrt(dates[date] - (date == 0 ? 0 : dates[date - 1])) * z[date];
                    scenario.SetSpot(date, 0, spot);
                    scenario.SetDiscount(date, 1);
                }
            }
        }
        """));

    [Fact]
    public Task Diagnostics()
    {
        var build = new Build(Snippet.Payoff(
            "\ntotal += Fixings.Distinct().Sum();\ndouble noise = Random.Shared.NextDouble();\n"
                + "Console.WriteLine(noise);\nreturn Power(z[0]) * Fixings.Max();\n",
            "double total;\ndouble[] Fixings = [];\nstatic double Power(double x) => x < 1 ? x : Power(x / 2);"));
        Assert.Empty(Build.Faults(build.Output.GetDiagnostics()));
        return Verify(build.Driver).UseDirectory("Snapshots");
    }

    private static SettingsTask VerifyCompiling(Build build)
    {
        build.Emit();
        return Verify(build.Driver).UseDirectory("Snapshots");
    }
}
