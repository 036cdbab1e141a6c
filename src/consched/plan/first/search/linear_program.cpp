#include "consched/plan/first/search/linear_program.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "consched/number/outward.hpp"

namespace consched {
namespace {

/// sum ≤ bound, and the same in doubles with variables and factors scaled to at most 1.
struct Halfspace {
  LinearProgram::Sum sum;
  Rational bound;
  std::vector<std::pair<std::size_t, double>> factors;
  double limit = 0;
  /// What a constraint was divided by.
  Rational scale;
};

/// The upper and the lower bound of each variable in turn, then the constraints.
std::vector<Halfspace> halfspaces(const LinearProgram& program) {
  std::vector<Halfspace> all;
  for (std::size_t i = 0; i < program.variables.size(); ++i) {
    const auto& [least, most, gain] = program.variables[i];
    all.push_back({{{i, 1}}, most, {{i, 1.0}}, 1});
    all.push_back({{{i, -1}}, -least, {{i, -1.0}}, -(least / most).approximate()});
  }
  for (const LinearProgram::Sum& sum : program.constraints) {
    Rational largest;
    for (const auto& [i, factor] : sum) {
      largest = std::max(largest, abs(factor) * program.variables[i].most);
    }
    all.push_back({.sum = sum, .scale = largest});
    for (const auto& [i, factor] : sum) {
      all.back().factors.emplace_back(i,
                                      (factor * program.variables[i].most / largest).approximate());
    }
  }
  return all;
}

/// What the objective is divided by.
Rational largest_gain(const LinearProgram& program) {
  Rational largest;
  for (const auto& [least, most, gain] : program.variables) {
    largest = std::max(largest, abs(gain) * most);
  }
  return largest.sign() > 0 ? largest : 1;
}

/// The dual simplex method, from the best corner of the variables' box.
class DualSimplex {
 public:
  DualSimplex(const LinearProgram& program, const std::vector<Halfspace>& all) {
    const std::size_t size = program.variables.size();
    const Rational scale = largest_gain(program);
    for (std::size_t i = 0; i < size; ++i) {
      const double gain =
          (program.variables[i].gain * program.variables[i].most / scale).approximate();
      const std::size_t side = 2 * i + (gain >= 0 ? 0 : 1);
      // Unequal multipliers keep it from cycling.
      edges_.push_back({side, std::abs(gain) + 1e-14 * std::sqrt(static_cast<double>(i + 2)),
                        std::vector<double>(size)});
      edges_.back().direction[i] = gain >= 0 ? 1 : -1;
      point_.push_back(std::abs(all[side].limit));
    }
    for (std::size_t step = 0; step < 20 * size + 50; ++step) {
      const auto worst = std::ranges::max_element(
          all, {}, [&](const Halfspace& side) { return dot(side, point_) - side.limit; });
      if (dot(*worst, point_) - worst->limit < 1e-13 ||
          !enter(*worst, static_cast<std::size_t>(worst - all.begin()))) {
        break;
      }
    }
  }

  /// A halfspace that is tight, its multiplier, and how the point moves as its limit rises.
  struct Edge {
    std::size_t tight;
    double multiplier;
    std::vector<double> direction;
  };
  const std::vector<Edge>& edges() const { return edges_; }

 private:
  static double dot(const Halfspace& side, const std::vector<double>& vector) {
    double total = 0;
    for (const auto& [i, factor] : side.factors) {
      total += factor * vector[i];
    }
    return total;
  }

  static void subtract(std::vector<double>& from, double times, const std::vector<double>& vector) {
    for (std::size_t i = 0; times != 0 && i < from.size(); ++i) {
      from[i] -= times * vector[i];
    }
  }

  bool enter(const Halfspace& side, std::size_t index) {
    Edge* leaving = nullptr;
    double multiplier = 0;
    for (Edge& edge : edges_) {
      const double rate = dot(side, edge.direction);
      if (rate > 1e-9 && (leaving == nullptr || edge.multiplier < multiplier * rate)) {
        leaving = &edge;
        multiplier = edge.multiplier / rate;
      }
    }
    if (leaving == nullptr) {
      // No point fits, so these multipliers may rise without end, and the bound falls as they do.
      multiplier = 16 * static_cast<double>(edges_.size()) / (dot(side, point_) - side.limit);
      for (Edge& edge : edges_) {
        edge.multiplier = std::max(edge.multiplier - multiplier * dot(side, edge.direction), 0.0);
      }
      edges_.push_back({index, multiplier});
      return false;
    }
    const double pivot = dot(side, leaving->direction);
    for (double& part : leaving->direction) {
      part /= pivot;
    }
    subtract(point_, dot(side, point_) - side.limit, leaving->direction);
    for (Edge& edge : edges_) {
      if (&edge != leaving) {
        const double rate = dot(side, edge.direction);
        edge.multiplier = std::max(edge.multiplier - multiplier * rate, 0.0);
        subtract(edge.direction, rate, leaving->direction);
      }
    }
    leaving->tight = index;
    leaving->multiplier = multiplier;
    return true;
  }

  std::vector<Edge> edges_;
  std::vector<double> point_;
};

/// The point on all of their boundaries, by sparse elimination; nothing if there is no single one.
std::optional<std::vector<Rational>> meeting_point(std::vector<Halfspace> sides) {
  std::vector<Halfspace> pivots(sides.size());
  for (Halfspace& side : sides) {
    while (!side.sum.empty() && !pivots[side.sum.begin()->first].sum.empty()) {
      const Halfspace& pivot = pivots[side.sum.begin()->first];
      const Rational times = side.sum.begin()->second / pivot.sum.begin()->second;
      for (const auto& [i, factor] : pivot.sum) {
        side.sum[i] -= times * factor;
        if (side.sum[i].sign() == 0) {
          side.sum.erase(i);
        }
      }
      side.bound -= times * pivot.bound;
    }
    if (side.sum.empty()) {
      return std::nullopt;
    }
    const std::size_t column = side.sum.begin()->first;
    pivots[column] = std::move(side);
  }
  std::vector<Rational> point(pivots.size());
  for (std::size_t i = pivots.size(); i-- > 0;) {
    Rational rest = pivots[i].bound;
    for (const auto& [other, factor] : pivots[i].sum) {
      rest -= factor * point[other];
    }
    point[i] = rest / pivots[i].sum.begin()->second;
  }
  return point;
}

}  // namespace

std::vector<Rational> likely_best_vertex(const LinearProgram& program) {
  const std::vector<Halfspace> all = halfspaces(program);
  const DualSimplex simplex(program, all);
  std::vector<Halfspace> tight;
  for (const DualSimplex::Edge& edge : simplex.edges()) {
    tight.push_back(all[edge.tight]);
  }
  const std::size_t size = program.variables.size();
  tight.resize(size);
  auto point = meeting_point(std::move(tight)).value_or(std::vector<Rational>(size));
  for (std::size_t i = 0; i < size; ++i) {
    point[i] = std::clamp(point[i], program.variables[i].least, program.variables[i].most);
  }
  return point;
}

Rational dual_bound(const LinearProgram& program) {
  const std::vector<Halfspace> all = halfspaces(program);
  const DualSimplex simplex(program, all);
  // Each constraint is at most 0, so to subtract a positive multiple only raises the objective.
  std::vector<LinearProgram::Variable> relaxed = program.variables;
  const Rational scale = largest_gain(program);
  for (const DualSimplex::Edge& edge : simplex.edges()) {
    const Halfspace& side = all[edge.tight];
    if (side.scale.sign() > 0 && std::isfinite(edge.multiplier) && edge.multiplier > 0) {
      const Rational multiplier = outward::exact(edge.multiplier) * scale / side.scale;
      for (const auto& [i, factor] : side.sum) {
        relaxed[i].gain -= multiplier * factor;
      }
    }
  }
  Rational bound;
  for (const auto& [least, most, gain] : relaxed) {
    bound += gain * (gain.sign() > 0 ? most : least);
  }
  return bound;
}

}  // namespace consched
