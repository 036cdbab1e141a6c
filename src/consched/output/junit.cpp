#include "consched/output/junit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "consched/output/markup.hpp"

namespace consched {
namespace {

std::string junit_case(std::string_view suite, const TestCase& test) {
  constexpr std::array elements{"system-out", "failure", "error", "skipped"};
  const std::string attribute =
      test.message.empty() ? "" : fmt::format(" message=\"{}\"", markup_text(test.message));
  return fmt::format(
      "    <testcase classname=\"consched.{0}\" name=\"{1}\">\n"
      "      <{2}{3}>{4}</{2}>\n"
      "    </testcase>\n",
      suite, markup_text(test.name), elements.at(static_cast<std::size_t>(test.outcome)), attribute,
      markup_text(test.body));
}

std::string junit_suite(const TestSuite& suite) {
  using enum TestCase::Outcome;
  const auto count = [&](TestCase::Outcome outcome) {
    return std::ranges::count(suite.cases, outcome, &TestCase::outcome);
  };
  std::string xml = fmt::format(
      "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\">\n",
      suite.name, suite.cases.size(), count(failure), count(error), count(skipped));
  if (!suite.properties.empty()) {
    xml += "    <properties>\n";
    for (const auto& [name, value] : suite.properties) {
      xml += fmt::format("      <property name=\"{}\" value=\"{}\"/>\n", name, markup_text(value));
    }
    xml += "    </properties>\n";
  }
  for (const TestCase& test : suite.cases) {
    xml += junit_case(suite.name, test);
  }
  return xml + "  </testsuite>\n";
}

}  // namespace

TestCase::Outcome TestCase::outcome_of(Truth holds) {
  if (holds == Truth::undecided) {
    return Outcome::error;
  }
  return holds == Truth::yes ? Outcome::passed : Outcome::failure;
}

std::string junit_document(std::string_view name, const std::vector<TestSuite>& suites) {
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"{}\">\n", markup_text(name));
  for (const TestSuite& suite : suites) {
    xml += suite.cases.empty() ? "" : junit_suite(suite);
  }
  return xml + "</testsuites>\n";
}

}  // namespace consched
