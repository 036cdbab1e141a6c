#include "consched/input/expression.hpp"
#include "consched/support/error.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(Family, ParametersAreTakenUpToTheirLimitsAndNoFurther) {
  for (const auto& [taken, refused] : {std::pair("gamma(1e6,1)", "gamma(1000001,1)"),
                                       {"gamma(1e-6,1)", "gamma(9.999999e-7,1)"},
                                       {"weibull(0.02,1)", "weibull(0.0199,1)"},
                                       {"weibull(1e6,1)", "weibull(1000001,1)"},
                                       {"pareto(1e6,1)", "pareto(1000001,1)"},
                                       {"pareto(1.000000001,1)", "pareto(1.0000000009,1)"},
                                       {"lognormal(-1000,20)", "lognormal(0,20.1)"},
                                       {"lognormal(1000,1)", "lognormal(1000.1,1)"},
                                       {"normal(-100,1)", "normal(-100.1,1)"},
                                       {"uniform(0,0.5)", "uniform(1,1)"},
                                       {"exponential(0.5)", "exponential(0)"},
                                       {"hardest(0.5)", "hardest(0)"},
                                       {"cap(hardest(1),0.5)", "cap(hardest(1),0)"},
                                       {"shift(hardest(1),0)", "shift(hardest(1),-0.5)"},
                                       {"after(hardest(1),0)", "after(hardest(1),-0.5)"},
                                       {"after(hardest(1),1.9)", "after(hardest(1),2)"}}) {
    EXPECT_NO_THROW(parse_advice(taken)) << taken;
    EXPECT_THROW(parse_advice(refused), InputError) << refused;
  }
}

}  // namespace
}  // namespace consched
