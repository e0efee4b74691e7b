// IT++'s max-log BCJR with coded extrinsics, over one default frame of 2560 steps.
// Usage: itpp_bcjr GENERATOR GENERATOR CONSTRAINT_LENGTH, with octal generators.
#include <itpp/itcomm.h>

#include <string>

#include "timing.h"

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const int steps = 2560, length = std::stoi(argv[3]);
  itpp::ivec generators(2);
  for (int i = 0; i < 2; i++) generators(i) = std::stoi(argv[1 + i], nullptr, 8);

  itpp::Convolutional_Code code;
  code.set_generator_polynomials(generators, length);
  const itpp::bvec payload = itpp::randb(steps - length + 1);
  // IT++'s LLRs are ln P(1)/P(0).
  const itpp::vec llrs = 8.0 * (2.0 * itpp::to_vec(code.encode_tail(payload)) - 1.0) + 4.0 * itpp::randn(2 * steps);

  itpp::SISO siso;
  siso.set_map_metric("maxlogMAP");
  siso.set_generators(generators, length);
  siso.set_tail(true);
  const itpp::vec priors = itpp::zeros(steps);
  itpp::vec coded, data;
  print_rate([&] { siso.nsc(coded, data, llrs, priors); });

  // A peer that was set up wrongly could be timed doing less.
  int errors = 0;
  for (int i = 0; i < payload.size(); i++) errors += (data(i) > 0) != (payload(i) == 1);
  return errors > 10;
}
