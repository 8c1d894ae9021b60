// What the native peers share: the paper's Asian, fixed draws, and a best-of-several timer.
#pragma once
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>

constexpr int fixings = 12, paths = 128;
constexpr double spot0 = 100, strike = 100, rate = 0.0283, volatility = 0.1036;

// The same draws as KernelRows.Draw.
inline double draw(int path, int i) { return 1.5 * std::sin(1.0 + 0.77 * path * path + 2.3 * i * (path + 1)); }

template <class Work> double bestSeconds(int rounds, Work work) {
    double best = 1e300;
    for (int round = 0; round < rounds; round++) {
        auto start = std::chrono::steady_clock::now();
        work();
        best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return best;
}
