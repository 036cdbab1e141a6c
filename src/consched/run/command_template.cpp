#include "consched/run/command_template.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "consched/run/clock.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

bool placeholder_at(std::string_view word, std::size_t position, std::string_view placeholder) {
  return word.substr(position).starts_with(placeholder) &&
         (position == 0 || word[position - 1] != '$');
}

}  // namespace

CommandTemplate::CommandTemplate(std::vector<std::string> words) : words_(std::move(words)) {
  if (words_.empty()) {
    throw InputError("name the program to run after --");
  }
  if (!uses("{budget}") && !uses("{budget_ms}") && !uses("{budget_s}")) {
    throw InputError(
        "the command never learns its budget: put {budget}, {budget_ms} or {budget_s} in it");
  }
}

bool CommandTemplate::uses(std::string_view placeholder) const {
  for (const std::string& word : words_) {
    for (std::size_t position = 0; position < word.size(); ++position) {
      if (placeholder_at(word, position, placeholder)) {
        return true;
      }
    }
  }
  return false;
}

Rational CommandTemplate::budget_step() const {
  if (uses("{budget_s}")) {
    return 1;
  }
  return uses("{budget_ms}") ? fraction(1, 1000) : nanosecond();
}

bool CommandTemplate::names_result() const { return uses("{out}"); }

std::vector<std::string> CommandTemplate::filled(const Rational& budget,
                                                 const std::string& out) const {
  const std::array<std::pair<std::string_view, std::string>, 4> values{
      {{"{budget}", seconds_text(budget)},
       {"{budget_ms}", floor(budget * 1000).str()},
       {"{budget_s}", floor(budget).str()},
       {"{out}", out}}};
  std::vector<std::string> result;
  for (const std::string& word : words_) {
    std::string& text = result.emplace_back();
    // One pass, so that braces in a file's name are not taken for a placeholder.
    for (std::size_t position = 0; position < word.size();) {
      const auto* const found = std::ranges::find_if(
          values, [&](const auto& value) { return placeholder_at(word, position, value.first); });
      if (found == values.end()) {
        text += word[position++];
      } else {
        text += found->second;
        position += found->first.size();
      }
    }
  }
  return result;
}

}  // namespace consched
