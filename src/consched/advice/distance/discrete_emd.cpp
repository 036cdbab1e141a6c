#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "consched/advice/distance/emd.hpp"

namespace consched {
namespace {

/// A time at which either distribution has an atom, with both weights.
struct Jump {
  Rational time;
  std::array<Rational, 2> weight;
  /// The sign of the first distribution function minus the second, from here to the next jump.
  int side = 0;
};

std::vector<Jump> jumps_of(const Points& a, const Points& b) {
  std::vector<Jump> jumps;
  auto other = b.atoms().begin();
  for (const Atom& atom : a.atoms()) {
    for (; other != b.atoms().end() && other->time < atom.time; ++other) {
      jumps.push_back({other->time, {0, other->weight}});
    }
    const bool shared = other != b.atoms().end() && other->time == atom.time;
    jumps.push_back({atom.time, {atom.weight, shared ? (other++)->weight : Rational()}});
  }
  for (; other != b.atoms().end(); ++other) {
    jumps.push_back({other->time, {0, other->weight}});
  }
  return jumps;
}

/// Exact running sums of unlike fractions cost quadratic time, so they are formed only where an
/// enclosure leaves the sign open.
void set_sides(std::vector<Jump>& jumps, const Rational& total_a, const Rational& total_b) {
  constexpr Bits bits = 128;
  const Interval scale(total_a / total_b, bits);
  Interval lead(bits);
  Rational exact_lead;
  std::array<std::vector<Rational>, 2> pending;
  for (Jump& jump : jumps) {
    lead += jump.weight[0] - scale * jump.weight[1];
    pending[0].push_back(jump.weight[0]);
    pending[1].push_back(jump.weight[1]);
    if (lead.contains(0)) {
      exact_lead += sum(std::exchange(pending[0], {})) -
                    sum(std::exchange(pending[1], {})) * total_a / total_b;
      lead = Interval(exact_lead, bits);
      jump.side = exact_lead.sign();
    } else {
      jump.side = less(Interval(), lead) == Truth::yes ? 1 : -1;
    }
  }
}

/// For a run of jumps: their weights, the signed length of their steps, and the signed area under
/// each distribution function if it started the run at 0.
struct JumpRun {
  std::array<Rational, 2> weight;
  Rational length;
  std::array<Rational, 2> area;
};

JumpRun run_of(const std::vector<Jump>& jumps, std::size_t first, std::size_t last) {
  if (last - first == 1) {
    const Jump& jump = jumps[first];
    const Rational length = (jumps[last].time - jump.time) * jump.side;
    return {jump.weight, length, {jump.weight[0] * length, jump.weight[1] * length}};
  }
  JumpRun left = run_of(jumps, first, (first + last) / 2);
  const JumpRun right = run_of(jumps, (first + last) / 2, last);
  for (std::size_t i = 0; i < 2; ++i) {
    left.area[i] += right.area[i] + left.weight[i] * right.length;
    left.weight[i] += right.weight[i];
  }
  left.length += right.length;
  return left;
}

}  // namespace

Rational discrete_emd(const Points& a, const Points& b) {
  std::vector<Jump> jumps = jumps_of(a, b);
  if (jumps.size() == 1 || a.atoms() == b.atoms()) {
    return 0;
  }
  set_sides(jumps, a.total_weight(), b.total_weight());
  const JumpRun whole = run_of(jumps, 0, jumps.size() - 1);
  return whole.area[0] / a.total_weight() - whole.area[1] / b.total_weight();
}

}  // namespace consched
