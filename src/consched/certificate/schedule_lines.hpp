#pragma once

#include <string>

#include "consched/schedule/schedule.hpp"

namespace consched {

/// How a certificate describes a schedule. Format 2 has the first three.
enum class Description { phase, lambda, lengths, geometric, timetable };

/// The earliest that can describe it. A member of a portfolio is described by its λ.
Description description_of(const Schedule& schedule, bool member);

/// The lines from `schedule` up to the first claim. Throws InputError for a finish that has no
/// short form.
std::string schedule_lines(const Schedule& schedule, bool member);

}  // namespace consched
