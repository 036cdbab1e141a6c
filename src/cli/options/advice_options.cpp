#include "cli/options/advice_options.hpp"

#include "cli/frame/progress.hpp"
#include "cli/frame/terminal.hpp"

namespace consched::cli {
namespace {

ReadOptions read_options(const Arguments& arguments) {
  ReadOptions options;
  for (const Option& option : advice_options()) {
    for (const std::string& value : arguments.all(option.name)) {
      options.set(option.name, value);
    }
  }
  return options;
}

void tell_warnings(const Reading& reading) {
  for (const std::string& warning : reading.warnings) {
    tell(Style::warning, "warning: " + warning);
  }
}

}  // namespace

Options advice_options() {
  return {
      {"--column", "NAME|NUMBER", "The file's column of times, counted from 1"},
      {"--weights", "NAME|NUMBER", "The file's column of weights"},
      {.name = "--where",
       .value = "COLUMN=VALUE",
       .help = "Keep the rows with this value; != leaves them out, a final * matches any rest",
       .repeatable = true},
      {.name = "--event",
       .value = "COLUMN=VALUE",
       .help = "The rows that ended in an interruption; the others are censored",
       .repeatable = true},
      {.name = "--missing",
       .value = "VALUE",
       .help = "A value that stands for no time, like NA",
       .repeatable = true},
      {"--sheet", "NAME|NUMBER", "The sheet of a workbook"},
      {"--start", "NAME|NUMBER", "With --end: each time is the span between two timestamps"},
      {"--end", "NAME|NUMBER", "The column of the later timestamps"},
      {"--unit", "UNIT", "The unit of the file's bare numbers: ns, us, ms, s, min, h, d or w"},
      {"--unit-column", "NAME|NUMBER", "The file's column that names each row's unit"},
      {"--totals", "ACTION", "What to do with rows that are labelled as totals", {"skip", "keep"}},
      {"--steps", "ACTION", "What to do with the steps of Slurm's jobs", {"skip", "keep"}},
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
  tell_warnings(loaded.reading);
  return loaded;
}

std::array<LoadedAdvice, 2> read_both(const Arguments& arguments, const std::string& first,
                                      const std::string& second) {
  auto both = load_both(first, second, read_options(arguments), terminal_progress("reading"));
  tell_warnings(both[0].reading);
  tell_warnings(both[1].reading);
  return both;
}

}  // namespace consched::cli
