// What a parsed expression stands for: a number, advice or a text.
#pragma once

#include <functional>
#include <optional>
#include <variant>

#include "consched/advice/advice.hpp"
#include "consched/input/expression/syntax.hpp"

namespace consched::input {

using Value = std::variant<Real, Advice, std::string>;

/// What a formula knows beyond plain advice. Each part may be empty.
struct Vocabulary {
  std::vector<std::string> variables;
  std::vector<std::string> functions;
  /// The value of one of those variables, or of a call of one of those functions.
  std::function<Value(const Term& term)> value;
  /// The advice in the file with this name.
  std::function<Advice(const Term& term, const std::string& name)> file;
};

/// Works out terms of the text `whole`. It throws Mistake, or where a term is undefined another
/// InputError or an UndecidedError.
class Interpreter {
 public:
  Interpreter(std::string_view whole, const Vocabulary& vocabulary)
      : whole_(whole), vocabulary_(&vocabulary) {}

  Value value(const Term& term);
  Real number(const Term& term);
  /// A number that must be rational, as every parameter of advice is.
  Rational parameter(const Term& term, bool is_time = true);
  Advice advice(const Term& term);

  [[noreturn]] void refuse(const Term& term, std::string_view message,
                           std::string_view remedy = "") const;
  [[noreturn]] void refuse_irrational(const Term& term) const;
  /// `wanted` is what should stand in its place, such as "a number".
  [[noreturn]] void refuse_kind(const Term& term, std::string_view wanted) const;
  void require_count(const Term& call, std::string_view parameters, std::size_t count,
                     std::size_t fewest, std::size_t most) const;

  /// The times that points(...) listed so far, and those of them that are censored.
  std::size_t points = 0;
  std::size_t censored = 0;
  /// Some time had a unit.
  bool in_seconds = false;

 private:
  Rational literal(const Term& term, bool is_time);
  Value called(const Term& call);
  Advice point_list(const Term& call);
  Advice mixture(const Term& call);
  [[noreturn]] void refuse_unknown(const Term& term) const;

  std::string_view whole_;
  const Vocabulary* vocabulary_;
  std::size_t families_ = 0;
  std::size_t bytes_ = 0;
};

/// The functions that give advice.
const std::vector<std::string>& distribution_names();

}  // namespace consched::input
