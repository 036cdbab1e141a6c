// How the text of an answer shows its schedule. A time that is shortened is cut, never rounded up,
// so that a copy of it is not late.
#pragma once

#include <functional>

#include "consched/service/answer.hpp"

namespace consched {

/// What kind of schedule it is.
std::vector<std::string> schedule_lines(const Answer& answer, int digits);
std::string contracts_table(const Answer& answer,
                            const std::function<std::string(const Real&)>& time);
/// The options that name the schedule exactly, or how to save it where those would be long.
std::string reuse_text(const Answer& answer);

}  // namespace consched
