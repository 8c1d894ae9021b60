using PayoffDsl.Contracts;
using PayoffDsl.Markets;
using PayoffDsl.Tests.Models;
using PayoffDsl.Tests.Quoted;
using static PayoffDsl.Tests.Models.Markets;

namespace PayoffDsl.Tests.Contracts;

public class CashFlowTests
{
    private static readonly European Early = new(100, 0.5), Late = new(110, 1);
    private static readonly Portfolio Strip = new((2, Early), (-1, Late));

    [Fact]
    public void EachLegOfAStripIsItsOwnDatesFlow()
    {
        CashFlowSchedule flows = MonteCarlo.CashFlows(Strip.Under(One()), Expect.Auto);
        Assert.Equal([0.5, 1], flows.Select(flow => flow.Time));
        Near(2 * Formulas.Call(100, 0.5, 100, 0.05, 0.02, 0.25), flows[0]);
        Near(-Formulas.Call(110, 1, 100, 0.05, 0.02, 0.25), flows[1]);
        Assert.Empty(flows.Notices);
    }

    [Fact]
    public void FlowsUnderHestonAreThoseOfShortSteps()
    {
        var heston = new Heston(100, 0.02, 0, 0.04, 1.5, 0.04, 0.6, -0.7);
        CashFlowSchedule flows = MonteCarlo.CashFlows(Strip.Under(heston), Expect.Auto with { Samples = 1 << 13 });
        Near(2 * Formulas.Price(Early, heston), flows[0]);
        Near(-Formulas.Price(Late, heston), flows[1]);
    }

    [Fact]
    public void ANotesFirstFlowIsADigitalAndAllAddUpToItsPrice() => Assert.All([Expect.Auto, Expect.Crude], options =>
    {
        CashFlowSchedule flows = MonteCarlo.CashFlows(new Autocallable([1, 2, 3], 0.05, 0.6).Under(One()), options);
        Near(1.05 * Math.Exp(-0.05) * Gaussian.Cdf((0.03 - (0.25 * 0.25 / 2)) / 0.25), flows[0]);
        Near(flows.Price.Price, new(0, flows.Sum(flow => flow.PresentValue), flows.Sum(flow => flow.StandardError)));
        Assert.Empty(flows.Notices);
    });

    [Fact]
    public void PastDatesPayNothingAndASmilesFlowsAreItsQuotes()
    {
        Market market = Surfaces.Stoxx();
        Quote quote = market.Assets[0].Volatility.Quotes[35];
        var strip =
            new Portfolio((1, new European(1, -0.1)), (1, new European(quote.Strike, market.Time(quote.Expiry))));
        CashFlowSchedule flows = MonteCarlo.CashFlows(strip.Under(market), Expect.Auto);
        Assert.Equal(new CashFlow(-0.1, 0, 0), flows[0]);
        Near(Vanillas.Call(market, quote), flows[1]);
    }

    [Fact]
    public void ARebateAtTheTouchIsSpreadOverTheContractsOwnDates()
    {
        var barrier = new ContinuousBarrier(BarrierKind.DownAndOut, 90, 1e9, 1, Rebate: 1, Steps: 4);
        CashFlowSchedule flows =
            MonteCarlo.CashFlows(barrier.Under(One(rate: 0, dividend: -0.25 * 0.25 / 2)), Expect.Auto);
        Assert.Equal([0.25, 0.5, 0.75, 1, 0], flows.Select(flow => flow.Time));

        // With no drift, the chance of a touch by a time is twice that of ending below. A date takes its share of each.
        double Touched(double from) =>
            Enumerable.Range(0, 500)
                .Average(i => 2 * Gaussian.Cdf(Math.Log(0.9) / 0.25 / Math.Sqrt(from + ((i + 0.5) / 2000))));
        Near(Touched(0.5) - Touched(0.25), flows[1]);
        Near(Touched(0), flows[^1]);
    }

    [Fact]
    public void WhatNoDiscountMultipliesIsListedApartWithAWarning()
    {
        CashFlowSchedule flows = MonteCarlo.CashFlows(new WithFee(3, 1).Under(One()), Expect.Crude);
        Assert.Equal(Math.Exp(-0.05), flows[0].PresentValue, 1e-12);
        Assert.Equal((0, -3), (flows[1].Time, Math.Round(flows[1].PresentValue, 12)));
        Assert.Equal(NoticeKind.Undiscounted, Assert.Single(flows.Notices).Kind);
    }

    [Fact]
    public void APayoffOnTheDrawsHasNone() =>
        Expect.Refused(() => MonteCarlo.CashFlows(Samples.Suite.Asian), "no dates");

    private static void Near(double expected, CashFlow flow) =>
        Expect.Near(expected, new Greek(flow.PresentValue, flow.StandardError));
}

[Payoff]
internal sealed partial record WithFee(double Fee, params double[] Dates)
{
    public double Evaluate(Scenario s) => s.Discount(0) - Fee;
}
