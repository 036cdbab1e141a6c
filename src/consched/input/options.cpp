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

using OptionText = const std::string&;

void add_event(ReadOptions& options, OptionText text) {
  text == "none" ? void(options.uncensored = true) : options.events.push_back(parse_filter(text));
  if (options.uncensored && !options.events.empty()) {
    throw InputError("none does not go with COLUMN=VALUE, which censors the other rows");
  }
}

struct ReadingOption {
  Option option;
  void (*set)(ReadOptions&, OptionText);
};

const std::vector<ReadingOption>& reading_options() {
  static const std::vector<ReadingOption> all{
      {{"--column", "NAME|NUMBER", "The file's column of times, counted from 1"},
       [](ReadOptions& o, OptionText v) { o.column = parse_column(v); }},
      {{"--weights", "NAME|NUMBER", "The file's column of weights"},
       [](ReadOptions& o, OptionText v) { o.weights = parse_column(v); }},
      {{.name = "--where",
        .value = "COLUMN=VALUE",
        .help = "Keep the rows with this value; != leaves them out, a final * matches any rest",
        .repeatable = true},
       [](ReadOptions& o, OptionText v) { o.where.push_back(parse_filter(v)); }},
      {{.name = "--event",
        .value = "COLUMN=VALUE",
        .help = "The rows that ended in an interruption; the others are censored. Or: none",
        .repeatable = true},
       add_event},
      {{.name = "--missing",
        .value = "VALUE",
        .help = "A value that stands for no time, like NA",
        .repeatable = true},
       [](ReadOptions& o, OptionText v) { o.missing.push_back(v); }},
      {{"--sheet", "NAME|NUMBER", "The sheet of a workbook"},
       [](ReadOptions& o, OptionText v) { o.sheet = v; }},
      {{"--start", "NAME|NUMBER", "With --end: each time is the span between two timestamps"},
       [](ReadOptions& o, OptionText v) { o.start = parse_column(v); }},
      {{"--end", "NAME|NUMBER", "The column of the later timestamps"},
       [](ReadOptions& o, OptionText v) { o.end = parse_column(v); }},
      {{"--unit", "UNIT", "The unit of the file's bare numbers: ns, us, ms, s, min, h, d or w"},
       [](ReadOptions& o, OptionText v) { o.unit = parse_unit(v); }},
      {{"--unit-column", "NAME|NUMBER", "The file's column that names each row's unit"},
       [](ReadOptions& o, OptionText v) { o.unit_column = parse_column(v); }},
      {{"--totals", "ACTION", "What to do with rows that are labelled as totals", {"skip", "keep"}},
       [](ReadOptions& o, OptionText v) { o.totals = v == "skip" ? Totals::skip : Totals::keep; }},
      {{"--steps", "ACTION", "What to do with the steps and pieces of a job", {"skip", "keep"}},
       [](ReadOptions& o, OptionText v) { o.keep_steps = v == "keep"; }},
      {{"--decimal", "MARK", "The file's decimal mark, which settles 1,234", {"point", "comma"}},
       [](ReadOptions& o, OptionText v) {
         o.decimal = v == "point" ? DecimalMark::point : DecimalMark::comma;
       }},
      {{"--clock", "FORM", "What 12:30 means in the file", {"hh:mm", "mm:ss"}},
       [](ReadOptions& o, OptionText v) {
         o.clock = v == "hh:mm" ? ClockParts::hours_minutes : ClockParts::minutes_seconds;
       }},
      {{"--dates", "ORDER", "What 01/02/2024 means in the file", {"dmy", "mdy"}},
       [](ReadOptions& o, OptionText v) {
         o.dates = v == "dmy" ? DateOrder::day_first : DateOrder::month_first;
       }},
      {{"--delimiter", "CHARACTER", "What separates the file's fields: a character, tab or space"},
       [](ReadOptions& o, OptionText v) { o.delimiter = parse_delimiter(v); }},
      {{"--encoding", "NAME", "The file's encoding, such as cp1251"},
       [](ReadOptions& o, OptionText v) { o.encoding = v; }},
      {{"--skip-lines", "N", "Ignore the file's first N lines"}, [](ReadOptions& o, OptionText v) {
         o.skip_lines = static_cast<std::size_t>(parse_whole(v, 0, input::most_rows));
       }}};
  return all;
}

}  // namespace

Options ReadOptions::declared() {
  Options options;
  std::ranges::transform(reading_options(), std::back_inserter(options), &ReadingOption::option);
  return options;
}

void ReadOptions::set(const std::string& flag, const std::string& value) {
  const auto found = std::ranges::find(
      reading_options(), flag, [](const ReadingOption& known) { return known.option.name; });
  if (found == reading_options().end()) {
    throw InputError(in_quotes(flag) + " is none of the flags that say how to read a file");
  }
  found->option.require_choice(value);
  about_option(flag, [&] { found->set(*this, value); });
}

}  // namespace consched
