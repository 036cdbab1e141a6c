#include "consched/run/store/resume.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "consched/number/parse.hpp"
#include "consched/run/clock.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

using ReadLine = nlohmann::json;

/// What the log says of one earlier run.
struct LoggedRun {
  std::string id;
  std::vector<std::string> command;
  std::string out;
  /// Where `out` led at the time. Release 0.1.0 logged neither this nor an id.
  std::string path;
  /// Its last stored result.
  HeldResult stored;
  /// Its longest budget that gave a result.
  Rational done;
  /// The planned length of what it was running when its lines end.
  Rational running;
};

Rational seconds_in(const ReadLine& line, const char* field) {
  const Rational seconds = parse_rational(ReadLine(line.at(field).get<double>()).dump());
  return floor_to(seconds + nanosecond() / 2, nanosecond());
}

void take_contract(LoggedRun& run, const ReadLine& line) {
  const auto outcome = line.at("outcome").get<std::string>();
  if (outcome == "finished") {
    run.stored = {seconds_in(line, "budget"), line.value("solved", false)};
  }
  if (outcome == "finished" || outcome == "rejected") {
    run.done = seconds_in(line, "budget");
  }
  if (outcome == "interrupted" || run.stored.solved) {
    run.running = 0;
  } else {
    // Release 0.1.0 logged no next length, and always doubled.
    run.running = line.contains("next_length") ? seconds_in(line, "next_length")
                                               : 2 * seconds_in(line, "planned_length");
  }
}

void take_line(std::vector<LoggedRun>& runs, const ReadLine& line) {
  if (line.at("schema") != 1) {
    throw InputError("its format is " + line.at("schema").dump() + ", and this release reads 1");
  }
  const auto event = line.at("event").get<std::string>();
  const std::string id = line.value("run", "");
  if (event == "start") {
    runs.push_back({.id = id,
                    .command = line.at("command").get<std::vector<std::string>>(),
                    .out = line.at("out").get<std::string>(),
                    .path = line.value("path", ""),
                    .running = line.contains("next_length") ? seconds_in(line, "next_length") : 0});
    return;
  }
  const auto run = std::find_if(runs.rbegin(), runs.rend(),
                                [&](const LoggedRun& earlier) { return earlier.id == id; });
  if (run != runs.rend() && event == "contract") {
    take_contract(*run, line);
  } else if (run != runs.rend() && event == "end") {
    run->running = 0;
  }
}

/// A kill leaves the start of a line. After a power cut, a file system may leave zeros.
bool is_cut_line(std::string_view text) {
  constexpr std::string_view opening = R"({"schema":)";
  text = text.substr(0, text.find('\0'));
  return text.starts_with(opening) || opening.starts_with(text);
}

std::vector<LoggedRun> logged_runs(const std::string& path) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(path, error);
  if (status.type() == std::filesystem::file_type::not_found) {
    return {};
  }
  std::ifstream file;
  if (is_regular_file(status)) {
    file.open(path);
  }
  if (!file.is_open()) {
    throw InputError("it is not a file that can be read");
  }
  std::vector<LoggedRun> runs;
  long number = 0;
  long foreign = 0;
  for (std::string text; std::getline(file, text);) {
    ++number;
    const ReadLine line = ReadLine::parse(text, nullptr, false);
    if (!line.contains("schema")) {
      foreign = foreign == 0 && !is_cut_line(text) ? number : foreign;
      continue;
    }
    try {
      take_line(runs, line);
    } catch (const ReadLine::exception&) {
      throw InputError(fmt::format("line {} is not as consched run writes it", number));
    }
  }
  // Among a run's lines, other text may be a job's own output to the same file.
  if (runs.empty() && foreign > 0) {
    throw InputError(fmt::format("it is not a log of consched run; see its line {}", foreign));
  }
  return runs;
}

/// Bytes that are not UTF-8 are logged as U+FFFD.
std::string as_logged(const std::string& text) {
  return ReadLine::parse(ReadLine(text).dump(-1, ' ', false, ReadLine::error_handler_t::replace))
      .get<std::string>();
}

void keep_runs_into(const ResultFile& result, std::vector<LoggedRun>& runs) {
  if (runs.empty()) {
    return;
  }
  const std::string last = runs.back().out;
  // The job may start in another folder, or its folder may have moved.
  std::erase_if(runs, [&](const LoggedRun& run) {
    return run.out != as_logged(result.given()) && run.path != as_logged(result.target()) &&
           final_path(run.out) != result.target();
  });
  if (runs.empty()) {
    throw InputError(fmt::format("it is of the result file {}, and --out is {}", in_quotes(last),
                                 result.name()));
  }
}

/// Quotes a word from a little before a place in it, since a long script would be cut off.
std::string word_near(const std::string& word, std::size_t place) {
  std::size_t from = place > 30 ? place - 15 : 0;
  while (from > 0 && (static_cast<unsigned char>(word[from]) & 0xC0U) == 0x80) {
    --from;
  }
  return in_quotes((from > 0 ? "..." : "") + word.substr(from));
}

void require_command(const std::vector<std::string>& logged, const std::vector<std::string>& ours) {
  const auto [was, is] = std::ranges::mismatch(logged, ours);
  if (was == logged.end() && is == ours.end()) {
    return;
  }
  std::size_t place = 0;
  if (was != logged.end() && is != ours.end()) {
    place = static_cast<std::size_t>(std::ranges::mismatch(*was, *is).in1 - was->begin());
  }
  throw InputError(fmt::format("it is of another command: word {} was {}, and is {}",
                               was - logged.begin() + 1,
                               was == logged.end() ? "absent" : word_near(*was, place),
                               is == ours.end() ? "absent" : word_near(*is, place)));
}

Resumption resumption_by_log(const std::string& path, std::vector<std::string> command,
                             const ResultFile& result) {
  std::vector<LoggedRun> runs = logged_runs(path);
  keep_runs_into(result, runs);
  if (runs.empty()) {
    return {};
  }
  std::ranges::transform(command, command.begin(), as_logged);
  // The file is from the last run that stored a result. Later ones have left it alone.
  Resumption from;
  auto run = runs.rbegin();
  for (; run != runs.rend() && from.held.budget.sign() == 0; ++run) {
    from.held = run->stored;
    if (run->command == command) {
      from.done = std::max(from.done, run->done);
      from.unlogged = std::max(from.unlogged, run->running);
    }
  }
  require_command(from.held.budget.sign() > 0 ? std::prev(run)->command : runs.back().command,
                  command);
  return from;
}

}  // namespace

Resumption read_resumption(const std::string& path, const CommandTemplate& command,
                           const ResultFile& result, const Warn& warn) {
  Resumption from;
  try {
    from = resumption_by_log(path, command.words(), result);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("cannot resume from the log {}: {}", in_quotes(path), error.what()));
  }
  if (!result.has_content()) {
    if (from.held.budget.sign() > 0) {
      warn(result.name() + " is missing or empty, so the run starts afresh");
    }
    return {};
  }
  if (const std::optional<HeldResult> label = result.label()) {
    // A shorter result than the log's is from a run that kept no log.
    const bool replaced = label->budget < from.held.budget;
    return {*label, replaced ? label->budget : std::max(from.done, label->budget)};
  }
  if (from.held.budget.sign() == 0) {
    warn(fmt::format("the log {} names no result, so the first one will replace {}",
                     in_quotes(path), result.name()));
  }
  return from;
}

}  // namespace consched
