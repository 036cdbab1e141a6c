#pragma once

#include <string>

#include "consched/study/study.hpp"

namespace consched {

/// The text of precision.json, whose format docs/report.md gives.
std::string precision_json(const Study& study);

}  // namespace consched
