#include "consched/input/options.hpp"

#include <fmt/format.h>

#include "consched/input/duration.hpp"
#include "consched/input/limits.hpp"
#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

Rational parse_unit(const std::string& name) {
  if (auto seconds = unit_seconds(name)) {
    return *seconds;
  }
  throw InputError(fmt::format("{} is none of ns, us, ms, s, min, h, d and w", in_quotes(name)));
}

char parse_delimiter(const std::string& name) {
  if (name == "tab" || name == "\\t") {
    return '\t';
  }
  if (name == "space") {
    return ' ';
  }
  if (name.size() != 1 || name.find_first_of(",;|\t :^~!$&*/=@\x1F") == std::string::npos) {
    throw InputError(
        fmt::format("{} cannot separate fields; give a character such as ';', or "
                    "tab, or space",
                    in_quotes(name)));
  }
  return name.front();
}

std::string parse_column(const std::string& name) {
  if (name.empty()) {
    throw InputError("expected a column's name or number, but got nothing");
  }
  return name;
}

RowFilter parse_filter(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0 || text.starts_with("!=")) {
    throw InputError(
        fmt::format("expected COLUMN=VALUE or COLUMN!=VALUE, but got {}", in_quotes(text)));
  }
  const bool negated = text[equals - 1] == '!';
  return {text.substr(0, equals - (negated ? 1 : 0)), text.substr(equals + 1), negated};
}

std::size_t parse_line_count(const std::string& text) {
  const Rational count = parse_rational(text);
  if (!count.is_integer() || count.sign() < 0 || count > input::most_rows) {
    throw InputError(fmt::format("expected a whole number from 0 to {}, but got {}",
                                 input::most_rows, in_quotes(text)));
  }
  return static_cast<std::size_t>(count.to_long());
}

bool is_first_of(const std::string& value, std::string_view first, std::string_view second) {
  if (value != first && value != second) {
    throw InputError(fmt::format("expected {} or {}, but got {}", first, second, in_quotes(value)));
  }
  return value == first;
}

/// Returns false if there is no such flag.
bool set_known_flag(ReadOptions& options, const std::string& flag, const std::string& value) {
  if (flag == "--column") {
    options.column = parse_column(value);
  } else if (flag == "--weights") {
    options.weights = parse_column(value);
  } else if (flag == "--start") {
    options.start = parse_column(value);
  } else if (flag == "--end") {
    options.end = parse_column(value);
  } else if (flag == "--where") {
    options.where.push_back(parse_filter(value));
  } else if (flag == "--event") {
    options.events.push_back(parse_filter(value));
  } else if (flag == "--missing") {
    options.missing.push_back(value);
  } else if (flag == "--steps") {
    options.keep_steps = !is_first_of(value, "skip", "keep");
  } else if (flag == "--sheet") {
    options.sheet = value;
  } else if (flag == "--unit") {
    options.unit = parse_unit(value);
  } else if (flag == "--unit-column") {
    options.unit_column = parse_column(value);
  } else if (flag == "--totals") {
    options.totals = is_first_of(value, "skip", "keep") ? Totals::skip : Totals::keep;
  } else if (flag == "--decimal") {
    options.decimal =
        is_first_of(value, "point", "comma") ? DecimalMark::point : DecimalMark::comma;
  } else if (flag == "--clock") {
    options.clock = is_first_of(value, "hh:mm", "mm:ss") ? ClockParts::hours_minutes
                                                         : ClockParts::minutes_seconds;
  } else if (flag == "--dates") {
    options.dates =
        is_first_of(value, "dmy", "mdy") ? DateOrder::day_first : DateOrder::month_first;
  } else if (flag == "--delimiter") {
    options.delimiter = parse_delimiter(value);
  } else if (flag == "--encoding") {
    options.encoding = value;
  } else if (flag == "--skip-lines") {
    options.skip_lines = parse_line_count(value);
  } else {
    return false;
  }
  return true;
}

}  // namespace

void ReadOptions::set(const std::string& flag, const std::string& value) {
  try {
    if (set_known_flag(*this, flag, value)) {
      return;
    }
  } catch (const InputError& error) {
    throw InputError(flag + ": " + error.what());
  }
  throw InputError(in_quotes(flag) + " is none of the flags that say how to read a file");
}

}  // namespace consched
