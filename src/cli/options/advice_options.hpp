#pragma once

#include <array>
#include <string>

#include "cli/frame/command.hpp"
#include "consched/input/load.hpp"

namespace consched::cli {

/// The options that say how to read a file: --column, --weights, --where and the rest. The
/// positional ADVICE is left to each command.
Options advice_options();

/// Loads an expression, a file or "-", with progress and warnings on standard error. Skipped rows
/// are among the warnings; the command's own result should show `reading.column` and `row_counts`.
LoadedAdvice read_advice(const Arguments& arguments, const std::string& text);
std::array<LoadedAdvice, 2> read_both(const Arguments& arguments, const std::string& first,
                                      const std::string& second);

}  // namespace consched::cli
