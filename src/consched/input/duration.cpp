#include "consched/input/duration.hpp"

#include <fmt/format.h>

#include "consched/input/cursor.hpp"
#include "consched/input/values/time_value.hpp"
#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"

namespace consched {

std::optional<Rational> unit_seconds(std::string_view name) {
  const auto unit = input::read_unit(name);
  return unit ? std::optional(unit->rational()) : std::nullopt;
}

Rational parse_duration(std::string_view text) {
  text = input::trimmed(text);
  const auto time = input::read_time(text, DecimalMark::point);
  if (input::contains(text, ',')) {
    const auto other = input::read_time(text, DecimalMark::comma);
    if (other && (!time || time->value != other->value)) {
      throw InputError(fmt::format(
          "{} has a comma; write decimals with a point, and thousands without separators",
          in_quotes(text)));
    }
  }
  if (!time) {
    throw InputError(fmt::format("{} is not a number or a duration such as 90s, 1.5h or 01:02:03",
                                 in_quotes(text)));
  }
  if (time->has_two_parts()) {
    throw InputError(fmt::format(
        "{} is ambiguous: hours and minutes, or minutes and seconds; write all of H:MM:SS",
        in_quotes(text)));
  }
  return time->value.rational();
}

bool has_time_unit(std::string_view text) {
  const auto time = input::read_time(input::trimmed(text), DecimalMark::point);
  return time && time->form != input::TimeValue::Form::bare;
}

}  // namespace consched
