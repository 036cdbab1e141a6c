#include "consched/schedule/worth.hpp"

#include <algorithm>

namespace consched {
namespace {

Worth::Line line_through(const Worth::Knot& a, const Worth::Knot& b) {
  const Rational slope = (b.worth - a.worth) / (b.length - a.length);
  return {a.worth - slope * a.length, slope};
}

}  // namespace

std::size_t Worth::knot_before(const Radical& length) const {
  const auto later =
      std::partition_point(knots().begin() + 1, knots().end(),
                           [&](const Knot& knot) { return Radical(knot.length) <= length; });
  return static_cast<std::size_t>(later - knots().begin()) - 1;
}

Worth::Line Worth::line_from(std::size_t knot) const {
  const Knot& own = knots().at(knot);
  return line_through(own, knot + 1 < knots().size()
                               ? knots()[knot + 1]
                               : Knot{own.length + 1, own.worth + (level_ ? 0 : 1)});
}

Real Worth::operator()(const Radical& length) const {
  if (is_length()) {
    return length;
  }
  const Line line = line_from(knot_before(length));
  return Real(length * line.slope) + line.height;
}

Rational Worth::operator()(const Rational& length) const {
  const Line line = line_from(knot_before(length));
  return line.height + line.slope * length;
}

std::vector<Worth::Line> Worth::lines_above(const Rational& low, const Rational& high,
                                            std::size_t most) const {
  const std::size_t first = knot_before(low);
  if (low >= high || first + 1 == knots().size() || knots()[first + 1].length >= high) {
    return {line_from(first)};
  }
  std::vector<Knot> hull{{low, (*this)(low)}};
  std::vector<Line> edges;
  const auto add = [&](const Knot& knot) {
    Line edge = line_through(hull.back(), knot);
    while (!edges.empty() && edge.slope >= edges.back().slope) {
      edges.pop_back();
      hull.pop_back();
      edge = line_through(hull.back(), knot);
    }
    edges.push_back(std::move(edge));
    hull.push_back(knot);
  };
  for (std::size_t i = first + 1; i < knots().size() && knots()[i].length < high; ++i) {
    add(knots()[i]);
  }
  add({high, (*this)(high)});
  std::vector<Line> kept;
  for (std::size_t i = 0, count = std::min(most, edges.size()); i < count; ++i) {
    kept.push_back(edges[i * (edges.size() - 1) / std::max<std::size_t>(count - 1, 1)]);
  }
  return kept;
}

Worth Worth::of_budget(const Rational& overhead, const Rational& held) const {
  if (overhead + held == 0) {
    return *this;
  }
  const Rational had = (*this)(held);
  std::vector<Knot> moved{{0, 0}, {overhead + held, 0}};
  for (std::size_t i = knot_before(held) + 1; i < knots().size(); ++i) {
    moved.push_back({overhead + knots()[i].length, knots()[i].worth - had});
  }
  return {std::move(moved), level_};
}

Worth Worth::slowed(const Rational& factor) const {
  if (factor == 1) {
    return *this;
  }
  std::vector<Knot> moved;
  for (const auto& [length, worth] : knots()) {
    moved.push_back({length * factor, level_ ? worth : worth * factor});
  }
  return {std::move(moved), level_};
}

}  // namespace consched
