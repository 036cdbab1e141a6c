#include "consched/input/load.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>

#include "consched/input/bytes/encoding.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/expression.hpp"
#include "consched/input/read_source.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

void check_options(const ReadOptions& options) {
  if (options.start.empty() != options.end.empty()) {
    throw InputError("--start and --end go together: each time is the span between the two");
  }
  if (!options.start.empty() && !options.column.empty()) {
    throw InputError("--column does not go with --start and --end, which give the times");
  }
  if (!options.unit_column.empty() && (options.unit || !options.start.empty())) {
    throw InputError(options.unit
                         ? "--unit and --unit-column do not go together: each gives the times' unit"
                         : "--unit-column does not go with --start and --end; give --unit");
  }
  if (options.unit && options.unit->sign() <= 0) {
    throw InputError("the unit must be positive");
  }
}

/// A whole call of a known distribution is never a path. Any other text with a parenthesis is an
/// expression unless there is such a file, or it has an extension.
bool means_expression(const std::string& text) {
  std::string_view rest = input::trimmed(text);
  const bool known = input::starts_like_expression(rest);
  if (known && rest.ends_with(')')) {
    return true;
  }
  if (access(text.c_str(), F_OK) == 0) {
    return false;
  }
  const bool named = !input::take_while(rest, input::is_letter).empty();
  input::take_blanks(rest);
  return known || (named && rest.starts_with('(') && rest.find(").") == std::string_view::npos);
}

LoadedAdvice load_file(const std::string& path, const ReadOptions& options,
                       const Progress& progress) {
  const std::string name = path == "-" ? "standard input" : input::shown(path);
  if (path != "-" && access(path.c_str(), F_OK) != 0 &&
      (errno == ENOENT || errno == ENAMETOOLONG)) {
    throw InputError(fmt::format(
        "{}: no such file, and not an expression such as points(3,5,7) or normal(500,25)", name));
  }
  try {
    LoadedAdvice loaded = input::read_source(input::Source::open(path), options, progress);
    Reading& reading = loaded.reading;
    reading.source = path == "-" ? name : input::as_utf8(path);
    warn_of_rows(loaded);
    for (std::string& warning : reading.warnings) {
      warning = fmt::format("{}: {}", name, warning);
    }
    if (progress) {
      progress(1, 1);
    }
    return loaded;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

LoadedAdvice load_one(const std::string& text, const ReadOptions& options,
                      const Progress& progress) {
  check_options(options);
  if (!means_expression(text)) {
    return load_file(text, options, progress);
  }
  LoadedAdvice loaded = input::read_expression(text);
  loaded.reading.source = text;
  return loaded;
}

}  // namespace

std::optional<Real> share_beyond(const Advice& advice, const Reading& reading) {
  const Points* points = advice.discrete();
  return reading.censored > 0 && points != nullptr ? std::optional(points->beyond_latest())
                                                   : std::nullopt;
}

void warn_of_rows(LoadedAdvice& loaded) {
  Reading& reading = loaded.reading;
  if (reading.skipped > 0) {
    reading.warnings.push_back(row_counts(reading));
  }
  if (const auto share = share_beyond(loaded.advice, reading);
      share && share->approximate() > 0.05) {
    reading.warnings.push_back(fmt::format(
        "about {:.0f}% outlived the log, and is put at its latest time; the log says nothing of "
        "later interruptions",
        100 * share->approximate()));
  }
}

LoadedAdvice load_advice(const std::string& text, const ReadOptions& options,
                         const Progress& progress) {
  return load_all({text}, options, progress).front();
}

std::vector<LoadedAdvice> load_all(const std::vector<AdviceSource>& sources,
                                   const ReadOptions& options, const Progress& progress) {
  std::vector<LoadedAdvice> all;
  bool read_input = false;
  bool read_table = false;
  for (const AdviceSource& source : sources) {
    const auto* text = std::get_if<std::string>(&source);
    if (text != nullptr && *text == "-" && std::exchange(read_input, true)) {
      throw InputError("only one of the two pieces of advice can come from standard input");
    }
    all.push_back(text != nullptr ? load_one(*text, options, progress)
                                  : std::get<LoadedAdvice>(source));
    read_table = read_table || (text != nullptr && !all.back().reading.column.empty());
  }
  std::vector<std::string>& warnings = all.back().reading.warnings;
  if (!read_table && (options.unit || !options.weights.empty() || !options.where.empty() ||
                      !options.events.empty())) {
    warnings.emplace_back("--unit, --weights, --event and --where do not apply to an expression");
  }
  if (all.front().reading.in_seconds != all.back().reading.in_seconds) {
    warnings.emplace_back("only one side has a unit, so the other is taken to be in seconds");
  }
  return all;
}

}  // namespace consched
