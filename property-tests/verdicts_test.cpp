// The predicates measure what they say, and the driver reports whatever they find.

#include "consched/claims/catalog.hpp"
#include "consched/claims/verify.hpp"
#include "consched/input/expression.hpp"
#include "consched/number/parse.hpp"
#include "consched/report/verdict/verify_report.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

struct KnownVerdict {
  std::string_view claim;
  std::string_view instance;
  std::string_view value;
  std::string_view bound;
  std::size_t steps;
};

// Worked out from the definitions, to nine decimals, without this library.
TEST(Verdicts, MatchKnownValues) {
  const std::vector<KnownVerdict> known{
      {"robustness", "finish=5; advice=points(9); growth=1.9", "3.6", "4", 5},
      {"portfolio-upper", "n=4; advice=points(3,5,7)", "2.522689246", "3.027313840", 2},
      {"portfolio-upper", "n=4; advice=normal(500,25)", "2.325846110", "3.027313840", 1},
      {"portfolio-upper", "n=16; advice=pareto(1.5,10)", "2.721651604", "2.833522075", 1},
      {"portfolio-size", "epsilon=0.1", "2.870938501", "2.872588722", 4},
      {"portfolio-lower", "finish=1,3; epsilon=0.01", "3.3", "3.280571414", 5},
      {"continuous-lower", "D=3; finish=2^(1/3)", "2.772588722", "2.772588722", 7},
      {"fragility", "advice=points(100); epsilon=60; finish=3", "3.2", "1.6", 2},
      {"smoothness", "D=1; finish=1.5; moves=1.5:1.53:1:1.499", "2.827192444", "5.148843373", 4},
      {"multi-optimal", "finish=3,7; advice=points(3,5,7)", "2.8", "10/3", 5},
      {"multi-gap", "advice=points(3,5,7)", "2.8", "2.8", 3},
      {"multi-bound", "advice=points(3,5,7)", "2.8", "3.174802104", 1},
      {"multi-bound", "n=2", "2.828427125", "2.828427125", 2},
      {"atoms-bound", "advice=points(3,5,7)", "2.4", "2.475593688", 3},
      {"smoothness-sharp", "D=1; finish=1.5; moves=1.5:1.53:1:1.499", "0.965918436", "1", 3},
      {"continuation", "contracts=1,3,8; robustness=5", "1.75", "3.618033989", 2},
      {"continuation", "contracts=2,3,4; robustness=4", "3.9375", "4", 3},
      {"first-single", "advice=points(3600); first=60; robustness=5", "15/11", "1.381966011", 3},
      {"geometric-bound", "advice=points(3,5,7); first=1; growth=2", "2.4", "2.772588722", 5},
      {"processors-robustness",
       "processors=2; problems=1; growth=4; pattern=1:1:1:1,2:2:1:0.9; turn=0", "80/27",
       "2.598076211", 8},
      {"processors-robustness",
       "processors=2; problems=2; growth=3; pattern=1:1:1:1,2:2:1:1; turn=1", "6", "4", 8},
      {"processors-dominance", "processors=4; problems=2; pattern=1:1:1:1,1.5:4:2:1; turn=2", "1",
       "1", 6},
      {"processors-portfolio", "processors=2; problems=1; n=4; advice=points(3,5,7)", "1.721993651",
       "2.089711831", 5},
      {"processors-multi", "processors=2; problems=1; advice=points(3,5,7); objective=expected",
       "1.682270005", "1.781441335", 4},
      {"processors-multi", "processors=3; problems=2; advice=points(3,5,7); objective=worst", "2.5",
       "2.772850993", 4}};
  const auto near = [](const Real& computed, std::string_view expected) {
    return abs(computed.tighten(64).upper() - parse_rational(expected)) < pow(Rational(10), -8);
  };
  for (const KnownVerdict& one : known) {
    SCOPED_TRACE(std::string(one.claim) + ": " + std::string(one.instance));
    const Claim& claim = find_claim(one.claim);
    const Instance instance = parse_instance(one.instance, parse_advice);
    const Verdict verdict = check(claim, instance);
    EXPECT_EQ(verdict.holds, Truth::yes);
    EXPECT_TRUE(near(verdict.value, one.value)) << verdict.value.approximate();
    EXPECT_TRUE(near(verdict.bound, one.bound)) << verdict.bound.approximate();
    EXPECT_EQ(claim.steps(instance).size(), one.steps);
  }
}

/// Lemma 10 with one more step.
Claim with_step(const std::function<Comparison(const Instance&)>& step) {
  Claim claim = find_claim("multi-gap");
  claim.steps = [step](const Instance& instance) { return std::vector{step(instance)}; };
  return claim;
}

/// True, but no enclosure can show it.
Comparison open_step(const Instance& /*instance*/) {
  return {"open", sqrt(Real(2)), Relation::at_most, Radical(1, fraction(1, 2))};
}

TEST(Verdicts, FollowEachRelation) {
  const Instance instance{.advice = Points::equally_likely({3})};
  const auto outcomes = [&](Relation relation) {
    std::string text;
    for (const long value : {1, 2, 3}) {
      const Claim claim =
          with_step([=](const Instance&) { return Comparison{"step", value, relation, 2}; });
      text += check(claim, instance).holds == Truth::yes ? 'y' : 'n';
    }
    return text;
  };
  EXPECT_EQ(outcomes(Relation::less), "ynn");
  EXPECT_EQ(outcomes(Relation::at_most), "yyn");
  EXPECT_EQ(outcomes(Relation::equal), "nyn");
  EXPECT_EQ(outcomes(Relation::at_least), "nyy");
  EXPECT_EQ(outcomes(Relation::greater), "nny");
}

TEST(Verdicts, NeverCallAnOpenQuestionTrue) {
  const Claim claim = with_step(open_step);
  const Verification result =
      verify({.claims = {&claim}, .effort = Effort::quick, .precision = {64, 256}});
  EXPECT_EQ(result.holds(), Truth::undecided);
  EXPECT_EQ(given(result.claims.front().failure).verdict.failed, "open");
}

TEST(Verdicts, PutOneViolationAboveAnyNumberOfOpenQuestions) {
  const Claim& sound = find_claim("fragility");
  const std::string culprit = instance_text(random_instance(find_claim("multi-gap"), 5, 24));
  const Claim broken = with_step([&](const Instance& instance) {
    return instance_text(instance) == culprit ? fact("false", false) : open_step(instance);
  });
  const Verification result = verify({{&broken, &sound}, Effort::quick, 5, {64, 64}});
  EXPECT_EQ(result.holds(), Truth::no);
  EXPECT_EQ(instance_text(given(result.claims.front().failure).instance), culprit);
  EXPECT_EQ(result.claims.back().holds, Truth::yes);
}

TEST(Verdicts, RejectAWitnessThatIsNotTight) {
  const auto status = [](std::string_view instance) {
    return check(find_claim("atoms-bound"), parse_instance(instance, parse_advice)).holds;
  };
  EXPECT_EQ(status("advice=points(3,5,7); within=0.076"), Truth::yes);
  EXPECT_EQ(status("advice=points(3,5,7); within=0.075"), Truth::no);
}

TEST(Verdicts, CallOnlyAFalseClaimViolated) {
  const Instance loose{.advice = Points::equally_likely({3, 5}), .within = -1};
  const auto outcome = [&](const std::function<Comparison(const Instance&)>& step) {
    Claim claim = with_step([&](const Instance& instance) {
      return instance.within ? fact("true", true) : step(instance);
    });
    claim.extremal = [&] { return std::vector{loose}; };
    const Verification result = verify({{&claim}, Effort::quick, 1, {64, 64}});
    return std::pair(std::string(result.claims.front().status()),
                     verification_text(result, 6).find("): violated") != std::string::npos);
  };
  using Outcome = std::pair<std::string, bool>;
  EXPECT_EQ(outcome([](const Instance&) { return fact("true", true); }),
            Outcome("not tight", false));
  EXPECT_EQ(outcome(open_step), Outcome("undecided", false));
  EXPECT_EQ(outcome([](const Instance&) { return fact("false", false); }),
            Outcome("violated", true));
  const Claim broken = with_step([](const Instance&) { return fact("false", false); });
  EXPECT_EQ(verify_instance(broken, loose).claims.front().status(), "violated");
}

TEST(Verdicts, NameTheInstanceWithTheLeastMargin) {
  Claim claim = find_claim("multi-bound");
  claim.extremal = [] { return std::vector<Instance>(); };
  claim.random = [](Random& random) {
    return Instance{.advice = Points::equally_likely({1, 1 + random.unit()})};
  };
  const ClaimResult result = verify({{&claim}, Effort::quick, 3}).claims.front();
  for (std::size_t index = 0; index < result.instances; ++index) {
    EXPECT_TRUE(not_above(result.closest.verdict.margin,
                          check(claim, random_instance(claim, 3, index)).margin));
  }
}

TEST(Verdicts, ConfirmTheErrata) {
  const std::vector<Erratum> errata = run_errata();
  ASSERT_EQ(errata.size(), 3);
  for (const Erratum& erratum : errata) {
    EXPECT_TRUE(erratum.confirmed) << erratum.id;
  }
}

}  // namespace
}  // namespace consched::gen
