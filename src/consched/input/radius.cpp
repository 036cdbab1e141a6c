#include "consched/input/radius.hpp"

#include "consched/input/duration.hpp"
#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"

namespace consched {

Radius parse_radius(std::string_view text) {
  const bool share = text.ends_with('%');
  Radius radius{
      share ? parse_rational(text.substr(0, text.size() - 1)) / 100 : parse_duration(text), share};
  if (radius.amount.sign() < 0) {
    throw InputError("a distance must be at least 0, but is " + in_quotes(text));
  }
  return radius;
}

}  // namespace consched
