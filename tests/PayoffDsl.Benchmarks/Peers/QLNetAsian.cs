using QLNet;
using AsianCall = PayoffDsl.Samples.AsianCall;

namespace PayoffDsl.Benchmarks;

internal static class QLNetAsian
{
    public static Quote Price(AsianCall terms, int samples, bool controlVariate = false, bool antithetic = false)
    {
        var today = new Date(1, Month.January, 2024);
        var days = new Actual360();
        Settings.setEvaluationDate(today);
        var process = new BlackScholesMertonProcess(
            new Handle<QLNet.Quote>(new SimpleQuote(terms.Spot)),
            new Handle<YieldTermStructure>(new FlatForward(today, 0.0, days)),
            new Handle<YieldTermStructure>(new FlatForward(today, terms.Rate, days)),
            new Handle<BlackVolTermStructure>(new BlackConstantVol(today, new NullCalendar(), terms.Volatility, days)));
        Date Fixing(int i) => today + (int)(360 * terms.Expiry * i / terms.Fixings);
        List<Date> fixings = [.. Enumerable.Range(1, terms.Fixings).Select(Fixing)];
        var call = new PlainVanillaPayoff(Option.Type.Call, terms.Strike);
        var exercise = new EuropeanExercise(fixings[^1]);
        var option = new DiscreteAveragingAsianOption(Average.Type.Arithmetic, 0, 0, fixings, call, exercise);
        option.setPricingEngine(new MakeMCDiscreteArithmeticAPEngine<PseudoRandom, Statistics>(process)
            .withBrownianBridge(false).withSamples(samples).withSeed(1)
            .withControlVariate(controlVariate).withAntitheticVariate(antithetic).value());
        return new Quote(option.NPV(), option.errorEstimate());
    }
}
