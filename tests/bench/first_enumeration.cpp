// Prints the least expected ratio for equally likely times, by enumerating linear programs.
// Usage: bench_enumeration FIRST ROBUSTNESS CONTRACTS TIME...

#include <fmt/format.h>

#include <string>

#include "tests/unit/plan/first/enumeration.hpp"

int main(int count, char** words) {
  if (count < 5) {
    fmt::print(stderr, "usage: bench_enumeration FIRST ROBUSTNESS CONTRACTS TIME...\n");
    return 2;
  }
  consched::enumeration::Problem problem{.first = std::stod(words[1]),
                                         .robustness = std::stod(words[2])};
  for (int i = 4; i < count; ++i) {
    problem.times.push_back(std::stod(words[i]));
    problem.weights.push_back(1);
  }
  fmt::print("{}\n", consched::enumeration::least_ratio(problem, std::stoi(words[3])));
}
