// An answer as text, JSON, a plot and files. Nothing here computes a figure.
#pragma once

#include <string>

#include "consched/service/answer.hpp"

namespace consched {

/// Without `digits`, the results have 30, and the figures beside them 7.
std::string answer_text(const Answer& answer, std::optional<int> digits);
std::string answer_json(const Answer& answer, int digits);
/// An SVG document: the advice with the schedule's finish times over it. Below that comes the
/// consistency against the phase, or with a first contract the ratio against the time. The answer
/// must have its profile. Throws OutputError if gnuplot is missing.
std::string answer_plot(const Answer& answer);

/// answer_to, which also writes the files that the request names. It refuses those before any work
/// if they cannot be written, or would overwrite the advice or each other.
Answer answer_and_write(const Request& request, const Observer& observer = {});

}  // namespace consched
