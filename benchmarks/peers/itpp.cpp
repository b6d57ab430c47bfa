// Prints what IT++ does on one core. Usage: itpp channel|turbo
#include <itpp/itcomm.h>

#include <string>

#include "rate.h"

using namespace itpp;

// Million link-chips a second on one link of `mix`, by its FIR method.
static void channel() {
  const int chips = 38400;
  TDL_Channel link(vec("0 -3 -6 -9"), ivec("0 1 2 3"));
  link.set_norm_doppler(222 / 3.84e6);
  link.set_correlated_method(FIR);
  cvec sent = randn_c(chips);
  cvec heard;
  Array<cvec> gains;
  print_rate(chips, [&] { link.filter(sent, heard, gains); });
}

// Million decoded bits a second, by max-log-MAP, as Chipstream decodes.
static int turbo() {
  const int bits = 5114;
  const int iterations = 8;
  const double noise_density = 1.0;
  ivec generators("013 015");
  Turbo_Codec codec;
  codec.set_parameters(generators, generators, 4, wcdma_turbo_interleaver_sequence(bits),
                       iterations, "LOGMAX", 0.75, false);
  codec.set_awgn_channel_parameters(1.0, noise_density);
  bvec block = randb(bits);
  bvec coded;
  bvec decoded;
  codec.encode(block, coded);
  vec soft = BPSK().modulate_bits(coded) + std::sqrt(noise_density / 2) * randn(coded.size());
  print_rate(bits, [&] { codec.decode(soft, decoded); });
  return decoded == block ? 0 : 1;
}

int main(int argc, char **argv) {
  if (argc > 1 && std::string(argv[1]) == "turbo") {
    return turbo();
  }
  channel();
}
