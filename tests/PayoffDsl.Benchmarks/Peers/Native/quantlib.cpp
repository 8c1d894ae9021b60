// Prints the nanoseconds per sample, the price and the error of QuantLib's Asian engine: crude, with its control
// variate, and with that and antithetic paths.
#include <ql/exercise.hpp>
#include <ql/instruments/asianoption.hpp>
#include <ql/pricingengines/asian/mc_discr_arith_av_price.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual360.hpp>
#include "common.hpp"

using namespace QuantLib;

int main() {
    constexpr int samples = 30000;
    Date today(1, January, 2024);
    Settings::instance().evaluationDate() = today;
    auto curve = [&](double level) {
        return Handle<YieldTermStructure>(ext::make_shared<FlatForward>(today, level, Actual360()));
    };
    auto surface = ext::make_shared<BlackConstantVol>(today, NullCalendar(), volatility, Actual360());
    auto process = ext::make_shared<BlackScholesMertonProcess>(
        Handle<Quote>(ext::make_shared<SimpleQuote>(spot0)), curve(0), curve(rate),
        Handle<BlackVolTermStructure>(surface));
    std::vector<Date> dates;
    for (int i = 1; i <= fixings; i++) dates.push_back(today + 360 * i / fixings);
    DiscreteAveragingAsianOption option(Average::Arithmetic, 0, 0, dates,
                                        ext::make_shared<PlainVanillaPayoff>(Option::Call, strike),
                                        ext::make_shared<EuropeanExercise>(dates.back()));
    for (int setting = 0; setting < 3; setting++) {
        double seconds = bestSeconds(10, [&] {
            option.setPricingEngine(MakeMCDiscreteArithmeticAPEngine<PseudoRandom>(process).withBrownianBridge(false)
                .withSamples(samples).withSeed(1).withControlVariate(setting > 0).withAntitheticVariate(setting > 1));
            option.NPV();
        });
        double deviation = option.errorEstimate() * std::sqrt(double(samples));
        std::printf("%.6g %.17g %.17g ", 1e9 * seconds / samples, option.NPV(), deviation);
    }
    std::printf("%d\n", samples);
}
