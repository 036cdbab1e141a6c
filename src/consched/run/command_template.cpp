#include "consched/run/command_template.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "consched/number/parse.hpp"
#include "consched/run/clock.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

using Placeholders = std::vector<std::pair<std::string_view, std::string>>;

// One pass, so that braces in a name are not taken for a placeholder.
std::string with_values(std::string_view word, const Placeholders& values) {
  std::string text;
  for (std::size_t position = 0; position < word.size();) {
    const auto found = std::ranges::find_if(
        values, [&](const auto& value) { return word.substr(position).starts_with(value.first); });
    if (found == values.end() || (position > 0 && word[position - 1] == '$')) {
      text += word[position++];
    } else {
      text += found->second;
      position += found->first.size();
    }
  }
  return text;
}

}  // namespace

bool is_plain_character(char character) {
  const auto byte = static_cast<unsigned char>(character);
  return byte >= 0x80 || std::isalnum(byte) != 0 ||
         std::string_view("/._-+,:=@%").find(character) != std::string_view::npos;
}

std::string for_problem(const std::string& text, const std::string& name) {
  return name.empty() ? text : with_values(text, {{"{problem}", name}});
}

std::string script_for_problem(const std::string& script, const std::string& name,
                               std::string_view advice) {
  std::string text = for_problem(script, name);
  if (text != script && !std::ranges::all_of(name, is_plain_character)) {
    throw InputError(fmt::format("a shell could read the problem {} as code in {}; {}",
                                 in_quotes(name), in_quotes(script), advice));
  }
  return text;
}

CommandTemplate::CommandTemplate(std::vector<std::string> words, std::string problem)
    : words_(std::move(words)), problem_(std::move(problem)) {
  if (words_.empty()) {
    throw InputError("name the program to run after --");
  }
  if (!uses("{budget}") && !uses("{budget_ms}") && !uses("{budget_s}") && !takes_work()) {
    throw InputError(
        "the command never learns its budget: put {budget}, {budget_ms}, {budget_s} or {work} in "
        "it");
  }
  for (const std::string& word : words_) {
    // A word such as --input={problem} is no script.
    if (word.find_first_of(" \t\n;&|<>()`'\"") != std::string::npos) {
      script_for_problem(word, problem_,
                         R"(pass it as a word, as in sh -c 'solve "$0"' {problem})");
    }
  }
}

std::vector<std::string> CommandTemplate::words() const {
  std::vector<std::string> named;
  named.reserve(words_.size());
  for (const std::string& word : words_) {
    named.push_back(for_problem(word, problem_));
  }
  return named;
}

bool CommandTemplate::uses(std::string_view placeholder) const {
  return std::ranges::any_of(words_, [&](const std::string& word) {
    return with_values(word, {{placeholder, ""}}) != word;
  });
}

Rational CommandTemplate::budget_step() const {
  if (uses("{budget_s}")) {
    return 1;
  }
  return uses("{budget_ms}") ? fraction(1, 1000) : nanosecond();
}

std::vector<std::string> CommandTemplate::filled(const Rational& budget, long work,
                                                 const std::string& out) const {
  const Placeholders values{{"{budget}", seconds_text(budget)},
                            {"{budget_ms}", floor(budget * 1000).str()},
                            {"{budget_s}", floor(budget).str()},
                            {"{work}", std::to_string(work)},
                            {"{out}", out},
                            {"{problem}", problem_.empty() ? "{problem}" : problem_}};
  std::vector<std::string> result;
  result.reserve(words_.size());
  for (const std::string& word : words_) {
    result.push_back(with_values(word, values));
  }
  return result;
}

}  // namespace consched
