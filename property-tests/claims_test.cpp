// The predicates of `verify`, on hostile instances and under the targeted search.

#include <fmt/format.h>

#include <algorithm>

#include "consched/claims/constructions.hpp"
#include "consched/claims/verify.hpp"
#include "consched/input/expression.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

/// The claim with its bound 1% harder to meet.
Claim strengthened(Claim claim) {
  claim.conclusion = [original = claim.conclusion](const Instance& instance) {
    Comparison conclusion = original(instance);
    const bool lower = conclusion.relation == Relation::at_least;
    conclusion.bound = conclusion.bound * fraction(lower ? 101 : 99, 100);
    return conclusion;
  };
  return claim;
}

class EveryClaim : public testing::TestWithParam<std::string_view> {
 protected:
  static const Claim& claim() { return find_claim(GetParam()); }

  static Instance drawn() {
    Instance instance = any_instance(claim());
    replay_with([instance] { return replay_command(claim(), instance); });
    return instance;
  }
};

TEST_P(EveryClaim, Holds) {
  for_all(300, [] {
    const Verdict verdict = check(claim(), drawn());
    expect(verdict.holds == Truth::yes, verdict.failed);
    expect(sign(verdict.margin) >= 0, "a claim that holds has no negative margin");
  });
}

TEST_P(EveryClaim, IsNeverRefutedAtLowPrecision) {
  for_all(40, [] {
    const Bits bits = pick(8, 40);
    const Verdict verdict = check(claim(), drawn(), {bits, bits});
    expect(verdict.holds != Truth::no, verdict.failed);
  });
}

TEST_P(EveryClaim, ReplaysFromItsText) {
  for_all(40, [] {
    const Instance instance = drawn();
    const Instance again = parse_instance(instance_text(instance), parse_advice);
    expect(again.finishes == instance.finishes && again.moves == instance.moves &&
               instance_text(again) == instance_text(instance),
           "the text reads back");
  });
}

TEST_P(EveryClaim, HasWitnessesWithinTwentyDigitsOfATightBound) {
  std::size_t witnesses = 0;
  for (const Instance& instance : claim().extremal()) {
    const Verdict verdict = check(claim(), instance);
    ASSERT_EQ(verdict.holds, Truth::yes) << replay_command(claim(), instance);
    if (instance.within) {
      ++witnesses;
      EXPECT_EQ(at_most(verdict.margin, pow(Rational(10), -20)), Truth::yes);
      EXPECT_EQ(check(strengthened(claim()), instance).holds, Truth::no);
    }
  }
  EXPECT_EQ(witnesses > 0, claim().tight);
}

TEST_P(EveryClaim, IsApproachedByTheSearch) {
  for (long size = 1; size <= claim().largest_search; ++size) {
    const Approach found = search(claim(), size, campaign_seed(), {.margin = 9e-4});
    const Verdict& verdict = found.closest.verdict;
    fmt::print("{} size {}: margin {:.2g} after {} evaluations\n", claim().id, size,
               verdict.margin.approximate(), found.evaluations);
    ASSERT_EQ(verdict.holds, Truth::yes) << replay_command(claim(), found.closest.instance);
    ASSERT_EQ(less(verdict.margin, fraction(1, 1000)), Truth::yes) << "size " << size;
  }
}

TEST_P(EveryClaim, IsRefutedByTheSearchOnceOnePercentStronger) {
  const Claim false_claim = strengthened(claim());
  for (long size = 1; size <= claim().largest_search; ++size) {
    const Approach found = search(false_claim, size, campaign_seed(), {.margin = -1e-9});
    ASSERT_EQ(found.closest.verdict.holds, Truth::no) << "size " << size;
    ASSERT_EQ(check(claim(), found.closest.instance).holds, Truth::yes) << "size " << size;
  }
}

std::vector<std::string_view> claim_ids() {
  std::vector<std::string_view> ids;
  std::ranges::transform(all_claims(), std::back_inserter(ids), &Claim::id);
  return ids;
}

INSTANTIATE_TEST_SUITE_P(Claims, EveryClaim, testing::ValuesIn(claim_ids()), [](const auto& named) {
  std::string name(named.param);
  std::ranges::replace(name, '-', '_');
  return name;
});

}  // namespace
}  // namespace consched::gen
