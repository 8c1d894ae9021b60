using PayoffDsl.Contracts;
using LocalVolatility = PayoffDsl.Samples.LocalVolatility;

namespace PayoffDsl.Tests.Models;

public partial class UserModelTests
{
    public enum Omission
    {
        Spot,
        Discount,
        InitialSpot,
        Variance,
        SpotOnRarePaths,
    }

    [Fact]
    public void AFlatSurfaceIsBlackScholesOnCommonDraws()
    {
        var barrier = new ContinuousBarrier(BarrierKind.UpAndOut, 130, 100, 1, Rebate: 2, Steps: 12);
        double[,] surface = { { 0.25, 0.25 }, { 0.25, 0.25 } };
        var flat = new LocalVolatility(100, 0.05, 0.02, [0, 1], [90, 110], surface, 12);
        Expect.Same(Expect.Values(barrier.Under(Markets.One())), Expect.Values(barrier.Under(flat)));
    }

    [Fact]
    public void ASkewedSurfaceGivesTheDisplacedDiffusionsPriceAndGreeks()
    {
        // With no drift and a volatility of 0.1 (S + 100) / S, the price plus 100 is lognormal.
        double[] levels = [.. Enumerable.Range(0, 40).Select(i => 40 * Math.Pow(1.04, i))];
        double[,] surface = new double[2, levels.Length];
        foreach ((int i, double level) in levels.Index())
        {
            surface[0, i] = surface[1, i] = 0.1 * (level + 100) / level;
        }

        var model = new LocalVolatility(100, 0, 0, [0, 1], levels, surface, 50);
        Risk risk = MonteCarlo.Greeks(new European(100, 0.5).Under(model), Expect.Auto);
        static double Price(double[] x) => Formulas.Black(x[0] + 100, x[1] + 100, 0.01 * x[2]);

        // The surface is linear between its levels, which moves the volatility by a part in 10,000.
        double[] at = [100, 100, 0.5];
        Expect.Near(Price(at), new Greek(risk.Price.Price, risk.Price.StandardError), 2e-4);
        Assert.All(
            ["Model.Spot", "Strike", "Expiry"],
            (name, i) => Expect.Near(Formulas.Slope(Price, at, i), risk[name], 2e-4));
    }

    [Fact]
    public void EveryPointOfTheSurfaceHasAGreek() => Expect.GreeksOnCommonDraws(
        x => new Asian(100, [0, 0.5, 0.5, 1]).Under(
            new LocalVolatility(
                100, x[3], 0, [0, 1], [80, 99, 120], new[,] { { x[0], x[1], 0.2 }, { 0.3, 0.2, x[2] } }, 10)),
        ("Model.Volatilities[0,0]", 0.35), ("Model.Volatilities[0,1]", 0.25), ("Model.Volatilities[1,2]", 0.15),
        ("Model.Rate", 0.03));

    [Theory]
    [InlineData(Omission.Spot, "the spot of asset 0 on date 1")]
    [InlineData(Omission.Discount, "the discount on date 1")]
    [InlineData(Omission.InitialSpot, "SetInitialSpot")]
    [InlineData(Omission.Variance, "SetVariance")]
    public void WhatAModelLeavesUnsetIsRefusedAtUnder(Omission omission, string words) => Expect.Refused(
        () => new ContinuousBarrier(BarrierKind.UpAndOut, 130, 100, 1, Steps: 2).Under(new Forgetful(omission)),
        "Forgetful",
        words);

    [Theory]
    [InlineData(Omission.InitialSpot)]
    [InlineData(Omission.Variance)]
    public void WhatTheContractDoesNotReadMayBeUnset(Omission omission) =>
        Expect.Price(100, new European(0, 1).Under(new Forgetful(omission)));

    [Fact]
    public void ASpotUnsetOnRarePathsStopsTheRun()
    {
        // A comparison would hide a NaN, and a path would otherwise be paid on the spot of one before it.
        IPayoff payoff = new DiscreteBarrier(BarrierKind.UpAndOut, 130, 100, [1, 2, 3]).Under(
            new Forgetful(Omission.SpotOnRarePaths));
        Assert.Contains(
            "SetSpot", Assert.Throws<InvalidOperationException>(() => MonteCarlo.Price(payoff, Expect.Sobol)).Message);
        Assert.Throws<InvalidOperationException>(() => payoff.Evaluate([4]));
    }

    [Model]
    internal readonly partial record struct Forgetful(Omission Omits)
    {
        public int Assets => 1;

        public int Dimension(ReadOnlySpan<double> dates) => 1;

        public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
        {
            if (Omits != Omission.InitialSpot)
            {
                scenario.SetInitialSpot(0, 100);
            }

            for (int date = 0; date < dates.Length; date++)
            {
                if (date != 1 || !(Omits == Omission.Spot || (Omits == Omission.SpotOnRarePaths && z[0] > 3.5)))
                {
                    scenario.SetSpot(date, 0, 100 + z[0]);
                }

                if (date != 1 || Omits != Omission.Discount)
                {
                    scenario.SetDiscount(date, 1);
                }

                if (Omits != Omission.Variance)
                {
                    scenario.SetVariance(date, 0, 0.01);
                }
            }
        }
    }
}
