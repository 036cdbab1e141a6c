#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "consched/number/truth.hpp"

namespace consched {

struct TestCase {
  enum class Outcome { passed, failure, error, skipped };

  std::string name;
  Outcome outcome = Outcome::passed;
  std::string message;
  std::string body;

  /// What is false is a failure, and what stayed undecided an error.
  static Outcome outcome_of(Truth holds);
};

struct TestSuite {
  std::string name;
  std::vector<std::pair<std::string, std::string>> properties;
  std::vector<TestCase> cases;
};

/// JUnit XML. A suite without cases is left out.
std::string junit_document(std::string_view name, const std::vector<TestSuite>& suites);

}  // namespace consched
