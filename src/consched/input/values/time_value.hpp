#pragma once

#include <optional>
#include <string_view>

#include "consched/input/options.hpp"
#include "consched/input/values/amount.hpp"

namespace consched::input {

struct TimeValue {
  enum class Form {
    /// A number. The other forms are in seconds.
    bare,
    units,
    clock,
    /// Like 12:30, valued as minutes and seconds; hours and minutes are 60 times as much.
    two_parts,
    /// Like 12:30.5: nobody writes hours and minutes so.
    minutes_seconds,
  };
  Amount value;
  Form form = Form::bare;

  bool has_two_parts() const { return form >= Form::two_parts; }
};

/// Returns nothing for text that is neither a number nor a duration. Throws InputError for a number
/// past the limits, and for months and years, which have no fixed length.
std::optional<TimeValue> read_time(std::string_view text, DecimalMark mark);

/// The part of that which reads H:MM:SS or M:SS, with decimals after either mark.
std::optional<TimeValue> read_clock(std::string_view text);

/// The seconds in a unit such as "ms", "min" or "hours".
std::optional<Amount> read_unit(std::string_view name);

}  // namespace consched::input
