// Prints one core's peak rate of fused multiply-adds, in million link-chips (16 each) a second.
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

volatile float seed = 1e-3f;
volatile float sink;

static void multiply_add() {
  Vector sums[SUMS];
  for (Vector &sum : sums) {
    sum = Vector{} + seed;
  }
  Vector a = Vector{} + seed;
  Vector b = Vector{} + seed;
  for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
    for (Vector &sum : sums) {
      sum = sum * a + b;
    }
  }
  for (const Vector &sum : sums) {
    sink = sum[0] + sum[LANES - 1];
  }
}

int main() { print_rate(double{ROUNDS} * SUMS * LANES / 16, multiply_add); }
