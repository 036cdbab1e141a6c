#include "property-tests/property.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdlib>

#include "consched/number/parse.hpp"

namespace consched::gen {
namespace {

Rational setting(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? 1 : parse_rational(text);
}

class CaseCounter : public testing::Environment {
 public:
  void TearDown() override {
    fmt::print("{} cases passed and {} were discarded, with seed {}.\n", passed, discarded,
               campaign_seed());
  }

  long passed = 0;
  long discarded = 0;
};

// GoogleTest owns and deletes it.
auto* const case_counter =
    static_cast<CaseCounter*>(testing::AddGlobalTestEnvironment(new CaseCounter));

std::string schedule_option(const Geometric& schedule) {
  const Radical& phase = schedule.phase();
  if (const auto lambda = schedule.lambda().rational()) {
    return "--lambda " + lambda->str();
  }
  // No option gives a rational multiple of a root of 2; the nearest fraction stands in for it.
  return "--finish-at " + phase.rational().value_or(phase.enclose(256).upper()).str();
}

}  // namespace

std::uint64_t campaign_seed() {
  return static_cast<std::uint64_t>(setting("CONSCHED_SEED").to_long());
}

void for_all(long cases, const std::function<void()>& property) {
  const testing::TestInfo& test = *testing::UnitTest::GetInstance()->current_test_info();
  const std::string name = fmt::format("{}.{}", test.test_suite_name(), test.name());
  const Rational multiplier = setting("CONSCHED_MULTIPLIER");
  ASSERT_GT(multiplier.sign(), 0) << "CONSCHED_MULTIPLIER must be positive";
  const Outcome outcome =
      run_property(name, campaign_seed(), ceil(multiplier * cases).to_long(), property);
  ASSERT_TRUE(outcome.failure.empty())
      << outcome.failure << "\nTo run it again: CONSCHED_SEED=" << campaign_seed()
      << " CONSCHED_MULTIPLIER=" << multiplier.str() << " " << program_invocation_short_name
      << " --gtest_filter=" << name;
  case_counter->passed += outcome.cases;
  case_counter->discarded += outcome.discarded;
}

void replay_plan(const Advice& advice, const std::string& options) {
  replay_with([=] { return fmt::format("consched plan '{}' {}", advice.text(), options); });
}

void replay_evaluate(const Advice& advice, const Geometric& schedule, const std::string& options) {
  replay_with([=] {
    return fmt::format("consched evaluate '{}' {} {}", advice.text(), schedule_option(schedule),
                       options);
  });
}

void replay_distance(const Advice& a, const Advice& b) {
  replay_with([=] { return fmt::format("consched distance '{}' '{}'", a.text(), b.text()); });
}

std::string objective_option(Objective objective) {
  return fmt::format("--objective {}", name_of(objective));
}

std::string tolerance_option(const Rational& radius) { return "--tolerance " + radius.str(); }

Points scaled(const Points& points, const Rational& factor) {
  std::vector<Atom> atoms = points.atoms();
  for (Atom& atom : atoms) {
    atom.time *= factor;
  }
  return Points(std::move(atoms));
}

Points cell_middles(const Rational& low, const Rational& width, long cells) {
  std::vector<Rational> middles;
  middles.reserve(static_cast<std::size_t>(cells));
  for (long cell = 0; cell < cells; ++cell) {
    middles.push_back(low + width * fraction(2 * cell + 1, 2 * cells));
  }
  return Points::equally_likely(middles);
}

bool agree(const Real& a, const Real& b, Bits accuracy) {
  const Interval x = a.tighten(accuracy);
  const Interval y = b.tighten(accuracy);
  return x.is_tight(accuracy) && y.is_tight(accuracy) && x.overlaps(y);
}

bool not_above(const Real& a, const Real& b, Bits accuracy) {
  const Interval x = a.tighten(accuracy);
  const Interval y = b.tighten(accuracy);
  return x.is_tight(accuracy) && y.is_tight(accuracy) && less(y, x) != Truth::yes;
}

}  // namespace consched::gen
