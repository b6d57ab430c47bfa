// Prints the million bits a second that libfec's Viterbi decoder gives on one core, for blocks of
// the longest UTRA length, with constraint length 9 and rate 1/2 or 1/3. Usage: libfec 29|39
extern "C" {
#include <fec.h>
}

#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "rate.h"

template <typename Create, typename Init, typename Update, typename Chainback>
static int measure(std::vector<int> generators, Create create, Init init, Update update,
                   Chainback chainback) {
  const int bits = 504;
  const int tail = 8;
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, generators.size() == 3 ? 0.7 : 0.57);
  std::vector<unsigned char> block(bits / 8);
  for (unsigned char &byte : block) {
    byte = random();
  }
  std::vector<unsigned char> soft;
  unsigned shifted = 0;
  for (int i = 0; i < bits + tail; i++) {
    shifted = shifted << 1 | (i < bits ? block[i / 8] >> (7 - i % 8) & 1 : 0);
    for (int generator : generators) {
      double level = 2 * __builtin_parity(shifted & generator) - 1 + noise(random);
      soft.push_back(std::clamp(127.5 + 32 * level, 0.0, 255.0));
    }
  }
  std::vector<unsigned char> decoded(block.size());
  void *decoder = create(bits);
  print_rate(bits, [&] {
    init(decoder, 0);
    update(decoder, soft.data(), bits + tail);
    chainback(decoder, decoded.data(), bits, 0);
  });
  return decoded == block ? 0 : 1;
}

int main(int argc, char **argv) {
  if (argc > 1 && std::string(argv[1]) == "29") {
    return measure({V29POLYA, V29POLYB}, create_viterbi29, init_viterbi29, update_viterbi29_blk,
                   chainback_viterbi29);
  }
  return measure({V39POLYA, V39POLYB, V39POLYC}, create_viterbi39, init_viterbi39,
                 update_viterbi39_blk, chainback_viterbi39);
}
