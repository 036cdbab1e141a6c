#include "consched/claims/catalog.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <iterator>
#include <utility>

#include "consched/number/parse.hpp"
#include "consched/support/suggestion.hpp"

namespace consched {
namespace {

/// The word in lower case, and the number after it.
std::pair<std::string, std::string> citation_parts(std::string_view text) {
  std::string word;
  std::size_t at = 0;
  for (; at < text.size() && std::isalpha(static_cast<unsigned char>(text[at])) != 0; ++at) {
    word += static_cast<char>(std::tolower(static_cast<unsigned char>(text[at])));
  }
  return {word,
          std::string(text.substr(std::min(text.find_first_not_of(" .-_", at), text.size())))};
}

bool is_cited_as(std::string_view reference, std::string_view name) {
  const auto [kind, number] = citation_parts(reference.substr(0, reference.find(',')));
  const auto [word, given_number] = citation_parts(name);
  return given_number == number && word.size() >= 3 &&
         kind.starts_with(word == "thm" ? "theorem" : word);
}

}  // namespace

const std::vector<Claim>& all_claims() {
  static const std::vector<Claim> claims{robustness_claim(),
                                         portfolio_upper_claim(),
                                         portfolio_size_claim(),
                                         portfolio_lower_claim(),
                                         continuous_lower_claim(),
                                         fragility_claim(),
                                         smoothness_claim(),
                                         multi_optimal_claim(),
                                         multi_gap_claim(),
                                         multi_bound_claim(),
                                         atoms_bound_claim(),
                                         smoothness_sharp_claim(),
                                         continuation_claim(),
                                         first_single_claim(),
                                         geometric_bound_claim(),
                                         processors_robustness_claim(),
                                         processors_dominance_claim(),
                                         processors_portfolio_claim(),
                                         processors_multi_claim()};
  return claims;
}

const Claim& find_claim(std::string_view name, std::vector<std::string> other_ids) {
  std::vector<std::string> ids;
  for (const Claim& claim : all_claims()) {
    if (claim.id == name || (!claim.beyond_paper() && is_cited_as(claim.reference, name))) {
      return claim;
    }
    ids.emplace_back(claim.id);
  }
  std::ranges::move(other_ids, std::back_inserter(ids));
  throw InputError(fmt::format("there is no claim {} among {}{}", in_quotes(name),
                               fmt::join(ids, ", "), did_you_mean(name, ids)));
}

Comparison fact(std::string_view says, bool holds) {
  return {says, holds ? 1 : 0, Relation::equal, 1};
}

void require_hypothesis(bool holds, std::string_view hypothesis) {
  if (!holds) {
    throw InputError(fmt::format("the claim needs {}", hypothesis));
  }
}

const Points& points_in(const Instance& instance) {
  const Points* points = given(instance.advice).discrete();
  require_hypothesis(points != nullptr, "discrete advice");
  return *points;
}

Geometric schedule_in(const Instance& instance) {
  require_hypothesis(instance.finishes.size() == 1, "exactly one finish time");
  return Geometric::finishing_at(instance.finishes.front());
}

}  // namespace consched
