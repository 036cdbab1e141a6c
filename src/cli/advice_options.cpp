#include "advice_options.hpp"

#include <fmt/core.h>

#include "consched/input/duration.hpp"
#include "consched/input/limits.hpp"
#include "consched/number/parse.hpp"
#include "progress.hpp"
#include "terminal.hpp"

namespace consched::cli {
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
  if (equals == 0 || equals == std::string::npos) {
    throw InputError(fmt::format("--where takes COLUMN=VALUE, but got {}", in_quotes(text)));
  }
  return {text.substr(0, equals), text.substr(equals + 1)};
}

ReadOptions read_options(const Arguments& arguments) {
  ReadOptions options;
  options.column = arguments.parsed("--column", parse_column).value_or("");
  options.weights = arguments.parsed("--weights", parse_column).value_or("");
  options.start = arguments.parsed("--start", parse_column).value_or("");
  options.end = arguments.parsed("--end", parse_column).value_or("");
  for (const std::string& filter : arguments.all("--where")) {
    options.where.push_back(parse_filter(filter));
  }
  options.unit = arguments.parsed("--unit", parse_unit);
  options.unit_column = arguments.parsed("--unit-column", parse_column).value_or("");
  options.totals = arguments.parsed("--totals", [](const std::string& name) {
    return name == "skip" ? Totals::skip : Totals::keep;
  });
  options.decimal = arguments.parsed("--decimal", [](const std::string& name) {
    return name == "comma" ? DecimalMark::comma : DecimalMark::point;
  });
  options.clock = arguments.parsed("--clock", [](const std::string& name) {
    return name == "hh:mm" ? ClockParts::hours_minutes : ClockParts::minutes_seconds;
  });
  options.dates = arguments.parsed("--dates", [](const std::string& name) {
    return name == "dmy" ? DateOrder::day_first : DateOrder::month_first;
  });
  options.delimiter = arguments.parsed("--delimiter", parse_delimiter);
  options.encoding = arguments.text("--encoding");
  options.skip_lines = static_cast<std::size_t>(
      arguments.integer("--skip-lines", 0, static_cast<long>(input::most_rows), 0));
  return options;
}

}  // namespace

Options advice_options() {
  return {
      {"--column", "NAME|NUMBER", "The file's column of times, counted from 1"},
      {"--weights", "NAME|NUMBER", "The file's column of weights"},
      {.name = "--where",
       .value = "COLUMN=VALUE",
       .help = "Keep only the rows with this value; may be repeated",
       .repeatable = true},
      {"--start", "NAME|NUMBER", "With --end: each time is the span between two timestamps"},
      {"--end", "NAME|NUMBER", "The column of the later timestamps"},
      {"--unit", "UNIT", "The unit of the file's bare numbers: ns, us, ms, s, min, h, d or w"},
      {"--unit-column", "NAME|NUMBER", "The file's column that names each row's unit"},
      {"--totals", "ACTION", "What to do with rows that are labelled as totals", {"skip", "keep"}},
      {"--decimal", "MARK", "The file's decimal mark, which settles 1,234", {"point", "comma"}},
      {"--clock", "FORM", "What 12:30 means in the file", {"hh:mm", "mm:ss"}},
      {"--dates", "ORDER", "What 01/02/2024 means in the file", {"dmy", "mdy"}},
      {"--delimiter", "CHARACTER", "What separates the file's fields: a character, tab or space"},
      {"--encoding", "NAME", "The file's encoding, such as cp1251"},
      {"--skip-lines", "N", "Ignore the file's first N lines"},
  };
}

LoadedAdvice read_advice(const Arguments& arguments, const std::string& text) {
  LoadedAdvice loaded = load_advice(text, read_options(arguments), terminal_progress("reading"));
  for (const std::string& warning : loaded.reading.warnings) {
    tell(Style::warning, "warning: " + warning);
  }
  return loaded;
}

}  // namespace consched::cli
