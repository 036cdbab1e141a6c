#include "consched/plan/first/search/fastest.hpp"

#include <algorithm>

#include "consched/number/outward.hpp"

namespace consched {

Fastest::Fastest(const FirstClass& among, long unit, double end)
    : among_(among),
      schedule_(fastest_schedule(among, outward::exact(end, unit))),
      robustness_(outward::up(among.robustness)),
      growth_(outward::down(least_growth(among.robustness).enclose(64))) {
  for (std::size_t i = 0; i < schedule_.lengths().size(); ++i) {
    lengths_.push_back(outward::up(ldexp(schedule_.lengths()[i], -unit)));
    finishes_.push_back(outward::up(ldexp(schedule_.finishes()[i], -unit)));
    ratios_.push_back(outward::down(schedule_.finishes()[i] / schedule_.lengths()[i]));
  }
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
