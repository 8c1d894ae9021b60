// Reads the Asian's true price and a tolerance. With Sobol points, a Brownian bridge and its control variate QuantLib
// has no error bar, so it is given the least 2^k - 1 samples from which its true error stays within the tolerance.
// Prints the nanoseconds that those take, their number, and their price.
#include "quantlib_asian.hpp"

int main(int, char** numbers) {
    constexpr int mostDigits = 20;
    double truth = std::atof(numbers[1]), tolerance = std::atof(numbers[2]);
    Asian asian = makeAsian();
    auto price = [&](int digits) {
        asian.option.setPricingEngine(MakeMCDiscreteArithmeticAPEngine<LowDiscrepancy>(asian.process)
            .withBrownianBridge().withControlVariate().withSamples((1 << digits) - 1).withSeed(1));
        return asian.option.NPV();
    };
    int digits = mostDigits;
    while (digits > 1 && std::abs(price(digits - 1) - truth) <= tolerance) digits--;
    double seconds = bestSeconds(10, [&] { price(digits); });
    std::printf("%.6g %d %.17g\n", 1e9 * seconds, (1 << digits) - 1, price(digits));
}
