#pragma once

// The public interface of consched. Times are in any one unit, and where one is given as text it is
// read exactly: "0.1" is 1/10, "22/7" is a number, and a duration such as "1.5h" becomes seconds.
// Every object is immutable and cheap to copy, and may be used from several threads at once.

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace consched::v1 {

/// The base of every exception below. what() is one line that names the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The advice, a number or a combination of options is not valid.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A question stayed open at the precision limit.
class UndecidedError : public Error {
 public:
  using Error::Error;
};

/// The caller asked for the work to stop.
class Cancelled : public Error {
 public:
  using Error::Error;
};

/// A computed real.
struct Number {
  /// A nearby double. It is a convenience, not a bound.
  double value = 0;
  /// Decimals, rounded outward, that enclose the true value. `upper` is "inf" for a value that is
  /// too large to bound from above.
  std::string lower;
  std::string upper;
  /// The reduced fraction or integer, where the value is known to be rational.
  std::optional<std::string> exact;
};

// The empty braces in the option types keep -Wextra quiet when a caller names only some fields.
// NOLINTBEGIN(readability-redundant-member-init)

/// Which part of a file holds the times. Columns are given by name, or by number from 1.
struct FileOptions {
  std::string column{};
  std::string weights{};
  /// Columns, each with the value that a row must hold there.
  std::vector<std::pair<std::string, std::string>> where{};
  /// Any of the command's flags for files, each with its value, as in {{"--event", "lost=1"}}. The
  /// error for an ambiguous file names the one that settles it.
  std::vector<std::pair<std::string, std::string>> flags{};
};

/// What a piece of advice holds, and from which rows: a check that a file was read as it was meant.
struct Summary {
  /// The name of the file's column, else its number.
  std::optional<std::string> column;
  /// The rows that gave a time, and those of them that are censored.
  std::size_t used = 0;
  std::size_t censored = 0;
  /// The rows that gave none, and those that a filter left out.
  std::size_t skipped = 0;
  std::size_t excluded = 0;
  Number earliest;
  Number mean;
  /// Nothing for unbounded advice.
  std::optional<Number> latest;
  /// With censored rows: the share that outlived the log, which is put at its latest time.
  std::optional<Number> beyond_latest;
};

/// A distribution of the time of the interruption, or a set of predicted times.
class Advice {
 public:
  /// From an expression such as "normal(500,25)" or "points(3:0.2, 5:0.8)".
  static Advice parse(std::string_view expression);
  /// From positive times, equally likely unless there is a weight for each. A double stands for the
  /// shortest decimal that rounds to it, so 0.1 is 1/10.
  static Advice points(const std::vector<double>& times, const std::vector<double>& weights = {});
  /// From a file with one time a row.
  static Advice read(const std::filesystem::path& file, const FileOptions& options = {});

  /// The advice for a machine that has already lasted this long: it is conditioned on a later
  /// interruption, and times count from now. Throws InputError if nothing in it lasts longer.
  Advice after(std::string_view elapsed) const;

  Summary summary(int digits = 30) const;
  /// The times and weights of discrete advice, in the plain form that consched-check reads.
  std::string plain_times() const;

  /// The rows of the file that gave no time: empty, NA or zero.
  std::size_t skipped() const;
  /// What the reader of the file had to assume or leave out.
  const std::vector<std::string>& warnings() const;

 private:
  friend struct Access;
  struct State;
  explicit Advice(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

struct Contract {
  Number length;
  Number finish;
};

/// Contracts that run back to back. In a doubling schedule they finish at phase·2^i for every
/// integer i, and each is half as long as its finish time. Any other has a first contract.
class Schedule {
 public:
  /// The schedule in which a contract finishes at this positive time. "1" gives plain doubling.
  static Schedule finishing_at(std::string_view time);
  /// These lengths, and no more.
  static Schedule finite(const std::vector<std::string>& lengths);
  /// These rising lengths, and then min(2x, robustness·x − S) after a length x that finishes at S.
  /// Throws InputError unless that keeps the robustness for ever.
  static Schedule endless(const std::vector<std::string>& lengths, std::string_view robustness);

  /// The supremum of time/ℓ(time), from the first finish to the last where there are such.
  Number robustness(int digits = 30) const;
  /// The finish time in [1, 2). Throws InputError unless it is a doubling schedule.
  Number phase(int digits = 30) const;
  /// The contracts that finish from `earliest` to `latest`, both included. With a first contract,
  /// `earliest` may be "0".
  std::vector<Contract> contracts(std::string_view earliest, std::string_view latest,
                                  int digits = 30) const;

 private:
  friend struct Access;
  struct State;
  explicit Schedule(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

/// What is minimised, with ℓ(z) the length of the last contract finished by time z.
enum class Objective {
  /// E[z]/E[ℓ(z)].
  expected,
  /// The largest z/ℓ(z) over the predicted times.
  worst,
  /// The weighted mean of z/ℓ(z) over the predicted times.
  average
};

struct PlanOptions {
  Objective objective = Objective::expected;
  /// Choose among this many evenly spaced schedules, instead of among all.
  std::optional<long> portfolio{};
  /// Minimise the worst case over all distributions within this earth mover's distance: a time, or
  /// a percentage of the mean such as "1%". "auto" takes the first of held_out().
  std::optional<std::string> tolerance{};
  /// The significant digits of each Number, up to 1000.
  int digits = 30;
  /// Plan among the schedules whose first contract is at most this long, and whose ratio is at most
  /// `robustness` (4 by default) from the first finish on.
  std::optional<std::string> first{};
  std::optional<std::string> robustness{};
  /// The relative gap to the best at which a search may stop: 1e-6, or 1e-3 with `first`. A search
  /// that reaches its limit first still gives its plan, with a larger `optimality_gap`.
  std::optional<std::string> gap{};
};

// NOLINTEND(readability-redundant-member-init)

struct Plan {
  Schedule schedule;
  /// The objective's value under the advice.
  Number consistency;
  /// The proved upper bound on the consistency that applies; infinite if none does.
  Number guarantee;
  /// What was minimised is at most 1 + gap times the least possible. Not with a portfolio.
  std::optional<Number> optimality_gap;
  /// With a portfolio of n, the j of the chosen schedule X(j/n).
  std::optional<long> index;
  /// With a tolerance.
  std::optional<Number> worst_within_tolerance;
};

/// The best schedule for the advice.
Plan plan(const Advice& advice, const PlanOptions& options = {});

/// How a way of planning does on rows that it has not seen. As a forecast it is an estimate.
struct HeldOut {
  Number tolerance;
  Number consistency;
};

/// Deals the rows of discrete advice to folds, and scores each with the plan made from the others.
/// There is one result, or for the tolerance "auto" one for each that is compared, the best first.
/// Without `folds` there are ten, or one a row if that is fewer.
std::vector<HeldOut> held_out(const Advice& advice, const PlanOptions& options = {},
                              std::optional<std::size_t> folds = {});

/// How a given schedule does under the advice. Before a first finish the profit is 0, so this and
/// the next two may be infinite: then `lower` and `upper` are "inf".
Number consistency(const Schedule& schedule, const Advice& advice,
                   Objective objective = Objective::expected, int digits = 30);

/// The same if every interruption comes 1% earlier.
Number consistency_if_early(const Schedule& schedule, const Advice& advice,
                            Objective objective = Objective::expected, int digits = 30);
/// The supremum of E[z]/E[ℓ(z)] within an earth mover's distance of the advice.
Number worst_within(const Schedule& schedule, const Advice& advice, std::string_view tolerance,
                    int digits = 30);

/// The earth mover's distance.
Number distance(const Advice& a, const Advice& b, int digits = 30);

// Certificates for consched-check, as the command's --certificate writes them. The advice must be
// discrete.

/// Plans as plan() does, and certifies that plan.
std::string plan_certificate(const Advice& advice, const PlanOptions& options = {});
/// Of a schedule's consistency and robustness, and with a tolerance of its worst case.
std::string schedule_certificate(const Schedule& schedule, const Advice& advice,
                                 Objective objective = Objective::expected,
                                 const std::optional<std::string>& tolerance = {});
std::string distance_certificate(const Advice& a, const Advice& b);

/// All that the command would print and write for a Request.
class Answer {
 public:
  /// As the command's exit statuses 0, 1 and 3.
  enum class Status { done, violated, undecided };

  std::string json(int digits = 30) const;
  std::string text(std::optional<int> digits = {}) const;
  /// A NUMBER of the JSON, by a path such as "consistency" or "contracts/0/length". Nothing where
  /// it is null or missing.
  std::optional<Number> number(std::string_view path, int digits = 30) const;
  Schedule schedule() const;
  Status status() const;
  /// What the command would write to standard error: its warnings, and why the status is not done.
  const std::vector<std::string>& messages() const;

 private:
  friend struct Access;
  struct State;
  explicit Answer(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

/// Anything that the commands plan, evaluate and distance can be asked.
class Request {
 public:
  /// Text is taken as the command takes it: as an expression, or else as a path.
  using Source = std::variant<std::string, Advice>;
  /// A double stands for its shortest decimal.
  using Value = std::variant<std::string, long, double>;
  /// Any of the call's threads may call it, but never two at once.
  using Progress = std::function<void(std::string_view stage, std::size_t done, std::size_t total)>;

  static Request plan(const Source& advice);
  static Request evaluate(const Source& advice);
  static Request evaluate(const Source& advice, const Schedule& schedule);
  static Request distance(const Source& a, const Source& b);

  /// With one more of the command's options, named without its dashes: with("first", 60).
  Request with(std::string_view option, const Value& value = "") const;
  /// Does the work, and writes the files that the options name. Throws Cancelled soon after a stop
  /// is requested.
  Answer answer(const Progress& progress = {}, const std::stop_token& stop = {}) const;

 private:
  friend struct Access;
  struct State;
  explicit Request(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

/// The version of the library that is loaded, as "MAJOR.MINOR.PATCH".
std::string_view version();

}  // namespace consched::v1

// Inside the library the same words name its internal types.
#ifndef CONSCHED_IMPLEMENTATION
namespace consched {
using namespace v1;
}  // namespace consched
#endif
