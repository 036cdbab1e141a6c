#pragma once

#include <string>
#include <vector>

#include "consched/number/rational.hpp"
#include "consched/schedule/quality.hpp"

namespace consched {

/// A measured curve as its file lists it: unsorted, and perhaps with several rows of one budget.
struct CurveRows {
  std::vector<MeasuredQuality> rows;
  /// The budgets are known to be seconds. Otherwise they are in whatever unit the file has.
  bool has_units = false;
  /// The file is the log of a run that said so.
  bool lower_is_better = false;
  std::vector<std::string> warnings;
};

/// Reads a table of budget and quality in any format that a log may have, or the log of a run with
/// --score. "-" is standard input. Throws InputError; messages and warnings name the file.
CurveRows read_curve(const std::string& path);

}  // namespace consched
