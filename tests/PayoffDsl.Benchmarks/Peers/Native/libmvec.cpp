// Prints the nanoseconds per path of the Asian's value, vectorised by g++ with libmvec's exp, and the values' sum.
#include "common.hpp"

alignas(64) static double z[fixings][paths], spot[paths], sum[paths], values[paths];

// Paths innermost, so that the calls of exp are independent and overlap.
__attribute__((noinline)) static void evaluate(double drift, double diffusion, double discount) {
    std::fill(spot, spot + paths, spot0);
    std::fill(sum, sum + paths, 0.0);
    for (int i = 0; i < fixings; i++) {
#pragma omp simd
        for (int p = 0; p < paths; p++) sum[p] += spot[p] *= std::exp(drift + diffusion * z[i][p]);
    }
    for (int p = 0; p < paths; p++) values[p] = discount * std::max(0.0, sum[p] / fixings - strike);
}

int main() {
    constexpr int repeats = 400;
    for (int i = 0; i < fixings; i++)
        for (int p = 0; p < paths; p++) z[i][p] = draw(p, i);
    volatile double drift = (rate - 0.5 * volatility * volatility) / fixings;
    double seconds = bestSeconds(300, [&] {
        for (int r = 0; r < repeats; r++) evaluate(drift, volatility / std::sqrt(double(fixings)), std::exp(-rate));
    });
    double total = 0;
    for (double value : values) total += value;
    std::printf("%.6g %.17g\n", 1e9 * seconds / repeats / paths, total);
}
