#pragma once

#include <string>
#include <vector>

#include "consched/number/rational.hpp"

namespace consched {

/// A program and its arguments, with the placeholders {budget}, {budget_ms}, {budget_s} and {out}.
/// Other braces are text, and so is a placeholder after `$`, which is a shell's variable.
class CommandTemplate {
 public:
  /// Throws InputError if there is no program, or no word takes the budget.
  explicit CommandTemplate(std::vector<std::string> words);

  const std::vector<std::string>& words() const { return words_; }
  /// The coarsest unit in which the budget is passed, in seconds.
  Rational budget_step() const;
  /// Whether the result is the file {out} rather than standard output.
  bool names_result() const;
  std::vector<std::string> filled(const Rational& budget, const std::string& out) const;

 private:
  bool uses(std::string_view placeholder) const;

  std::vector<std::string> words_;
};

}  // namespace consched
