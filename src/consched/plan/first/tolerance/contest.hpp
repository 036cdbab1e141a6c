#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "consched/plan/first/first_class.hpp"
#include "consched/plan/first/timeline.hpp"

namespace consched {

/// The schedule with the least worst case within a radius, among those that were tried. Its scores
/// are doubles, and only steer.
class Contest {
 public:
  Contest(const Timeline& timeline, FirstClass among, Rational radius, Bits accuracy,
          EndlessSchedule entry);

  /// Its worst case.
  double enter(const EndlessSchedule& entry);
  /// Moves single finishes, and all those up to one or from one on, while that helps.
  void shake(double step, double finest, int trials, const std::function<void()>& tick);

  const EndlessSchedule& winner() const { return winner_; }
  double ratio() const { return ratio_; }

 private:
  double score(const EndlessSchedule& entry) const;
  /// Ranges of indices around the contracts that earn most.
  std::vector<std::pair<std::size_t, std::size_t>> movable() const;
  std::optional<EndlessSchedule> moved(std::size_t first, std::size_t end, double step) const;

  const Timeline* timeline_;
  FirstClass among_;
  Rational radius_;
  Bits accuracy_;
  EndlessSchedule winner_;
  double ratio_;
};

}  // namespace consched
