// The paper's Asian in QuantLib's terms.
#pragma once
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

struct Asian {
    ext::shared_ptr<BlackScholesMertonProcess> process;
    DiscreteAveragingAsianOption option;
};

inline Asian makeAsian() {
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
    return {process, DiscreteAveragingAsianOption(Average::Arithmetic, 0, 0, dates,
                                                  ext::make_shared<PlainVanillaPayoff>(Option::Call, strike),
                                                  ext::make_shared<EuropeanExercise>(dates.back()))};
}
