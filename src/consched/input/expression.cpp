#include "consched/input/expression.hpp"

#include "consched/input/cursor.hpp"
#include "consched/input/expression/interpreter.hpp"

namespace consched {
namespace input {

Expression parse_expression(std::string_view text) {
  Parser parser(text);
  const Term term = parser.formula();
  parser.require_end();
  const Vocabulary none;
  Interpreter interpreter(text, none);
  try {
    Advice advice = interpreter.advice(term);
    return {std::move(advice), interpreter.points, interpreter.in_seconds, interpreter.censored};
  } catch (const UndecidedError& error) {
    throw InputError(error.what());
  }
}

bool starts_like_expression(std::string_view text) {
  take_blanks(text);
  const std::string name = lower_case(take_while(text, is_letter));
  take_blanks(text);
  return text.starts_with('(') && std::ranges::count(distribution_names(), name) > 0;
}

}  // namespace input

Advice parse_advice(std::string_view text) { return input::parse_expression(text).advice; }

}  // namespace consched
