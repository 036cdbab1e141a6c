#include "consched/plan/first/search/ramp.hpp"

#include <algorithm>

#include "consched/plan/first/search/outward.hpp"

namespace consched {

Ramp::Ramp(const FirstClass& among, long unit, double end)
    : among_(among),
      fastest_(fastest_schedule(among, outward::exact(end, unit))),
      robustness_(outward::up(among.robustness)),
      growth_(outward::down(least_growth(among.robustness).enclose(64))) {
  for (std::size_t i = 0; i < fastest_.lengths().size(); ++i) {
    lengths_.push_back(outward::up(ldexp(fastest_.lengths()[i], -unit)));
    finishes_.push_back(outward::up(ldexp(fastest_.finishes()[i], -unit)));
    ratios_.push_back(outward::down(fastest_.finishes()[i] / fastest_.lengths()[i]));
  }
}

std::size_t Ramp::index_after(double time) const {
  return static_cast<std::size_t>(std::upper_bound(finishes_.begin(), finishes_.end() - 1, time) -
                                  finishes_.begin());
}

std::size_t Ramp::index_for(double length) const {
  return static_cast<std::size_t>(std::lower_bound(lengths_.begin(), lengths_.end() - 1, length) -
                                  lengths_.begin());
}

}  // namespace consched
