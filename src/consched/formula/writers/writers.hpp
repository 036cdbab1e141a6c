// An attack or a sweep as text and in the other formats. Nothing here computes a figure.
#pragma once

#include "consched/formula/attack/attack.hpp"
#include "consched/formula/sweep.hpp"
#include "consched/output/json.hpp"

namespace consched::formula {

/// `format` is text, json or junit.
std::string written(const Attack& attack, std::string_view format, int digits);
/// `format` is text, csv, json or svg. The last throws OutputError if gnuplot is missing, and
/// InputError if the grid does not make a plot.
std::string written(const Sweep& sweep, std::string_view format, int digits);

/// The digits of a format for which the user gave none.
int usual_digits(std::string_view format);

/// A NUMBER, whose bounds are "inf" if the figure is unbounded.
Json figure_json(const Figure& figure, int digits);
std::string figure_text(const Figure& figure, int digits);
/// Each variable's exact value, as text.
Json assignment_json(const std::vector<std::string>& variables, const Assignment& at);

}  // namespace consched::formula
