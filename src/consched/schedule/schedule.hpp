#pragma once

#include <optional>
#include <vector>

#include "consched/schedule/geometric.hpp"

namespace consched {

struct Contract {
  Radical length;
  Radical finish;
};

/// The supremum of time/ℓ(time) over a range of interruptions, and where it arises.
struct WorstInterruption {
  Rational ratio;
  Rational time;
  /// The ratio is approached from just before `time`, and not attained.
  bool just_before = false;
};

/// Throws InputError for a robustness below 4, which no schedule can keep.
void require_robustness(const Rational& robustness);
/// Whether a list whose last contract has this length and finish can go on for ever within the
/// robustness r: finish/length is at most ζ₂, the larger root of ρ² − rρ + r. Never for r < 4.
bool can_go_on(const Rational& length, const Rational& finish, const Rational& robustness);
/// The length that follows such a contract: min(2·length, robustness·length − finish).
Rational next_length(const Rational& length, const Rational& finish, const Rational& robustness);

/// Any schedule. It is geometric and infinite both ways, or it is a list of contracts from time 0,
/// which a rule may continue for ever.
class Schedule {
 public:
  Schedule(Geometric geometric = {}) : geometric_(std::move(geometric)) {}
  /// These positive lengths, back to back. With a limit, next_length follows for ever; then it
  /// throws InputError unless the lengths rise, keep that robustness and can go on.
  explicit Schedule(std::vector<Rational> lengths, std::optional<Rational> limit = {});

  const std::optional<Geometric>& geometric() const { return geometric_; }
  const std::optional<Rational>& limit() const { return limit_; }
  bool ends() const { return !geometric_ && !limit_; }

  // The listed contracts, by their finishes, and the profit from each finish on.
  const std::vector<Rational>& lengths() const { return lengths_; }
  const std::vector<Rational>& finishes() const { return finishes_; }
  const std::vector<Rational>& profits() const { return profits_; }
  /// The same schedule. If a rule continues it, it is listed up to a finish after the time.
  Schedule listed_past(const Rational& time) const;
  /// Every time in it multiplied by a positive factor.
  Schedule scaled(const Rational& factor) const;

  /// ℓ(time): the longest contract that has finished, or 0.
  Radical profit(const Radical& time) const;
  /// The first finish after a time; nothing after the last.
  std::optional<Radical> next_finish(const Radical& time) const;
  /// Those that finish in a closed range. A geometric schedule needs it to start above 0.
  std::vector<Contract> contracts(const Radical& earliest, const Radical& latest) const;

  /// The supremum of time/ℓ(time), from the first finish to the last where there are such.
  Rational robustness() const;
  /// The same over the listed contracts alone.
  WorstInterruption worst_listed() const;
  /// The limit of that ratio just before far finishes, if the rule makes the contracts grow evenly
  /// from the end of the list on.
  std::optional<Rational> far_ratio() const;

 private:
  void append(Rational length);

  std::optional<Geometric> geometric_;
  std::vector<Rational> lengths_;
  std::vector<Rational> finishes_;
  std::vector<Rational> profits_;
  std::optional<Rational> limit_;
};

}  // namespace consched
