#pragma once

#include <string>
#include <vector>

namespace consched {

/// A flag ("--front"), an option ("--digits N") or a positional argument ("ADVICE").
struct Option {
  std::string name;
  /// The placeholder of an option's value; empty for a flag or a positional argument.
  std::string value;
  std::string help;
  /// The values allowed, if they are a fixed set.
  std::vector<std::string> choices;
  bool required = false;
  bool repeatable = false;
  /// A positional argument that takes every word after "--", unread.
  bool after_dashes = false;

  bool is_positional() const { return !name.starts_with('-'); }
  bool is_advice() const { return name.starts_with("ADVICE"); }
  /// Throws InputError if there are choices, and this is none of them.
  void require_choice(const std::string& given) const;
};

using Options = std::vector<Option>;

Options operator+(Options a, const Options& b);

/// "a, b or c".
std::string alternatives_text(const std::vector<std::string>& names);

}  // namespace consched
