extern alias Version1;

using PayoffDsl.Contracts;
using PayoffDsl.Tests.Contracts.Holders;
using Old = Version1::PayoffDsl.Desk;

namespace PayoffDsl.Tests.Contracts;

/// <summary>The expected values are Black and Scholes's, and their differences.</summary>
public class HeldLegTests
{
    private const double Spot = 100, Rate = 0.03, Volatility = 0.2;

    private static readonly BlackScholes Model = new(spot: Spot, rate: Rate, dividend: 0, volatility: Volatility);
    private static readonly PricingOptions Options = new() { Samples = 1 << 14, Seed = 5 };
    private static readonly double Discount = Math.Exp(-Rate);

    [Fact]
    public void EachLegHasItsOwnGreeks()
    {
        static double Value(double spot) => Call(80, spot) - Call(110, spot);
        IPayoff spread = new TwoShipped(new(80, 1), new(110, 1)).Under(Model);
        Risk risk = MonteCarlo.Greeks(spread, Options with { SecondOrder = ["Model.Spot", "Short.Strike"] });

        Near(Value(Spot), risk.Price);
        Near(-Bet(80), risk["Long.Strike"]);
        Near(Bet(110), risk["Short.Strike"]);
        Near(Slope(Value, Spot), risk["Model.Spot"]);
        Near(Slope(spot => Slope(Value, spot), Spot), risk["Model.Spot", "Model.Spot"]);
        Near(Slope(strike => Bet(strike), 110), risk["Short.Strike", "Short.Strike"]);
        Refused(risk, "Long.Expiry", "moves the dates of Long away");
    }

    [Fact]
    public void AListMayHoldJumpsNullsPortfoliosAndOtherHolders()
    {
        var spread = new TwoShipped(new(95, 1), new(110, 1));
        IContract[] legs = [new Digital(105, 0.5), null, new Portfolio((2, new European(90, 0.5)))];
        var early = new Weighted(legs, [10, 7, -1], [0.5, 1]);
        Risk risk = MonteCarlo.Greeks(new Portfolio((1, early), (3, spread)).Under(Model), Options);

        Near(Bet(105, expiry: 0.5), risk["Legs[0].Weights[0]"]);
        Near(10 * Slope(strike => Bet(strike, expiry: 0.5), 105), risk["Legs[0].Legs[0].Strike"]);
        Near(2 * Bet(90, expiry: 0.5), risk["Legs[0].Legs[2].Legs[0].Strike"]);
        Near(3 * Bet(110), risk["Legs[1].Short.Strike"]);
        Near(-4 * Bet(95), Greeks(new Weighted([spread], [4], [1]))["Legs[0].Long.Strike"]);
    }

    [Fact]
    public void WhatHolderAndLegBothReadIsOneTotal()
    {
        static double Value(double expiry) => Call(100, expiry: expiry) + (100 * Math.Exp(-Rate * expiry));
        IPayoff refunded = new Refunded(new(100, 1)).Under(Model);
        Risk risk = MonteCarlo.Greeks(refunded, Options with { SecondOrder = ["Call.Expiry"] });

        Near(Discount - Bet(100), risk["Call.Strike"]);
        Near(Slope(Value, 1), risk["Call.Expiry"]);
        Near(Slope(expiry => Slope(Value, expiry), 1), risk["Call.Expiry", "Call.Expiry"]);
    }

    [Fact]
    public void ALegThatIsReachedTwiceHasOneGreek()
    {
        var call = new European(100, 1);
        Risk risk = Greeks(new Book([new(2, call), new(3, call)], []));

        Near(-5 * Bet(100), risk["Positions[0].Option.Strike"]);
        Near(5 * Slope(expiry => Call(100, expiry: expiry), 1), risk["Positions[0].Option.Expiry"]);
        Assert.DoesNotContain("Positions[1].Option.Strike", risk.Greeks.Keys);
    }

    [Fact]
    public void ADateThatOnlySomeLegsFollowHasNoGreek()
    {
        Risk risk = Greeks(new Book([new(2, new(100, 1))], [new(90, 1), new(105, 1)]));

        Near(Slope(strike => Bet(strike), 105), risk["Bets[1].Strike"]);
        Refused(risk, "Positions[0].Option.Expiry", "moves the dates of Bets[0] away");
    }

    [Fact]
    public void ALegsValueMayBeCapped()
    {
        static double Value(double expiry) => Call(100, expiry: expiry) - Call(115, expiry: expiry);
        Risk risk = Greeks(new Capped<IContract>(new European(100, 1), 15));

        Near(Value(1), risk.Price);
        Near(Bet(115) - Bet(100), risk["Leg.Strike"]);
        Near(Slope(Value, 1), risk["Leg.Expiry"]);
    }

    [Fact]
    public void AComparisonOfALegsValueJumps()
    {
        Risk risk = Greeks(new Triggered(new European(100, 1), 8));

        Near(Bet(108), risk.Price);
        Near(Slope(strike => Bet(strike), 108), risk["Leg.Strike"]);
        Near(Slope(strike => Bet(strike), 108), risk["Level"]);
        Near(Slope(spot => Bet(108, spot), Spot), risk["Model.Spot"]);
        Near(Slope(strike => Bet(strike), 105), Greeks(new Triggered(new Digital(105, 1), 0.5))["Leg.Strike"]);
    }

    [Fact]
    public void ThePathMayChooseTheLeg()
    {
        Risk risk = Greeks(new Chooser([new(90, 1), new(100, 1)], 110));

        Near(Call(90) - (10 * Bet(110)), risk.Price);
        Near(-Bet(110), risk["Legs[1].Strike"]);
        Near(-10 * Slope(strike => Bet(strike), 110), risk["Level"]);
    }

    [Fact]
    public void AGreekWithAPartOutOfSightIsRefused()
    {
        Risk hedged = Greeks(new Hedged(new European(100, 1), leg => ((European)leg).Strike / 100));
        Near(Call(100) - Call(110) - 1, hedged.Price);
        Refused(hedged, "Leg.Strike", "Invoke");
        Assert.All(hedged.Greeks.Keys, name => Assert.StartsWith("Model.", name));

        double[] shared = [1];
        Refused(Greeks(new Geared(new Basket(shared, 100, 1), shared)), "Gearings[0]", "Leg holds the same object");
    }

    [Fact]
    public void LegsShareTheScenariosNormalsAndFollowTheirChanges()
    {
        IContract[] legs = [new Noisy(2), new Noisy(3)];
        IPayoff payoff = new Weighted(legs, [1, -1], [1], ExtraNormals: 1).Under(Model);
        double[] z = [0.3, 0.5], gradient = new double[2];

        Assert.Equal(-0.25 * 0.04 * Spot, payoff.ValueAndGradient(z, gradient), 1e-12);
        Assert.Equal(-0.04 * Spot, gradient[1], 1e-12);
        legs[1] = new Noisy(7);
        Assert.Equal(-5 * 0.25 * 0.04 * Spot, payoff.ValueAndGradient(z, gradient), 1e-12);
    }

    [Fact]
    public void ALegThatDoesNotFitIsRefusedByName()
    {
        static string Refusal(IContract leg) =>
            Assert.ThrowsAny<ArgumentException>(() => new Weighted([null, leg], [1, 1], [1]).Under(Model)).Message;

        Assert.Matches(@"^Legs\[1\].Dates\[0\] is 2, .* has 1 there.*Portfolio", Refusal(new European(100, 2)));
        Assert.Contains("no such date", Refusal(new Asian(100, [1, 2])));
        Assert.StartsWith("Legs[1].Strike", Refusal(new European(double.NaN, 1)));
        Assert.Contains("ExtraNormals", Refusal(new Noisy(1)));
        Assert.Contains("Short is null", Assert.Throws<InvalidOperationException>(
            () => new TwoShipped(new(100, 1), null).Under(Model)).Message);
    }

    [Fact]
    public void AStepBiasIsRemovedOrRefused()
    {
        var heston = new Heston(Spot, Rate, 0, 0.04, 1.5, 0.04, 0.3, -0.7);
        var barrier = new ContinuousBarrier(BarrierKind.DownAndOut, Barrier: 90, Strike: 100, Expiry: 1, Steps: 2);
        var held = new Capped<ContinuousBarrier>(barrier, 1e9);
        double reflected = Math.Pow(90 / Spot, (2 * Rate / Volatility / Volatility) - 1) * Call(100, 90 * 90 / Spot);

        Near(Call(100) - reflected, MonteCarlo.Price(held.Under(Model), Options));
        Assert.Contains(
            "Portfolio", Assert.Throws<ArgumentException>(() => MonteCarlo.Price(held.Under(heston))).Message);
        var few = new PricingOptions { Samples = 1 << 10, Method = Method.Sobol };
        double alone = MonteCarlo.Price(barrier.Under(heston), few).Price;
        Assert.Equal(2 * alone, MonteCarlo.Price(new Doubled(barrier).Under(heston), few).Price, 1e-9);
    }

    [Fact]
    public void ALegOfTheFirstReleaseIsPricedAndItsJumpIsNamed()
    {
        Risk risk = Greeks(new Weighted([new Old.AveragePut(105, [1]), new Old.Touch(110, [1])], [2, 3], [1]));

        Near(2 * (Discount - Bet(110)), risk["Legs[0].Strike"]);
        Near(Bet(110), risk["Weights[1]"]);
        Assert.Contains(risk.Warnings, warning => warning.Contains(">= Level") && warning.Contains("Rebuild"));
    }

    [Fact]
    public void AShortModelRunsWholeGroupsWithNoAllocationForEach()
    {
        IPayoff spread = new TwoShipped(new(100, 1), new(120, 1)).Under(new Old.Bachelier(Spot, 0, 20));
        Near(Gaussian.Cdf(-1), MonteCarlo.Greeks(spread, Options)["Short.Strike"]);

        double[] draws = [.. Enumerable.Repeat(0.5, 8000)], values = new double[8000], gradients = new double[8000];
        spread.ValueAndGradientBatch(draws, values, gradients);
        long before = GC.GetAllocatedBytesForCurrentThread();
        spread.ValueAndGradientBatch(draws, values, gradients);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, draws.Length / 4);
        Assert.Equal((10, 20), (values[^1], gradients[^1]));
    }

    private static Risk Greeks(IContract contract) => MonteCarlo.Greeks(contract.Under(Model), Options);

    private static double Bet(double strike, double spot = Spot, double expiry = 1) =>
        Math.Exp(-Rate * expiry) * Gaussian.Cdf(Moneyness(strike, spot, expiry));

    private static double Call(double strike, double spot = Spot, double expiry = 1) =>
        (spot * Gaussian.Cdf(Moneyness(strike, spot, expiry) + (Volatility * Math.Sqrt(expiry))))
        - (strike * Bet(strike, spot, expiry));

    private static double Moneyness(double strike, double spot, double expiry) =>
        (Math.Log(spot / strike) + ((Rate - (Volatility * Volatility / 2)) * expiry)) / Volatility / Math.Sqrt(expiry);

    private static double Slope(Func<double, double> of, double at) =>
        (of(at * 1.0001) - of(at * 0.9999)) / (0.0002 * at);

    private static void Near(double expected, Estimate price) =>
        Near(expected, new Greek(price.Price, price.StandardError));

    private static void Near(double expected, Greek found)
    {
        Assert.Equal(expected, found.Value, (4 * found.StandardError) + (1e-4 * Math.Abs(expected)));
        Assert.InRange(found.StandardError, 0, 0.1 * Math.Abs(expected));
    }

    private static void Refused(Risk risk, string name, string why)
    {
        Assert.DoesNotContain(name, risk.Greeks.Keys);
        Assert.Contains(risk.Warnings, warning => warning.Contains(name) && warning.Contains(why));
    }
}
