#include "consched/input/rows/columns/heading.hpp"

#include <numeric>
#include <utility>

#include "consched/input/bytes/encoding.hpp"

namespace consched::input {
namespace {

constexpr std::string_view duration_words =
    "duration durations dur elapsed runtime runtimes walltime wallclock cputime totalcpu lifetime "
    "lifetimes lifespan uptime latency took age survival makespan ttf dauer laufzeit dur\u00e9e "
    "duree duraci\u00f3n duracion durata duur";
constexpr std::string_view time_words =
    "t time times wall interval zeit temps tiempo tempo tijd \u0432\u0440\u0435\u043c\u044f "
    "\u6642\u9593 \u65f6\u95f4";
constexpr std::string_view start_words =
    "start started starttime tstart begin began begun launch launched boot from created creation "
    "create add added submit submitted arrival";
constexpr std::string_view end_words =
    "end ended endtime tstop finish finished completed completion stop stopped terminate "
    "terminated termination preempt preempted evict evicted remove removed delete deleted deletion "
    "until to updated";
constexpr std::string_view setting_words =
    "limit limits timelimit timeout requested max maximum minimum grace period deadline ttl "
    "threshold quota allowed default config setting estimate estimated expected backoff toleration "
    "retention lease seen ago remaining left eta cores last poll retry heartbeat sleep cooldown "
    "initial checkpoint frequency every cap reserved target expiry expiration keepalive";
/// These name something else only above whole numbers.
constexpr std::string_view numbered_words =
    "index idx no nr num number row # key seed attempt rank version year month port job run build "
    "task vm machine host node user instance trial iteration step unnamed";
constexpr std::string_view count_words =
    "count counts cpus ncpus ncpu nodes nnodes gpus ngpus cores procs nprocs processors threads "
    "tasks ntasks jobs runs retries attempts restarts errors failures requests size bytes kb mb gb "
    "mem memory rss priority slots";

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
  own_ = std::min(own_, words_.size());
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
  return is_duration_word(last()) ? read_unit(last()) : std::nullopt;
}

bool Heading::mentions_time() const {
  return has(time_words) || std::ranges::any_of(words_, [](const std::string& word) {
           return is_duration_word(word) || word.ends_with("time");
         });
}

std::string_view Heading::names_other(bool whole) const {
  if (ends_in("id ids uuid pid ppid tid uid gid jobid jobidraw jobnumber runid taskid userid")) {
    return "identifiers";
  }
  if (ends_in("code status rc exit exitcode returncode retcode retval signal errno")) {
    return "exit codes";
  }
  if (ends_in("limit timelimit req requested timeout") ||
      (has("limit req requested") && !names_duration())) {
    return "limits or requests";
  }
  if (ends_in("timestamp ts epoch date") || (has("of") && ends_in("day week month year"))) {
    return "instants or parts of dates";
  }
  const bool counted = whole && !words_.empty() && (!mentions_time() || ends_in("count index"));
  if (counted && ends_in(numbered_words)) {
    return "identifiers";
  }
  const bool size = ends_in("bytes kb mb gb kib mib gib mem memory rss size percent pct");
  const bool count = counted && (has(count_words, own_) || is_one_of(words_[0], "n num nb number"));
  return count || (size && !names_duration()) ? "counts or sizes" : "";
}

bool Heading::names_setting() const {
  const bool instant = (start_rank() || end_rank()) && ends_in("time at") && !has("to until");
  return has(setting_words) || (instant && !names_duration());
}

bool Heading::names_row_id() const {
  return is_one_of(
      std::accumulate(words_.begin() + static_cast<long>(own_), words_.end(), std::string()),
      "id jobid jobidraw jobnumber subject subjectid patient patientid vmid instanceid");
}

std::optional<std::size_t> Heading::start_rank() const { return rank_in(start_words); }
std::optional<std::size_t> Heading::end_rank() const { return rank_in(end_words); }

std::optional<ClockParts> clock_named_by(const std::string& heading) {
  const std::string name = lower_case(heading);
  const bool hours = name.find("h:mm") != std::string::npos;
  const bool seconds = name.find("m:ss") != std::string::npos ||
                       is_one_of(name, "totalcpu usercpu systemcpu avecpu mincpu");
  const ClockParts parts = hours ? ClockParts::hours_minutes : ClockParts::minutes_seconds;
  return hours == seconds ? std::nullopt : std::optional(parts);
}

}  // namespace consched::input
