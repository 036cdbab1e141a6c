#pragma once

#include <optional>
#include <vector>

#include "consched/schedule/geometric.hpp"
#include "consched/support/tournament.hpp"

namespace consched {

struct Contract {
  Radical length;
  Radical finish;
  /// Both count from 0.
  long processor = 0;
  long problem = 0;

  friend bool operator==(const Contract& a, const Contract& b) = default;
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
  Schedule(Geometric geometric = {});
  /// These positive lengths, back to back on one processor. With a limit, next_length follows for
  /// ever; then it throws InputError unless the lengths rise, keep that robustness and can go on.
  explicit Schedule(std::vector<Rational> lengths, std::optional<Rational> limit = {});
  /// Any contracts with rational times, in any order. Throws InputError if two overlap on a
  /// processor, or a problem has none.
  ///
  /// With a base, round robin follows for ever. Again and again, one contract for each team
  /// finishes at the base times the latest finish. They run on the processors that have been free
  /// longest, since they became free, for the problems whose last contract finished earliest. Ties
  /// go to the lower number.
  Schedule(Platform platform, std::vector<Contract> contracts, const std::optional<Rational>& base);
  /// Each length in turn starts on the processor that is free first, and the problems take turns.
  static Schedule dealt(Platform platform, const std::vector<Rational>& lengths);

  const Platform& platform() const { return platform_; }
  const std::optional<Geometric>& geometric() const { return geometric_; }
  // The rule that continues a list, if any.
  const std::optional<Rational>& limit() const { return limit_; }
  const std::optional<Growth>& round_robin() const { return round_robin_; }
  bool ends() const { return !geometric_ && !has_rule(); }
  bool has_rule() const { return limit_ || round_robin_; }

  // The listed contracts, by their finishes, and the profit from each finish on.
  const std::vector<Rational>& lengths() const { return lengths_; }
  const std::vector<Rational>& finishes() const { return finishes_; }
  const std::vector<Rational>& profits() const { return profits_; }
  /// When every problem of a list has a result.
  const Rational& first_result() const;
  /// The same schedule. If a rule continues it, it is listed up to a finish after the time.
  Schedule listed_past(const Rational& time) const;
  /// The same, listed until far_ratio() has a value. Throws UndecidedError if that is too far.
  Schedule settled() const;
  /// A list for one team, run by so many teams side by side.
  Schedule for_teams(long teams) const;
  /// Every time in it multiplied by a positive factor.
  Schedule scaled(const Rational& factor) const;

  /// ℓ(time): the least, over the problems, of the longest contract that has finished, or 0.
  Radical profit(const Radical& time) const;
  /// The first finish after a time; nothing after the last.
  std::optional<Radical> next_finish(const Radical& time) const;
  /// The first finish from which the profit is above a length, which for a geometric schedule must
  /// be positive; nothing if there is none.
  std::optional<Radical> first_above(const Rational& length) const;
  /// Those that finish in a closed range. A geometric schedule needs it to start above 0.
  std::vector<Contract> contracts(const Radical& earliest, const Radical& latest) const;

  /// The supremum of time/ℓ(time), from the first result to the last finish where there are such.
  Radical robustness() const;
  /// The same over the listed contracts alone.
  WorstInterruption worst_listed() const;
  /// The limit of that ratio just before far finishes, if the rule makes the contracts grow evenly
  /// from the end of the list on.
  std::optional<Rational> far_ratio() const;

 private:
  struct Place {
    long processor;
    long problem;
  };

  void start_on(Platform platform);
  void append(Rational length, Rational finish, Place place);
  void follow_rule();

  Platform platform_;
  std::optional<Geometric> geometric_;
  std::optional<Rational> limit_;
  std::optional<Growth> round_robin_;
  /// From this finish on, round robin has the profits of a geometric schedule.
  Rational even_from_;

  std::vector<Rational> lengths_;
  std::vector<Rational> finishes_;
  std::vector<Rational> profits_;
  std::vector<Place> places_;
  /// At the end of the list: each processor's and each problem's last finish, and each problem's
  /// longest contract.
  Tournament<Rational> free_since_;
  Tournament<Rational> served_at_;
  Tournament<Rational> longest_;
};

}  // namespace consched
