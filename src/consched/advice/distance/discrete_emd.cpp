#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "consched/advice/distance/emd.hpp"

namespace consched {
namespace {

/// The time between two edges, and each side's rows that lie strictly inside it.
struct TimeCell {
  Rational start;
  Rational end;
  std::array<std::size_t, 2> first;
  std::array<std::size_t, 2> last;
};

/// A row of words in a cell.
struct CellRow {
  std::uint64_t time;
  Decimal weight;
  std::size_t side;
};

/// Integrates |D|, where D is the first survival function minus the second.
///
/// The time axis is halved until D has a certain sign on a cell, where its integral is a difference
/// of two sums. Where the two functions keep crossing, a short cell is walked row by row instead.
class StepIntegral {
 public:
  StepIntegral(const Points& a, const Points& b)
      : sides_{a, b}, short_cell_(std::min<std::size_t>((a.size() + b.size()) / 2, 4096)) {}

  Real value() && {
    const Rational start = std::min(sides_[0].earliest(), sides_[1].earliest());
    const Rational end = std::max(sides_[0].latest(), sides_[1].latest());
    if (start < end) {
      walk({start,
            end,
            {sides_[0].rank_after(start), sides_[1].rank_after(start)},
            {sides_[0].rank(end), sides_[1].rank(end)}});
    }
    return sum(terms_);
  }

 private:
  Real gap(const std::array<std::size_t, 2>& ranks) const {
    return sides_[0].from(Quantity::weight, ranks[0]) - sides_[1].from(Quantity::weight, ranks[1]);
  }

  /// From the cell's start on, the integral of D counts with this sign.
  void turn(const TimeCell& cell, int sign) {
    if (sign != sign_) {
      const Real excess = sides_[0].from(Quantity::moment, cell.first[0]) -
                          sides_[1].from(Quantity::moment, cell.first[1]) -
                          gap(cell.first) * cell.start;
      terms_.push_back(excess * (sign - std::exchange(sign_, sign)));
    }
  }

  bool is_above(const TimeCell& cell, std::size_t side) const {
    return at_most(sides_[1 - side].enclosed_from(Quantity::weight, cell.first[1 - side], 96),
                   sides_[side].enclosed_from(Quantity::weight, cell.last[side], 96)) == Truth::yes;
  }

  void walk(const TimeCell& cell) {
    for (const std::size_t side : {sign_ < 0 ? 1U : 0U, sign_ < 0 ? 0U : 1U}) {
      if (is_above(cell, side)) {
        turn(cell, side == 0 ? 1 : -1);
        return;
      }
    }
    const std::array count{cell.last[0] - cell.first[0], cell.last[1] - cell.first[1]};
    if (count[0] + count[1] == 0) {
      turn(cell, 0);
      terms_.push_back(size_of(gap(cell.first)) * (cell.end - cell.start));
      return;
    }
    if (count[0] + count[1] <= short_cell_ && walk_rows(cell)) {
      return;
    }
    const std::size_t side = count[0] < count[1] ? 1 : 0;
    const Rational middle = sides_[side].time(cell.first[side] + count[side] / 2);
    walk({cell.start, middle, cell.first, {sides_[0].rank(middle), sides_[1].rank(middle)}});
    walk({middle,
          cell.end,
          {sides_[0].rank_after(middle), sides_[1].rank_after(middle)},
          cell.last});
  }

  static Real size_of(const Real& value) {
    if (const auto exact = value.rational()) {
      return abs(*exact);
    }
    return Real::from_recipe([value](Bits bits) { return abs(value.enclose(bits)); });
  }

  /// The cell's rows in order, if they are words with this exponent and keep their own weights.
  std::optional<std::vector<CellRow>> rows_of(const TimeCell& cell, int exponent) const {
    std::vector<CellRow> rows;
    bool words = true;
    for (const std::size_t side : {0U, 1U}) {
      const auto before = std::ssize(rows);
      words = words && sides_[side].reweighting().ranks.empty() && sides_[side].is_exact();
      sides_[side].rows().for_each_leaf(
          cell.first[side], cell.last[side], [&](const SortedRows::Leaf& leaf) {
            words = words && leaf.width > 0 && leaf.exponent == exponent;
            for (std::size_t i = 0; words && i < leaf.count; ++i) {
              rows.push_back({leaf.time(i).digits, leaf.weight(i), side});
            }
          });
      std::ranges::inplace_merge(rows, rows.begin() + before, {}, &CellRow::time);
    }
    return words ? std::optional(std::move(rows)) : std::nullopt;
  }

  /// Sums the steps of a cell in integers. Returns false, with nothing done, if they are not words.
  bool walk_rows(const TimeCell& cell) {
    const std::size_t some = cell.first[0] < cell.last[0] ? 0 : 1;
    const Rational inside = sides_[some].time(cell.first[some]);
    const int exponent = time_word(to_decimal_word(inside).value_or(Decimal{})).exponent;
    const std::optional<std::vector<CellRow>> rows = rows_of(cell, exponent);
    if (!rows) {
      return false;
    }
    const Rational at_start = gap(cell.first).rational().value_or(0);
    // What one unit of weight at each exponent adds to D, over a common denominator.
    std::array<std::array<Rational, exponent_count>, 2> steps;
    Rational scale = at_start.denominator();
    for (const CellRow& row : *rows) {
      if (Rational& step = steps[row.side][slot_of(row.weight.exponent)]; step.sign() == 0) {
        step = to_rational(Decimal{1, row.weight.exponent}) / sides_[row.side].total_weight();
        step *= row.side == 0 ? -1 : 1;
        scale *= (step * scale).denominator();
      }
    }
    for (auto& side : steps) {
      for (Rational& step : side) {
        step *= scale;
      }
    }
    Rational lead = at_start * scale;
    Rational area;
    std::uint64_t time = rows->front().time;
    for (const CellRow& row : *rows) {
      (lead.sign() < 0 ? mpz_submul_ui : mpz_addmul_ui)(mpq_numref(area.raw()),
                                                        mpq_numref(lead.raw()), row.time - time);
      time = row.time;
      mpz_addmul_ui(mpq_numref(lead.raw()),
                    mpq_numref(steps[row.side][slot_of(row.weight.exponent)].raw()),
                    row.weight.digits);
    }
    const Rational unit = to_rational(Decimal{1, exponent});
    turn(cell, 0);
    terms_.emplace_back(abs(at_start) * (unit * rows->front().time - cell.start) +
                        (area * unit + abs(lead) * (cell.end - unit * time)) / scale);
    return true;
  }

  std::array<Points, 2> sides_;
  std::size_t short_cell_;
  int sign_ = 0;
  std::vector<Real> terms_;
};

}  // namespace

Real points_emd(const Points& a, const Points& b) {
  Real value = StepIntegral(a, b).value();
  if (value.rational()) {
    return value;
  }
  // Enclosures of equal logs never get tight, so 0 to this many bits must do.
  constexpr Bits enough = 200;
  return Real::from_recipe([value](Bits bits) {
    const Interval first = value.enclose(enough);
    return max(bits <= enough || first.contains(0) ? first : value.enclose(bits), Interval());
  });
}

Rational discrete_emd(const Points& a, const Points& b) {
  return points_emd(a.with_exact(true), b.with_exact(true)).rational().value_or(0);
}

}  // namespace consched
