#include "consched/certificate/certificate.hpp"

#include <gtest/gtest.h>

#include "consched/support/error.hpp"

namespace consched {
namespace {

TEST(Certificate, AdviceWithEnclosedSumsGetsExactFigures) {
  const Advice enclosed = Points::equally_likely({3, 5, 7}).with_exact(false);
  const Advice exact = certifiable(enclosed, "a certificate");
  const PlanRequest request{.tolerance = Real(0)};
  const std::string text =
      certificate_text(*exact.discrete(), claims_of(make_plan(exact, request), request));
  EXPECT_NE(text.find("\nconsistency expected 12/5\n"), std::string::npos) << text;
}

TEST(Certificate, AFigureThatIsOnlyEnclosedIsRefused) {
  EXPECT_THROW(certificate_text(Points::equally_likely({3}), {.consistency = Real::ln2()}), Error);
}

TEST(Certificate, OnlyAPlainPlanClaimsToBeOptimal) {
  const Advice advice = Points::equally_likely({3, 5, 7});
  const auto optimal = [&](const PlanRequest& request) {
    return claims_of(make_plan(advice, request), request).optimal;
  };
  EXPECT_TRUE(optimal({.objective = Objective::average}));
  EXPECT_FALSE(optimal({.portfolio = 4}));
  EXPECT_FALSE(optimal({.tolerance = Real(1)}));
  EXPECT_FALSE(optimal({.first = Rational(1)}));
}

}  // namespace
}  // namespace consched
