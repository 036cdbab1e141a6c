#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/frame/command.hpp"

namespace consched::cli {

/// Reads the words after a command's name. Returns nothing if they ask for its help, and throws
/// InputError if they do not fit its options.
std::optional<Arguments> parse_arguments(const Command& command, std::vector<std::string> words);

}  // namespace consched::cli
