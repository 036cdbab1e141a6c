#pragma once

#include <functional>

#include "consched/advice/advice.hpp"
#include "consched/schedule/geometric.hpp"

namespace consched {

/// E[ℓ] = Σ (t/4)·P(Z ≥ t) over the finish times t, for a distribution on [earliest, latest].
Real profit_from_survival(const Geometric& schedule, const Rational& earliest,
                          const Rational& latest,
                          const std::function<Real(const Radical&)>& survival);

/// That sum for any advice, term by term and with none of the planner's shortcuts. It is exact
/// where there are finitely many terms and the survival function is algebraic.
Real summed_profit(const Geometric& schedule, const Advice& advice);

}  // namespace consched
