// Prints one core's peak rate of fused multiply-adds, in million link-chips (16 each) a second.
// Usage: peak registers|loads
//
// With `loads`, every two multiply-adds need one vector from the first-level cache, at an address
// that is no multiple of the vector's size. That is the least a path at any delay can ask.
#include <cstring>
#include <string>

#include "rate.h"

#if defined(__AVX512F__)
constexpr int LANES = 16;
#elif defined(__AVX__)
constexpr int LANES = 8;
#else
constexpr int LANES = 4;
#endif

typedef float Vector __attribute__((vector_size(4 * LANES)));

// Enough independent sums to hide the latency, few enough for sixteen registers.
constexpr int SUMS = 12;
constexpr int ROUNDS = 100000;

alignas(64) float chips[LANES * (8 * SUMS + 1)];
volatile float seed = 1e-3f;
volatile float sink;

template <bool LOADS>
static void multiply_add() {
  Vector sums[SUMS];
  for (Vector &sum : sums) {
    sum = Vector{} + seed;
  }
  Vector a = Vector{} + seed;
  Vector b = Vector{} + seed;
  for (int round = 0; round < ROUNDS; round++) {
    const float *next = chips + 1 + (round & 7) * SUMS * LANES;
#pragma GCC unroll 6
    for (int i = 0; i < SUMS; i += 2) {
      if (LOADS) {
        Vector x;
        std::memcpy(&x, next + i * LANES, sizeof x);
        sums[i] += x * a;
        sums[i + 1] += x * b;
      } else {
        sums[i] = sums[i] * a + b;
        sums[i + 1] = sums[i + 1] * a + b;
      }
    }
  }
  for (const Vector &sum : sums) {
    sink = sum[0] + sum[LANES - 1];
  }
}

int main(int argc, char **argv) {
  bool loads = argc > 1 && std::string(argv[1]) == "loads";
  std::fill(std::begin(chips), std::end(chips), seed);
  print_rate(double{ROUNDS} * SUMS * LANES / 16, loads ? multiply_add<true> : multiply_add<false>);
}
