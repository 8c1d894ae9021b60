// Prints the nanoseconds per sample, the price and the error of QuantLib's Asian engine: crude, with its control
// variate, and with that and antithetic paths.
#include "quantlib_asian.hpp"

int main() {
    constexpr int samples = 30000;
    Asian asian = makeAsian();
    for (int setting = 0; setting < 3; setting++) {
        double seconds = bestSeconds(10, [&] {
            asian.option.setPricingEngine(MakeMCDiscreteArithmeticAPEngine<PseudoRandom>(asian.process)
                .withBrownianBridge(false).withSamples(samples).withSeed(1)
                .withControlVariate(setting > 0).withAntitheticVariate(setting > 1));
            asian.option.NPV();
        });
        double deviation = asian.option.errorEstimate() * std::sqrt(double(samples));
        std::printf("%.6g %.17g %.17g ", 1e9 * seconds / samples, asian.option.NPV(), deviation);
    }
    std::printf("%d\n", samples);
}
