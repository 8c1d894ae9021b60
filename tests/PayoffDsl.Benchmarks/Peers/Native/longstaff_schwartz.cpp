// Reads the spot, strike, rate and volatility of a one-year put, its dates, and the pairs to learn from and to price on.
// Prints the best nanoseconds of QuantLib's Longstaff-Schwartz engine, and then its price on each of three seeds.
// It has antithetic pairs and a cubic basis. Neither a quintic nor its control variate brings it nearer.
#include <ql/exercise.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/pricingengines/vanilla/mcamericanengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>
#include "common.hpp"

using namespace QuantLib;

int main(int, char** numbers) {
    auto given = [&](int i) { return std::atof(numbers[i]); };
    Date today(5, January, 2027);
    Settings::instance().evaluationDate() = today;
    auto flat = [&](double level) {
        return Handle<YieldTermStructure>(ext::make_shared<FlatForward>(today, level, Actual365Fixed()));
    };
    auto process = ext::make_shared<BlackScholesMertonProcess>(
        Handle<Quote>(ext::make_shared<SimpleQuote>(given(1))), flat(0), flat(given(3)),
        Handle<BlackVolTermStructure>(
            ext::make_shared<BlackConstantVol>(today, NullCalendar(), given(4), Actual365Fixed())));
    VanillaOption put(ext::make_shared<PlainVanillaPayoff>(Option::Put, given(2)),
                      ext::make_shared<AmericanExercise>(today, today + 365));
    std::vector<double> prices;
    double seconds = bestSeconds(3, [&] {
        put.setPricingEngine(MakeMCAmericanEngine<PseudoRandom>(process)
                                 .withSteps(given(5)).withAntitheticVariate().withPolynomialOrder(3)
                                 .withCalibrationSamples(given(6)).withSamples(given(7))
                                 .withSeed(1 + prices.size()).withSeedCalibration(1001 + prices.size()));
        prices.push_back(put.NPV());
    });
    std::printf("%.17g", seconds * 1e9);
    for (double price : prices) std::printf(" %.17g", price);
    std::printf("\n");
}
