#pragma once

#include <algorithm>
#include <chrono>
#include <cstdio>

// Prints the millions of units a second that `work` does in the best of six half seconds.
template <typename Work>
void print_rate(double units_per_call, Work work) {
  using clock = std::chrono::steady_clock;
  double best = 0;
  for (int round = 0; round < 6; round++) {
    clock::time_point start = clock::now();
    double units = 0;
    double seconds = 0;
    while (seconds < 0.5) {
      work();
      units += units_per_call;
      seconds = std::chrono::duration<double>(clock::now() - start).count();
    }
    best = std::max(best, units / seconds);
  }
  std::printf("%f\n", best / 1e6);
}
