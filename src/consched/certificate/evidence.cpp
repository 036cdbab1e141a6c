#include "consched/certificate/evidence.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "consched/number/sort.hpp"

namespace consched {
namespace {

/// Where a time may go, at what distance, and with what gain y − c·ℓ(y) just before it.
struct Destination {
  const Rational* goal;
  Rational distance;
  Rational gain;
};

/// Of destinations in order of distance, those on the upper concave hull, as long as it rises by
/// more than `floor` for a unit of distance.
class GainHull {
 public:
  explicit GainHull(const Rational& floor) : floor_(floor) {}

  void add(Destination next) {
    if (!kept_.empty() && next.gain <= kept_.back().gain) {
      return;
    }
    if (!kept_.empty() && next.distance == kept_.back().distance) {
      pop();
    }
    while (!kept_.empty()) {
      Rational slope = (next.gain - kept_.back().gain) / (next.distance - kept_.back().distance);
      if (slope <= floor_) {
        return;
      }
      if (slopes_.empty() || slope < slopes_.back()) {
        slopes_.push_back(std::move(slope));
        break;
      }
      pop();
    }
    kept_.push_back(std::move(next));
  }

  const std::vector<Destination>& kept() const { return kept_; }
  /// Between each two neighbours. They fall.
  const std::vector<Rational>& slopes() const { return slopes_; }

 private:
  void pop() {
    kept_.pop_back();
    slopes_.resize(std::max<std::size_t>(kept_.size(), 1) - 1);
  }

  const Rational& floor_;
  std::vector<Destination> kept_;
  std::vector<Rational> slopes_;
};

/// The finish times that matter, in rising order. profits[k] holds just before finishes[k], and a
/// list has one more entry after the last.
struct Staircase {
  std::vector<Rational> finishes;
  std::vector<Rational> profits;
  /// The limit of ℓ(y)/y just before far finishes.
  Rational far_profit;
};

/// The checker's first precision is higher, so it can place each of these stand-ins.
constexpr Bits stand_in_bits = 200;

Rational near_enough(const Radical& value) {
  return value.rational().value_or(value.enclose(stand_in_bits).lower());
}

/// A rational at or just before a finish, with no advised time between the two.
Rational stand_in_for(const Radical& finish, const Points& points) {
  if (finish.rational()) {
    return finish.coefficient();
  }
  const std::size_t before = points.rank(finish);
  for (Bits bits = stand_in_bits;; bits *= 2) {
    if (Rational below = finish.enclose(bits).lower(); points.rank(below) == before) {
      return below;
    }
  }
}

/// No ratio passes the robustness, so no move pays past the nearest finish on either side.
Staircase staircase_of(const Geometric& schedule, const Points& points) {
  Staircase stairs{.far_profit = 1 / near_enough(schedule.robustness())};
  std::optional<long> last;
  for (std::size_t rank = 0; rank < points.size();) {
    const long cell = schedule.last_finished(points.time(rank));
    for (long i = last == cell ? cell + 1 : cell; i <= cell + 1; ++i) {
      stairs.finishes.push_back(stand_in_for(schedule.finish(i), points));
      stairs.profits.push_back(near_enough(schedule.profit_from(i - 1)));
    }
    last = cell + 1;
    rank = points.rank(schedule.finish(cell + 1));
  }
  return stairs;
}

Staircase staircase_of(const Schedule& schedule, const Points& points) {
  if (const auto& geometric = schedule.geometric()) {
    return staircase_of(*geometric, points);
  }
  Staircase stairs{{}, {0}, schedule.ends() ? 0 : 1 / schedule.far_ratio().value_or(4)};
  for (std::size_t i = 0; i < schedule.finishes().size(); ++i) {
    // Contracts that finish together are one step.
    if (i + 1 == schedule.finishes().size() ||
        schedule.finishes()[i + 1] > schedule.finishes()[i]) {
      stairs.finishes.push_back(schedule.finishes()[i]);
      stairs.profits.push_back(schedule.profits()[i]);
    }
  }
  return stairs;
}

/// Maximises E[y − c·ℓ(y)] within the radius. That is a fractional knapsack over the edges of each
/// atom's hull, and the slope at which the radius runs out is the price.
class MoveKnapsack {
 public:
  MoveKnapsack(const Staircase& stairs, const Rational& c)
      : stairs_(stairs), c_(c), floor_(std::max(Rational(), 1 - c * stairs.far_profit)) {
    for (std::size_t k = 0; k < stairs.finishes.size(); ++k) {
      gains_.push_back(stairs.finishes[k] - c * stairs.profits[k]);
    }
    earlier_ = hull_links(-1);
    later_ = hull_links(1);
  }

  Evidence solve(const Points& points, const Rational& radius) const {
    Evidence evidence{.price = floor_};
    for (const Atom& atom : points.atoms()) {
      evidence.moves.push_back({atom.time, atom.time, atom.weight});
    }
    Rational left = radius * points.total_weight();
    for (const Edge& edge : edges_by_slope(points.atoms())) {
      Evidence::Move& move = evidence.moves[edge.atom];
      if (const Rational cost = edge.length * move.weight; cost <= left) {
        left -= cost;
        move.goal = *edge.goal;
        continue;
      }
      if (left.sign() > 0) {
        Evidence::Move part{move.time, *edge.goal, left / edge.length};
        move.weight -= part.weight;
        evidence.moves.push_back(std::move(part));
      }
      evidence.price = edge.slope;
      return evidence;
    }
    if (floor_.sign() > 0) {
      evidence.drift = left / points.total_weight();
    }
    return evidence;
  }

 private:
  static constexpr long no_finish = -1;

  struct Edge {
    std::size_t atom;
    const Rational* goal;
    Rational length;
    Rational slope;
  };

  /// For each finish, the next one on the hull of those to one side of it, while that gains more
  /// than the floor. The side is +1 for later finishes and −1 for earlier ones.
  std::vector<long> hull_links(long side) const {
    const long count = std::ssize(gains_);
    const auto slope = [&](long from, long to) {
      const auto a = static_cast<std::size_t>(from);
      const auto b = static_cast<std::size_t>(to);
      return (gains_[b] - gains_[a]) / abs(stairs_.finishes[b] - stairs_.finishes[a]);
    };
    std::vector<long> links(gains_.size(), no_finish);
    const auto link = [&](long k) -> long& { return links[static_cast<std::size_t>(k)]; };
    for (long k = side > 0 ? count - 2 : 1; k >= 0 && k < count; k -= side) {
      long next = k + side;
      while (link(next) != no_finish && slope(k, link(next)) >= slope(k, next)) {
        next = link(next);
      }
      link(k) = slope(k, next) > floor_ ? next : no_finish;
    }
    return links;
  }

  /// The finishes that can be on the hull of a time just before the finish `cell`, nearest first.
  std::vector<Destination> destinations(const Rational& time, long cell) const {
    std::vector<Destination> found;
    for (auto [k, links] : {std::pair(cell - 1, &earlier_), std::pair(cell, &later_)}) {
      while (k >= 0 && k < std::ssize(gains_)) {
        const auto at = static_cast<std::size_t>(k);
        found.push_back({&stairs_.finishes[at], abs(stairs_.finishes[at] - time), gains_[at]});
        k = (*links)[at];
      }
    }
    std::ranges::sort(found, {}, &Destination::distance);
    return found;
  }

  std::vector<Edge> edges_by_slope(const std::vector<Atom>& atoms) const {
    std::vector<Edge> edges;
    for (std::size_t a = 0; a < atoms.size(); ++a) {
      const Rational& time = atoms[a].time;
      const long cell = std::ranges::lower_bound(stairs_.finishes, time) - stairs_.finishes.begin();
      GainHull hull(floor_);
      hull.add({&time, 0, time - c_ * stairs_.profits[static_cast<std::size_t>(cell)]});
      for (Destination& destination : destinations(time, cell)) {
        hull.add(std::move(destination));
      }
      for (std::size_t i = 0; i < hull.slopes().size(); ++i) {
        const Destination& to = hull.kept()[i + 1];
        edges.push_back({a, to.goal, to.distance - hull.kept()[i].distance, hull.slopes()[i]});
      }
    }
    sort_by(edges, &Edge::slope);
    std::ranges::reverse(edges);
    return edges;
  }

  const Staircase& stairs_;
  const Rational& c_;
  /// What a unit of drift gains. No edge that gains less is worth taking.
  Rational floor_;
  std::vector<Rational> gains_;
  std::vector<long> earlier_;
  std::vector<long> later_;
};

/// Everything goes before the first result.
Evidence starving(const Schedule& schedule, const Points& points) {
  Evidence evidence;
  for (const Atom& atom : points.atoms()) {
    evidence.moves.push_back(
        {atom.time, std::min(atom.time, schedule.first_result()), atom.weight});
  }
  return evidence;
}

}  // namespace

Evidence evidence_against(Schedule& schedule, const Points& points, const Rational& radius,
                          const std::optional<Rational>& worst) {
  if (!worst) {
    return starving(schedule, points);
  }
  // Of a list that goes on, the checker sees at least one finish more than is listed.
  const auto solved = [&] {
    const Schedule seen =
        schedule.has_rule() ? schedule.listed_past(schedule.finishes().back()) : schedule;
    return MoveKnapsack(staircase_of(seen, points), *worst).solve(points, radius);
  };
  // At a price of 1 or more, no delay past the list can pay.
  if (Evidence evidence = solved();
      evidence.price >= 1 || !schedule.has_rule() || schedule.far_ratio()) {
    return evidence;
  }
  schedule = schedule.settled();
  return solved();
}

Evidence evidence_between(const Geometric& schedule, const Points& points, const Rational& radius,
                          const Rational& low, const Rational& high) {
  const Staircase stairs = staircase_of(schedule, points);
  Evidence evidence = MoveKnapsack(stairs, low).solve(points, radius);
  // What is left of the radius once every time is just before a finish is not needed.
  evidence.drift = 0;
  evidence.price = Radical(high) > schedule.robustness()
                       ? Rational()
                       : MoveKnapsack(stairs, high).solve(points, radius).price;
  return evidence;
}

}  // namespace consched
