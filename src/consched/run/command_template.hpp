#pragma once

#include <string>
#include <vector>

#include "consched/number/rational.hpp"

namespace consched {

/// Whether a shell takes the character as part of a word, in quotes or not.
bool is_plain_character(char character);

/// The text with {problem} replaced by a name, unless that is empty.
std::string for_problem(const std::string& text, const std::string& name);
/// The same for a script. Throws InputError, with the advice, if a shell would read the name as
/// code.
std::string script_for_problem(const std::string& script, const std::string& name,
                               std::string_view advice);

/// A program and its arguments, with the placeholders {budget}, {budget_ms}, {budget_s}, {work},
/// {out} and, for a problem with a name, {problem}. Other braces are text, and so is a placeholder
/// after `$`, which is a shell's variable.
class CommandTemplate {
 public:
  /// Throws InputError if there is no program, or no word takes the budget or the work.
  explicit CommandTemplate(std::vector<std::string> words, std::string problem = "");

  /// With the problem's name in place. Logs and labels know a command by these.
  std::vector<std::string> words() const;
  /// The coarsest unit in which the budget is passed, in seconds.
  Rational budget_step() const;
  /// Whether the result is the file {out} rather than standard output.
  bool names_result() const { return uses("{out}"); }
  bool takes_work() const { return uses("{work}"); }
  std::vector<std::string> filled(const Rational& budget, long work, const std::string& out) const;

 private:
  bool uses(std::string_view placeholder) const;

  std::vector<std::string> words_;
  std::string problem_;
};

}  // namespace consched
