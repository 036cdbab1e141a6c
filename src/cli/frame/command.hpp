#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "consched/support/error.hpp"

namespace consched::cli {

enum class Exit { done = 0, violated = 1, bad_input = 2, undecided = 3 };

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
};

using Options = std::vector<Option>;

Options operator+(Options a, const Options& b);

/// "a, b or c".
std::string alternatives_text(const std::vector<std::string>& names);

/// What the user typed, by option name.
class Arguments {
 public:
  void set(const std::string& name, std::vector<std::string> values);

  bool has(const std::string& name) const;
  std::vector<std::string> all(const std::string& name) const;
  std::string text(const std::string& name, const std::string& otherwise = "") const;
  /// A whole number from low to high.
  long integer(const std::string& name, long low, long high, long otherwise) const;

  /// The option's value through `parser`, whose InputError gets the option's name in front.
  template <typename Parser>
  auto parsed(const std::string& name, Parser parser) const
      -> std::optional<decltype(parser(name))> {
    if (!has(name)) {
      return std::nullopt;
    }
    try {
      return parser(text(name));
    } catch (const InputError& error) {
      throw InputError(name + ": " + error.what());
    }
  }

  /// Throws InputError if both options were given.
  void refuse_together(const std::string& a, const std::string& b, const std::string& reason) const;
  /// Throws InputError if both were given and name one file, so that a write would destroy it.
  /// An `a` of "-" stands for the file that standard input comes from.
  void refuse_same_file(const std::string& a, const std::string& b) const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

/// A subcommand as data, so that the parser, the help and the man page come from one description.
struct Command {
  std::string name;
  std::string summary;
  std::string example;
  Options options;
  std::function<Exit(const Arguments&)> run;
};

Command verify_command();
Command plan_command();
Command evaluate_command();
Command distance_command();
Command report_command();
Command run_command();

/// Every subcommand, in the order of the help.
std::vector<Command> commands();

}  // namespace consched::cli
