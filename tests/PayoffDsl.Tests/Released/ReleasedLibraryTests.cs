extern alias Version1;

using PayoffDsl.Kernels;
using New = PayoffDsl.Desk;
using Old = Version1::PayoffDsl.Desk;

namespace PayoffDsl.Tests.Released;

/// <summary>Runs a library that the first release compiled, beside the same source compiled today.</summary>
public class ReleasedLibraryTests
{
    private static readonly double[] Dates = [0.25, 0.5, 1];
    private static readonly PricingOptions Options = new() { Samples = 1 << 13, Seed = 5 };

    [Fact]
    public void APayoffGivesTheSameResults()
    {
        double[] rungs = [70, 95, 120];
        double[,] weights = { { 1, 2 } };
        AssertSame(new New.Ladder(100, 0.1, rungs[..1], weights), new Old.Ladder(100, 0.1, rungs[..1], weights));

        var options = Options with { Method = Method.Sobol };
        Assert.Equal(
            MonteCarlo.Price(new New.Ladder(100, 0.1, rungs, weights), options).Price,
            MonteCarlo.Price(new Old.Ladder(100, 0.1, rungs, weights), options).Price,
            1e-10);
    }

    [Fact]
    public void ContractsAndModelsOfEitherAgeMeet()
    {
        IPayoff today = new New.AveragePut(101, Dates).Under(new New.Bachelier(100, 0.03, 20));
        AssertSame(today, new Old.AveragePut(101, Dates).Under(new Old.Bachelier(100, 0.03, 20)));
        AssertSame(today, new Old.AveragePut(101, Dates).Under(new New.Bachelier(100, 0.03, 20)));
        AssertSame(today, new New.AveragePut(101, Dates).Under(new Old.Bachelier(100, 0.03, 20)));

        var heston = new Heston(100, 0.02, 0, 0.04, 1.5, 0.04, 0.3, -0.7);
        AssertSame(new New.AveragePut(101, Dates).Under(heston), new Old.AveragePut(101, Dates).Under(heston));
    }

    [Fact]
    public void AJumpIsStillPricedAndNamed()
    {
        Risk risk = MonteCarlo.Greeks(new Old.CashCall(110, 20), Options);

        Assert.Equal(Gaussian.Cdf(-0.5), risk.Price.Price, 4 * risk.Price.StandardError);
        Notice jump = Assert.Single(risk.Notices);
        Assert.Equal((NoticeKind.Jump, "Desk.cs"), (jump.Kind, jump.Place.File));
        Assert.Equal("100 + (Volatility * z[0]) > Strike", jump.Place.Code);
        Assert.Contains("Rebuild", Assert.Single(risk.Warnings));
    }

    [Fact]
    public void OnlyThePartThatJumpsMustBeRebuilt()
    {
        Risk old = MonteCarlo.Greeks(new Old.Touch(110, Dates).Under(new BlackScholes(100, 0, 0, 0.2)), Options);
        Assert.Contains("s.Spot(date) >= Level", Assert.Single(old.Warnings));
        Assert.Contains("Rebuild", old.Warnings[0]);

        Risk mixed = MonteCarlo.Greeks(new New.Touch(110, [1]).Under(new Old.Bachelier(100, 0, 20)), Options);
        Assert.Empty(mixed.Warnings);
        Assert.Equal(Gaussian.Pdf(0.5) / 20, mixed["Model.Spot"].Value, 1e-6);
    }

    [Fact]
    public void SecondOrderSaysToRebuild()
    {
        IPayoff put = new Old.AveragePut(101, Dates).Under(new New.Bachelier(100, 0.03, 20));
        Risk risk = MonteCarlo.Greeks(put, Options with { SecondOrder = ["Model.Spot"] });

        Assert.Contains("Rebuild", Assert.Throws<NotSupportedException>(() => risk["Model.Spot", "Strike"]).Message);
        Assert.Contains("Rebuild", Assert.Single(risk.Warnings));
        Assert.InRange(risk["Model.Spot"].Value, -1, 0);
    }

    // The figures are those of Black and Scholes's formula.
    [Fact]
    public void AProgramStillRuns() => Assert.Equal("8.0 0.54 mine 0", Old.Program.Run());

    [Fact]
    public void ItsKernelsAreOfTheFirstVersion() =>
        Assert.Equal(KernelChannel.First, PayoffKernel.For(new Old.CashCall(110, 20)).ChannelVersion);

    [Fact]
    public void AKernelOfALaterVersionIsRefused()
    {
        var error = Assert.Throws<NotSupportedException>(() => MonteCarlo.Price(new FromTheFuture()));
        Assert.Contains("FromTheFuture was compiled by a newer PayoffDsl", error.Message);
    }

    private static void AssertSame(IPayoff today, IPayoff released)
    {
        Risk expected = MonteCarlo.Greeks(today, Options), found = MonteCarlo.Greeks(released, Options);
        Assert.Equal(expected.Price.Price, found.Price.Price, 1e-9);
        Assert.Equal(expected.Greeks.Keys, found.Greeks.Keys);
        Assert.All(expected.Greeks, greek => Assert.Equal(greek.Value.Value, found[greek.Key].Value, 1e-9));

        double[] z = [.. Enumerable.Repeat(-0.3, today.Dimension)], slopes = new double[z.Length], old = [.. slopes];
        Assert.Equal(today.ValueAndGradient(z, slopes), released.ValueAndGradient(z, old), 1e-12);
        Assert.All(slopes, (slope, i) => Assert.Equal(slope, old[i], 1e-12));
    }

    private sealed class FromTheFuture : DirectKernel, ICompiledPayoff
    {
        public override int ChannelVersion => KernelChannel.Current + 1;

        public PayoffKernel CreateKernel() => this;

        public double Evaluate(ReadOnlySpan<double> z) => 0;

        public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => values.Clear();

        public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients) =>
            values.Clear();

        public override IReadOnlyList<KernelParameter> DescribeParameters() => [];

        public override void AccumulateGreeks(
            ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values) => values.Clear();

        public override void CollectGreeks(Span<Lanes> sums) => sums.Clear();

        protected override double DifferentiateOne(ReadOnlySpan<double> z, Span<double> gradient) => 0;

        protected override void GiveBack()
        {
        }
    }
}
