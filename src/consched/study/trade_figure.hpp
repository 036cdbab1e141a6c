#pragma once

#include "consched/claims/verify.hpp"
#include "consched/study/figure.hpp"

namespace consched {

/// The least consistency with a first contract, against the robustness. It is not in the paper.
Figure trade_figure(Effort effort);

}  // namespace consched
