#pragma once

#include <string>
#include <string_view>

namespace consched {

/// Runs the gnuplot on PATH, without the user's settings, and returns what the script prints.
/// Throws OutputError if it is missing or fails.
std::string run_gnuplot(std::string_view script);

/// Throws the same errors at once, so that they come before a long computation.
void require_gnuplot();
/// The same for --plot, which also throws InputError unless the file is named as an SVG.
void require_plot(const std::string& path);

}  // namespace consched
