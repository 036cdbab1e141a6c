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
  std::filesystem::path out_from_here;
  /// Its last stored result.
  HeldResult stored;
  /// Its longest budget that gave a result.
  Rational done;
  /// The planned length of what it was running when its lines end.
  Rational running;
  Rational overhead;
  std::string score_command;
  std::vector<WorkTiming> timings;
  /// Of the folders that it stored.
  std::set<std::string> listings;
  std::size_t processors = 1;
};

Rational seconds_in(const ReadLine& line, const char* field) {
  const Rational seconds = parse_rational(ReadLine(line.at(field).get<double>()).dump());
  return floor_to(seconds + nanosecond() / 2, nanosecond());
}

void take_contract(LoggedRun& run, const ReadLine& line) {
  const auto outcome = line.at("outcome").get<std::string>();
  if (outcome == "finished") {
    run.stored = {seconds_in(line, "budget"), line.value("solved", false), line.value("work", 0L)};
    if (line.contains("score")) {
      run.stored.score = parse_rational(ReadLine(line.at("score").get<double>()).dump());
    }
    run.listings.insert(line.value("listing", ""));
  }
  if (outcome == "finished" || outcome == "rejected" || outcome == "superseded") {
    run.done = std::max(run.done, seconds_in(line, "budget"));
    if (const WorkTiming timing{line.value("work", 0L), line.value("took", 0.0)};
        timing.work > 0 && timing.work <= most_work && timing.seconds > 0) {
      run.timings.push_back(timing);
    }
  }
  if ((outcome == "interrupted" && run.processors == 1) || run.stored.solved) {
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
                    .out_from_here = final_path(line.at("out").get<std::string>()),
                    .running = line.contains("next_length") ? seconds_in(line, "next_length") : 0,
                    .overhead = line.contains("overhead") ? seconds_in(line, "overhead") : 0,
                    .score_command = line.value("score_command", ""),
                    .processors = line.value("processors", std::size_t{1})});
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

std::vector<LoggedRun> runs_into(const ResultFile& result, const std::vector<LoggedRun>& runs) {
  const std::string given = as_logged(result.given());
  const std::string target = as_logged(result.target());
  std::vector<LoggedRun> found;
  // The job may start in another folder, or its folder may have moved.
  std::ranges::copy_if(runs, std::back_inserter(found), [&](const LoggedRun& run) {
    return run.out == given || run.path == target || run.out_from_here == result.target();
  });
  return found;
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

Resumption resumption_by_log(const std::vector<LoggedRun>& runs, const RunProblem& problem) {
  if (runs.empty()) {
    return {};
  }
  std::vector<std::string> command = problem.command.words();
  std::ranges::transform(command, command.begin(), as_logged);
  // The file is from the last run that stored a result. Later ones have left it alone.
  Resumption from;
  auto run = runs.rbegin();
  for (; run != runs.rend() && !from.held.exists(); ++run) {
    from.held = run->stored;
    if (run->score_command != as_logged(problem.score)) {
      from.held.score.reset();
    }
    if (run->command == command) {
      from.done = std::max(from.done, run->done);
      from.unlogged = std::max(from.unlogged, run->running - run->overhead);
    }
  }
  require_command(from.held.exists() ? std::prev(run)->command : runs.back().command, command);
  // A resumed run times only long contracts, and the start-up shows in the short ones before it.
  for (auto earlier = runs.rbegin(); earlier != runs.rend() && earlier->command == command;
       ++earlier) {
    const bool is_recent = earlier < run;
    std::ranges::copy_if(
        earlier->timings, std::back_inserter(from.timings),
        [&](const WorkTiming& timing) { return is_recent || timing.work < from.held.work; });
  }
  return from;
}

/// What the result itself says corrects the log.
Resumption resumption_of(const ResultFile& result, Resumption from, const std::string& log,
                         const Warn& warn) {
  if (!result.has_content()) {
    if (from.held.exists()) {
      warn(result.name() + " is missing or empty, so the run starts afresh");
    }
    return {};
  }
  const std::optional<HeldResult> label = result.label();
  if (!label) {
    if (!from.held.exists()) {
      warn(fmt::format("the log {} names no result, so the first one will replace {}",
                       in_quotes(log), result.name()));
    }
    // The file may be newer than its logged score.
    from.held.score.reset();
    return from;
  }
  from.unlogged = 0;
  if (label->size() < from.held.size()) {
    // A shorter result than the log's is from a run that kept no log.
    from = {};
  }
  if (label->size() != from.held.size()) {
    from.held = *label;
    if (label->work > 0) {
      from.timings.push_back({label->work, label->budget.approximate()});
    }
  }
  from.held.solved = label->solved;
  from.done = std::max(from.done, label->budget);
  return from;
}

/// Gives each problem what the log says of it, and returns the listings of its folders.
std::vector<std::set<std::string>> read_log(const std::string& path,
                                            std::deque<RunProblem>& problems) {
  const std::vector<LoggedRun> runs = logged_runs(path);
  std::vector<std::set<std::string>> listings;
  bool fits = runs.empty();
  for (RunProblem& problem : problems) {
    std::vector<LoggedRun> own = runs_into(problem.result, runs);
    fits = fits || !own.empty();
    problem.from = resumption_by_log(own, problem);
    listings.emplace_back();
    for (LoggedRun& run : own) {
      listings.back().merge(run.listings);
    }
  }
  if (!fits) {
    throw InputError(fmt::format("it is of the result file {}, and --out is {}",
                                 in_quotes(runs.back().out), problems.front().result.name()));
  }
  return listings;
}

}  // namespace

void take_up(const RunRequest& request, std::deque<RunProblem>& problems, const Warn& warn) {
  std::vector<std::set<std::string>> listings(problems.size());
  try {
    if (request.resume) {
      listings = read_log(request.log, problems);
    }
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("cannot resume from the log {}: {}", in_quotes(request.log), error.what()));
  }
  for (std::size_t index = 0; index < problems.size(); ++index) {
    RunProblem& problem = problems[index];
    problem.result.require_no_other_files(listings[index]);
    if (request.resume) {
      problem.from = resumption_of(problem.result, problem.from, request.log, warn);
      problem.held = problem.from.held;
    }
  }
}

}  // namespace consched
