#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace consched {

/// A slip in the paper, with the outcome of running its counterexample.
struct Erratum {
  std::string_view id;
  std::string_view reference;
  std::string_view as_printed;
  std::string_view correction;
  /// The counterexample, with the values that were computed for it.
  std::string counterexample;
  bool confirmed = false;
};

std::vector<Erratum> run_errata();

}  // namespace consched
