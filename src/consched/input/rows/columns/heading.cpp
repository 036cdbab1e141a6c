#include "consched/input/rows/columns/heading.hpp"

#include <utility>

#include "consched/input/bytes/encoding.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/values/time_value.hpp"

namespace consched::input {
namespace {

constexpr std::string_view duration_words =
    "duration durations dur elapsed runtime runtimes walltime wallclock cputime totalcpu lifetime "
    "lifetimes lifespan uptime latency took age survival makespan ttf dauer laufzeit dur\u00e9e "
    "duree duraci\u00f3n duracion durata duur";
constexpr std::string_view time_words =
    "t time times wall interval zeit temps tiempo tempo tijd \u0432\u0440\u0435\u043c\u044f "
    "\u6642\u9593 \u65f6\u95f4";

bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }
bool is_small(char c) { return c >= 'a' && c <= 'z'; }

/// Single letters and singulars such as "day" name other things as often.
bool is_duration_word(const std::string& word) {
  return is_one_of(word, duration_words) ||
         (read_unit(word) && !is_one_of(word, "m d w min day week hour hr minute"));
}

}  // namespace

Heading::Heading(std::string_view name) {
  const std::string text = plain_cell(name);
  std::string word;
  for (std::size_t i = 0; i <= text.size(); ++i) {
    const char c = text[i];
    const bool letter = is_letter(c) || c == '#' || !is_ascii({&c, 1});
    const bool hump = is_capital(c) && !word.empty() &&
                      (is_small(word.back()) || (is_small(text[i + 1]) && text[i + 1] != 's'));
    if ((!letter || hump) && !word.empty()) {
      words_.push_back(folded(std::exchange(word, {})));
    }
    word.append(letter ? 1 : 0, c);
    own_ = c == '.' && i + 1 < text.size() ? words_.size() : own_;
  }
  // Slurm's "JobIDRaw" and "ElapsedRaw".
  if (words_.size() > 1 && words_.back() == "raw") {
    words_.pop_back();
  }
}

std::optional<std::size_t> Heading::rank_in(std::string_view list, std::size_t from) const {
  for (std::size_t rank = 0; !list.empty(); ++rank, take_blanks(list)) {
    if (std::count(words_.begin() + static_cast<long>(from), words_.end(),
                   take_while(list, [](char c) { return c != ' '; })) > 0) {
      return rank;
    }
  }
  return std::nullopt;
}

bool Heading::names_duration() const { return has(duration_words); }

std::optional<Amount> Heading::unit() const {
  return !words_.empty() && is_duration_word(words_.back()) ? read_unit(words_.back())
                                                            : std::nullopt;
}

bool Heading::mentions_time() const {
  return has(time_words) || std::ranges::any_of(words_, [](const std::string& word) {
           return is_duration_word(word) || word.ends_with("time");
         });
}

std::string_view Heading::names_other(bool whole) const {
  const std::string last = this->last();
  if (is_one_of(last,
                "id ids uuid pid ppid tid uid gid jobid jobidraw jobnumber runid taskid userid")) {
    return "identifiers";
  }
  if (is_one_of(last, "code status rc exit exitcode returncode retcode retval signal errno")) {
    return "exit codes";
  }
  if (is_one_of(last, "limit timelimit req requested timeout") ||
      (!names_duration() && has("limit req requested"))) {
    return "limits or requests";
  }
  if (has("of") && is_one_of(last, "day week month year")) {
    return "parts of dates";
  }
  if (is_one_of(last, "timestamp ts epoch date")) {
    return "instants";
  }
  if (is_one_of(last, "bytes kb mb gb kib mib gib mem memory rss size percent pct") &&
      !names_duration()) {
    return "counts or sizes";
  }
  if (!whole || words_.empty() || (mentions_time() && !is_one_of(last, "count index"))) {
    return "";
  }
  if (is_one_of(
          last,
          "index idx no nr num number row # key seed attempt rank version year month port job "
          "run build task vm machine host node user instance trial iteration step unnamed")) {
    return "identifiers";
  }
  const bool count =
      has("count counts cpus ncpus ncpu nodes nnodes gpus ngpus cores procs nprocs processors "
          "threads tasks ntasks jobs runs retries attempts restarts errors failures requests size "
          "bytes kb mb gb mem memory rss priority slots",
          std::min(own_, words_.size())) ||
      is_one_of(words_.front(), "n num nb number");
  return count ? "counts or sizes" : "";
}

std::optional<std::size_t> Heading::start_rank() const {
  return rank_in(
      "start started starttime begin began begun launch launched boot from created creation create "
      "add added submit submitted");
}

std::optional<std::size_t> Heading::end_rank() const {
  return rank_in(
      "end ended endtime finish finished completed completion stop stopped terminate terminated "
      "termination preempt preempted evict evicted remove removed delete deleted until to updated");
}

std::optional<ClockParts> clock_named_by(const std::string& heading) {
  const std::string name = lower_case(heading);
  const bool hours = name.find("h:mm") != std::string::npos;
  const bool seconds = name.find("m:ss") != std::string::npos ||
                       is_one_of(name, "totalcpu usercpu systemcpu avecpu mincpu");
  if (hours == seconds) {
    return std::nullopt;
  }
  return hours ? ClockParts::hours_minutes : ClockParts::minutes_seconds;
}

}  // namespace consched::input
