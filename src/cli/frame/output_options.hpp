#pragma once

#include <string>
#include <utility>
#include <vector>

#include "cli/frame/command.hpp"
#include "consched/number/print.hpp"

namespace consched::cli {

inline Options output_options(std::vector<std::string> formats = {"text", "json"}) {
  return {{"--format", "FORMAT", "The form of the result (default text)", std::move(formats)},
          {"--digits", "N", "Significant digits, up to 1000 (default 30)"}};
}

inline std::string output_format(const Arguments& arguments) {
  return arguments.text("--format", "text");
}

inline int output_digits(const Arguments& arguments) {
  return static_cast<int>(arguments.integer("--digits", 1, most_printed_digits, 30));
}

}  // namespace consched::cli
