// A formula over variables, and its value where they have theirs.
#pragma once

#include <exception>
#include <map>
#include <memory>
#include <mutex>

#include "consched/input/expression/interpreter.hpp"
#include "consched/service/request.hpp"
#include "consched/support/memo.hpp"

namespace consched::formula {

using input::Term;
using input::Value;

/// A text that terms are views of, so it must stay where it is.
using Text = std::shared_ptr<const std::string>;
/// Throws InputError unless it is UTF-8.
Text kept(std::string text);

/// The value of a variable.
struct Binding {
  Value value;
  /// How it was written, if it is from a list.
  std::string written;

  std::optional<Rational> fraction() const;
  /// Text that --for reads back as this value.
  std::string text() const;
};

/// A value for each variable, in their order.
using Assignment = std::vector<Binding>;

/// A number, or nothing for a ratio that is unbounded.
using Figure = std::optional<Real>;

/// What the scopes of one attack or sweep share. Any thread may use it.
struct Context {
  struct Constant {
    Figure figure;
    std::vector<std::string> warnings;
  };

  std::vector<std::string> variables;
  /// The quantities in which no variable occurs, by their text.
  Memo<std::string, Constant> constants;
  /// By their name and the options for reading them.
  mutable std::map<std::string, LoadedAdvice> files;
  mutable std::mutex reading;
};

/// Works out terms of one text at one assignment. It throws as the Interpreter does.
class Scope {
 public:
  Scope(const Context& context, const Text& whole, const Assignment& at);
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

  input::Interpreter& interpreter() { return interpreter_; }
  Figure figure(const Term& term);

  /// The work so far, in plans for a few times. It is estimated from what was asked and never
  /// timed, so that a search does the same on every machine.
  std::size_t cost = 0;
  std::vector<std::string> warnings;

 private:
  Value value_of(const Term& term);
  Figure quantity(const Term& call);
  Figure worked_out(const Term& call);
  void set_option(Request& request, const Term& keyword);
  std::string option_text(const Term& term);
  Advice file(const Term& term, const std::string& name);

  const Context* context_;
  const Assignment* at_;
  input::Vocabulary vocabulary_;
  input::Interpreter interpreter_;
  /// The request whose advice is being worked out, and whether a file was read for it.
  const Request* reading_for_ = nullptr;
  bool read_file_ = false;
};

/// Whether the variable occurs in the term.
bool occurs_in(const Term& term, const std::string& variable);

/// A warning for each duration such as 2s whose unit is also the name of a variable.
void warn_of_products(const Term& term, const std::vector<std::string>& variables,
                      std::vector<std::string>& warnings);
/// Adds those that are new.
void add_warnings(std::vector<std::string>& warnings, const std::vector<std::string>& more);

/// Why a formula has no value at some point.
struct Undefined {
  std::string reason;
  /// It may have one, but an enclosure was too wide to tell.
  bool undecided = false;

  /// Throws the UndecidedError or InputError for having nothing but such points.
  [[noreturn]] void raise(const std::string& lead) const;
};

/// Does the work, and returns why it is undefined if it is. A Mistake passes through.
std::optional<Undefined> attempt(const std::function<void()>& work);

/// Doubles the precision until `enough`, up to `cap` bits. It ends sooner if the enclosure has
/// stopped shrinking, as one does that holds a search's gap.
Interval narrowed(const Real& value, Bits cap, const std::function<bool(const Interval&)>& enough);
/// The value, with its enclosure fixed at what printing these digits needs.
Figure settled(const Figure& figure, int digits);

}  // namespace consched::formula
