#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "consched/number/truth.hpp"
#include "consched/support/error.hpp"
#include "consched/support/option.hpp"

namespace consched::cli {

enum class Exit { done = 0, violated = 1, bad_input = 2, undecided = 3 };

inline Exit exit_for(Truth holds) {
  return holds == Truth::yes ? Exit::done : holds == Truth::no ? Exit::violated : Exit::undecided;
}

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
    return has(name) ? std::optional(about_option(name, [&] { return parser(text(name)); }))
                     : std::nullopt;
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
Command attack_command();
Command sweep_command();
Command report_command();
Command run_command();

/// Every subcommand, in the order of the help.
std::vector<Command> commands();

}  // namespace consched::cli
