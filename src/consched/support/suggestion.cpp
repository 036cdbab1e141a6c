#include "consched/support/suggestion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace consched {
namespace {

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b.
std::size_t slips_between(std::string_view a, std::string_view b) {
  std::vector cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      const std::size_t replacement = same_letter(a[i - 1], b[j - 1]) ? 0 : 1;
      cost[i][j] =
          std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + replacement});
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

std::string_view without_dashes(std::string_view name) {
  return name.substr(std::min(name.find_first_not_of('-'), name.size()));
}

}  // namespace

std::string did_you_mean(std::string_view typed, const std::vector<std::string>& names) {
  typed = without_dashes(typed).substr(0, 200);
  std::size_t fewest = std::clamp<std::size_t>(typed.size() / 3, 1, 3) + 1;
  std::string suggestion;
  for (const std::string& name : names) {
    const std::string_view bare = without_dashes(name);
    std::size_t slips = slips_between(typed, bare);
    if (typed.size() >= 3 && bare.starts_with(typed)) {
      slips = std::min<std::size_t>(slips, 1);
    }
    if (slips < fewest) {
      fewest = slips;
      suggestion = "; did you mean " + name + "?";
    }
  }
  return suggestion;
}

std::string in_quotes(std::string_view text) {
  std::size_t shown = std::min<std::size_t>(text.size(), 100);
  // A cut inside a UTF-8 sequence would leave invalid text.
  while (shown > 0 && shown < text.size() &&
         (static_cast<unsigned char>(text[shown]) & 0xC0U) == 0x80U) {
    --shown;
  }
  std::string result = "'";
  for (const char c : text.substr(0, shown)) {
    const auto byte = static_cast<unsigned char>(c);
    result += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return result + (shown < text.size() ? "...'" : "'");
}

}  // namespace consched
