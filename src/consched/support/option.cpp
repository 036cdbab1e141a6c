#include "consched/support/option.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "consched/support/error.hpp"
#include "consched/support/suggestion.hpp"

namespace consched {

Options operator+(Options a, const Options& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

std::string alternatives_text(const std::vector<std::string>& names) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) {
      text += i + 1 == names.size() ? " or " : ", ";
    }
    text += names[i];
  }
  return text;
}

void Option::require_choice(const std::string& given) const {
  if (!choices.empty() && std::ranges::count(choices, given) == 0) {
    throw InputError(fmt::format("{} must be {}, but is {}{}", name, alternatives_text(choices),
                                 in_quotes(given), did_you_mean(given, choices)));
  }
}

}  // namespace consched
