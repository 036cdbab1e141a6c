#include "consched/plan/first/search/fastest.hpp"

#include <algorithm>

#include "consched/number/outward.hpp"

namespace consched {

Fastest::Fastest(const FirstClass& among, long unit, double end)
    : among_(among),
      schedule_(fastest_schedule(among, outward::exact(end, unit))),
      robustness_(outward::up(among.robustness)),
      growth_(outward::down(least_growth(among.robustness).enclose(64))) {
  // No copy is scaled by less than 1/r. A length too short for a double is left to the exact check.
  if (among.shortest * among.robustness > among.first && octave(among.shortest) - unit > -400) {
    shortest_ = outward::down(ldexp(among.shortest, -unit));
  }
  for (std::size_t i = 0; i < schedule_.lengths().size(); ++i) {
    lengths_.push_back(outward::up(ldexp(schedule_.lengths()[i], -unit)));
    finishes_.push_back(outward::up(ldexp(schedule_.finishes()[i], -unit)));
    ratios_.push_back(outward::down(schedule_.finishes()[i] / schedule_.lengths()[i]));
  }
}

bool Fastest::leads_to(double low, double high) const {
  const std::size_t index = index_after(low);
  return leads_anywhere() || high >= shortest_ * (index == 0 ? 1 : finishes_[index] / finishes_[0]);
}

std::size_t Fastest::index_after(double time) const {
  return static_cast<std::size_t>(std::upper_bound(finishes_.begin(), finishes_.end() - 1, time) -
                                  finishes_.begin());
}

std::size_t Fastest::index_for(double length) const {
  return static_cast<std::size_t>(std::lower_bound(lengths_.begin(), lengths_.end() - 1, length) -
                                  lengths_.begin());
}

}  // namespace consched
