#include "consched/certificate/certificate.hpp"

#include <gtest/gtest.h>

#include "consched/service/answer.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

std::string planned_certificate(const Advice& advice, const std::string& option,
                                const std::string& value) {
  Request request{.advice = {LoadedAdvice{advice}}, .certify = true};
  request.set(option, value);
  return answer_to(request).certificate;
}

TEST(Certificate, AdviceWithEnclosedSumsGetsExactFigures) {
  const std::string text =
      planned_certificate(Points::equally_likely({3, 5, 7}).with_exact(false), "--tolerance", "0");
  EXPECT_NE(text.find("\nconsistency expected 12/5\n"), std::string::npos) << text;
}

TEST(Certificate, AFigureThatIsOnlyEnclosedIsRefused) {
  EXPECT_THROW(certificate_text(Points::equally_likely({3}), {.consistency = Real::ln2()}), Error);
}

TEST(Certificate, OnlyAPlainPlanClaimsToBeOptimal) {
  const Advice advice = Points::equally_likely({3, 5, 7});
  const auto optimal = [&](const char* option, const char* value) {
    return planned_certificate(advice, option, value).find("\noptimal ") != std::string::npos;
  };
  EXPECT_TRUE(optimal("--objective", "average"));
  EXPECT_FALSE(optimal("--portfolio", "4"));
  EXPECT_FALSE(optimal("--tolerance", "1"));
  EXPECT_FALSE(optimal("--first", "1"));
}

}  // namespace
}  // namespace consched
