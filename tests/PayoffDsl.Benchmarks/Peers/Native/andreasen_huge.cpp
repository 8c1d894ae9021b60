// Reads a spot, and then the days, zero rate, strike and volatility of each quote. Prints the nanoseconds that QuantLib
// takes to fit them by Andreasen and Huge's method at its default settings, and its mean miss in volatility.
#include <ql/exercise.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/andreasenhugevolatilityinterpl.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/termstructures/yield/zerocurve.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>
#include "common.hpp"

using namespace QuantLib;

int main(int count, char** numbers) {
    Date today(5, January, 2027);
    Settings::instance().evaluationDate() = today;
    double spot = std::atof(numbers[1]);
    std::vector<Date> dates{today};
    std::vector<Rate> rates{std::atof(numbers[3])};
    AndreasenHugeVolatilityInterpl::CalibrationSet quotes;
    for (int i = 2; i < count; i += 4) {
        Date expiry = today + std::atoi(numbers[i]);
        if (expiry > dates.back()) {
            dates.push_back(expiry);
            rates.push_back(std::atof(numbers[i + 1]));
        }
        double level = std::atof(numbers[i + 2]);
        auto terms = ext::make_shared<PlainVanillaPayoff>(level > spot ? Option::Call : Option::Put, level);
        quotes.emplace_back(ext::make_shared<VanillaOption>(terms, ext::make_shared<EuropeanExercise>(expiry)),
                            ext::make_shared<SimpleQuote>(std::atof(numbers[i + 3])));
    }
    Handle<YieldTermStructure> curve(ext::make_shared<ZeroCurve>(dates, rates, Actual365Fixed()));
    Handle<YieldTermStructure> noYield(ext::make_shared<FlatForward>(today, 0.0, Actual365Fixed()));
    double meanMiss = 0;
    double seconds = bestSeconds(10, [&] {
        AndreasenHugeVolatilityInterpl fit(quotes, Handle<Quote>(ext::make_shared<SimpleQuote>(spot)), curve, noYield);
        meanMiss = ext::get<2>(fit.calibrationError());
    });
    std::printf("%.6g %.6g\n", 1e9 * seconds, meanMiss);
}
