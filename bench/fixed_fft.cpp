// A 256-point radix-2 FFT on 16-bit words, with the arithmetic of blindrx's: exact butterflies,
// each rounded half up and saturated once. Built for one of AC_FIXED, SC_FIXED and SC_FIXED_FAST.
#include <cmath>
#include <cstdlib>

#if defined(AC_FIXED)
#include <ac_fixed.h>
template <int W, int I> using Word = ac_fixed<W, I, true, AC_RND, AC_SAT>;
template <int W, int I> using Exact = ac_fixed<W, I, true>;
#else
#define SC_INCLUDE_FX
#include <systemc>
#if defined(SC_FIXED_FAST)
#define sc_fixed sc_fixed_fast
#endif
template <int W, int I> using Word = sc_dt::sc_fixed<W, I, sc_dt::SC_RND, sc_dt::SC_SAT>;
template <int W, int I> using Exact = sc_dt::sc_fixed<W, I>;
#define main sc_main
#endif

#include "timing.h"

constexpr int SIZE = 256;

int main(int, char**) {
  static Word<16, 4> input[SIZE][2], x[SIZE][2];
  static Word<16, 2> twiddle[SIZE / 2][2];
  for (int k = 0; k < SIZE / 2; k++) {
    twiddle[k][0] = std::cos(2 * M_PI * k / SIZE);
    twiddle[k][1] = -std::sin(2 * M_PI * k / SIZE);
  }
  double energy = 0;
  for (auto& sample : input) {
    for (auto& part : sample) {
      part = 2.0 * std::rand() / RAND_MAX - 1;
      energy += part.to_double() * part.to_double();
    }
  }

  print_rate([&] {
    for (int k = 0; k < SIZE; k++) x[k][0] = input[k][0], x[k][1] = input[k][1];
    for (int stage = 0, span = 1; span < SIZE; stage++, span *= 2) {
      for (int group = 0; group < SIZE; group += 2 * span) {
        for (int k = 0; k < span; k++) {
          auto &a = x[group + k], &b = x[group + k + span];
          const auto& w = twiddle[k * SIZE / (2 * span)];
          const Exact<32, 6> turned[2] = {b[0] * w[0] - b[1] * w[1], b[1] * w[0] + b[0] * w[1]};
          for (int part = 0; part < 2; part++) {
            const Exact<33, 6> sum = a[part] + turned[part], difference = a[part] - turned[part];
            a[part] = sum >> (stage % 2);
            b[part] = difference >> (stage % 2);
          }
        }
      }
    }
    asm volatile("" : : "r"(x) : "memory");
  });

  // The transform is unitary.
  double output = 0;
  for (auto& bin : x) output += std::pow(bin[0].to_double(), 2) + std::pow(bin[1].to_double(), 2);
  return std::abs(output / energy - 1) > 0.01;
}
