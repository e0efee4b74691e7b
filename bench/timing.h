// Runs a function again and again for a quarter of a second, and prints its calls per second.
#pragma once
#include <chrono>
#include <cstdio>

template <typename Function>
void print_rate(Function run) {
  using clock = std::chrono::steady_clock;
  run();
  const auto began = clock::now();
  long calls = 0;
  std::chrono::duration<double> elapsed{};
  do {
    run();
    calls++;
    elapsed = clock::now() - began;
  } while (elapsed.count() < 0.25);
  std::printf("%f\n", calls / elapsed.count());
}
