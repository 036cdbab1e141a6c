// The one parser for advice and formulas. It gives a tree, and knows nothing of what names mean.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "consched/support/error.hpp"
#include "consched/support/suggestion.hpp"

namespace consched::input {

struct Term {
  enum class Kind : char {
    /// A number or a duration.
    literal,
    name,
    quoted,
    /// name(parts...)
    call,
    /// `sign` with one part or two.
    operation,
    /// [parts...]
    list,
    /// name=part
    keyword,
    /// part:part
    pair,
    /// part+
    censored,
    /// part%
    percent
  };

  Kind kind = Kind::literal;
  char sign = 0;
  /// All of it as it was written: a view of the parsed text.
  std::string_view text;
  std::vector<Term> parts;

  /// Of a call or a keyword, in lower case.
  std::string name() const;
  std::string_view unquoted() const { return text.substr(1, text.size() - 2); }
};

/// What is wrong with an expression whatever values its variables take. Any other InputError from
/// working it out only says that it is undefined for the values at hand.
class Mistake : public InputError {
 public:
  /// Names the place of `part`, which is a view of `whole`, between the message and the remedy.
  Mistake(std::string_view whole, std::string_view part, std::string_view message,
          std::string_view remedy = "");
};

/// Takes terms, and the marks between them, from the front of a text. It throws Mistake, or
/// InputError past a limit.
class Parser {
 public:
  explicit Parser(std::string_view text);

  Term formula();
  /// What an option may be given: also a list, a percentage, or a duration such as 01:00:00.
  Term value();
  /// "name=", if that comes next.
  std::string_view take_label();
  /// "name(", if that comes next.
  bool take_call(std::string_view name);
  bool take(std::string_view mark);
  void require(std::string_view mark);
  void require_end();
  [[noreturn]] void expected(std::string_view what);

 private:
  Term product();
  Term factor();
  Term operand();
  Term number();
  Term call(std::string_view from);
  Term argument(const std::string& callee);
  /// A literal if `text`, which comes next, is one, and otherwise the formula that comes next.
  Term literal_or_formula(std::string_view text);
  /// The text before the first of `ends`, or nothing if a parenthesis opens there.
  std::string_view text_before(std::string_view ends);
  Term operation(char sign, std::string_view from, std::vector<Term> parts);
  /// A term that began at `from` and ends here.
  Term ending_here(Term::Kind kind, std::string_view from, std::vector<Term> parts = {}) const;
  std::string_view here();
  template <typename Parse>
  Term nested(const Parse& parse);

  std::string_view whole_;
  std::string_view rest_;
  std::size_t depth_ = 0;
  std::size_t operations_ = 0;
};

}  // namespace consched::input
