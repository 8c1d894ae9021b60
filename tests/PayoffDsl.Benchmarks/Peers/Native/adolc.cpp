// Prints the nanoseconds per path of the Asian's value and gradient from one ADOL-C tape, and the sum of the gradients.
#include <adolc/adolc.h>
#include "common.hpp"

int main() {
    constexpr short tape = 1;
    static double z[paths][fixings];
    for (int p = 0; p < paths; p++)
        for (int i = 0; i < fixings; i++) z[p][i] = draw(p, i);

    // Recorded once and replayed, with fmax so that no path needs a new tape.
    double drift = (rate - 0.5 * volatility * volatility) / fixings;
    double diffusion = volatility / std::sqrt(double(fixings)), value;
    trace_on(tape);
    {
        adouble normals[fixings], spot = spot0, sum = 0;
        for (int i = 0; i < fixings; i++) normals[i] <<= z[0][i];
        for (int i = 0; i < fixings; i++) sum += spot *= exp(drift + diffusion * normals[i]);
        adouble paid = std::exp(-rate) * fmax(0.0, sum / fixings - strike);
        paid >>= value;
    }
    trace_off();

    double total = 0, one = 1, slopes[fixings];
    double seconds = bestSeconds(300, [&] {
        total = 0;
        for (int p = 0; p < paths; p++) {
            zos_forward(tape, 1, fixings, 1, z[p], &value);
            fos_reverse(tape, 1, fixings, &one, slopes);
            for (double slope : slopes) total += slope;
        }
    });
    std::printf("%.6g %.17g\n", 1e9 * seconds / paths, total);
}
