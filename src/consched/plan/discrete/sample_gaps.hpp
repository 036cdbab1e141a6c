#pragma once

#include <vector>

#include "consched/plan/discrete/sample_keys.hpp"

namespace consched {

/// Samples among whose phases is every one that follows a widest gap, in linear time and a sort of
/// the few samples beside wide gaps.
std::vector<KeyedSample> after_widest_gaps(const Samples& samples);

}  // namespace consched
