// Writes the benchmarks' sample files, and reads one without planning.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <iterator>
#include <numbers>
#include <string>

#include "consched/input/load.hpp"
#include "consched/number/random.hpp"

namespace {

double uniform_draw(consched::Random& random) {
  return (static_cast<double>(random.next() >> 11U) + 0.5) * 0x1p-53;
}

/// lognormal(6, 1), by Box and Muller.
double time_draw(consched::Random& random) {
  const double radius = std::sqrt(-2 * std::log(uniform_draw(random)));
  return 0.001 + std::exp(6 + radius * std::cos(2 * std::numbers::pi * uniform_draw(random)));
}

void write_samples(const std::string& kind, long count) {
  consched::Random random(kind == "other-decimals" ? 2 : 1);
  std::string text = kind == "wide" ? "job,user,queue,nodes,submitted,run_time,memory,state\n" : "";
  for (long row = 0; row < count; ++row) {
    const auto out = std::back_inserter(text);
    if (kind == "wide") {
      const long user = random.between(1, 999);
      fmt::format_to(out, "{},user{},standard,{},{},{:.3f},{},COMPLETED\n", row, user, user % 64,
                     1700000000 + row, time_draw(random), user * 128);
    } else if (kind == "doubles") {
      fmt::format_to(out, "{}\n", time_draw(random));
    } else if (kind == "censored") {
      const double lifetime = time_draw(random);
      const double stopped = time_draw(random);
      fmt::format_to(out, "{:.3f},{}\n", std::min(lifetime, stopped), lifetime <= stopped ? 1 : 0);
    } else if (kind == "hardest") {
      fmt::format_to(out, "{}\n", 2000 / (1 + uniform_draw(random)));
    } else if (kind == "one-phase") {
      fmt::format_to(out, "{}\n", 3L << random.between(0, 20));
    } else {
      fmt::format_to(out, "{:.3f}\n", time_draw(random));
    }
    if (text.size() > 1000000) {
      std::cout << text;
      text.clear();
    }
  }
  std::cout << text;
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() == 3 && words[0] == "write") {
    write_samples(words[1], std::stol(words[2]));
  } else if (words.size() == 2 && words[0] == "read") {
    std::cout << consched::load_advice(words[1]).reading.used << '\n';
  } else {
    std::cerr << "Usage: bench_files write KIND COUNT\n"
                 "       bench_files read FILE\n";
    return 2;
  }
  return std::cout.flush() ? 0 : 2;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
