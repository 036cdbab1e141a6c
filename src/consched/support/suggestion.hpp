#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace consched {

/// The end of a message about an unknown name: "; did you mean NAME?", or nothing if no name is
/// within a few slips of the keyboard or starts with what was typed.
std::string did_you_mean(std::string_view typed, const std::vector<std::string>& names);

/// A user's text for a one-line message: in quotes, shortened, with control characters escaped.
std::string in_quotes(std::string_view text);

}  // namespace consched
