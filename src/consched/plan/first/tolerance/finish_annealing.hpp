#pragma once

#include <vector>

#include "consched/plan/first/search/searches.hpp"

namespace consched {

/// Schedules of the class with a small worst case within the radius, by seeded simulated annealing
/// over the finish times, from `start` and from doubling. It works in doubles, for a fixed count of
/// steps, and only proposes. Survivals are good to about `error`.
std::vector<Schedule> annealed_within(const Distribution& distribution, const FirstClass& among,
                                      const Rational& radius, double error, const Schedule& start);

}  // namespace consched
