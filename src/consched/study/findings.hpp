#pragma once

#include <string>
#include <vector>

#include "consched/study/experiments.hpp"

namespace consched {

/// Something that the paper reports of its experiments, beside what ours show.
struct Finding {
  std::string id;
  /// The figure that it is about.
  std::string figure;
  std::string paper;
  /// The reading that we test, where the paper's words leave room.
  std::string test;
  std::string ours;
  Truth reproduced = Truth::undecided;
};

/// Every verdict comes from comparing enclosures.
std::vector<Finding> findings_of(const Experiments& experiments);

}  // namespace consched
