#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/frame/command.hpp"

namespace consched::cli {

constexpr std::string_view product_summary =
    "certified contract scheduling with advice about the interruption";

/// "consched 1.2.3".
std::string version_text();

struct HelpEntry {
  std::string term;
  std::string meaning;
};

// The parts that the help and the man page share.
std::string usage_line(const Command& command);
std::vector<HelpEntry> option_entries(const Command& command);
std::vector<HelpEntry> advice_entries();
std::vector<HelpEntry> exit_entries();

std::string overall_help(const std::vector<Command>& all);
std::string command_help(const Command& command);

}  // namespace consched::cli
