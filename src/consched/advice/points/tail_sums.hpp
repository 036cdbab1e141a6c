#pragma once

#include <algorithm>
#include <bit>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "consched/advice/points/censoring.hpp"
#include "consched/number/interval.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

/// The sum of a quantity over the reweighted rows from any rank on, as a Rational or an Interval.
///
/// It is a balanced tree over short stretches of rows. Exact sums of unlike fractions are then
/// quasi-linear in all. Every term is positive, so an enclosure is tight however far in the tail.
template <typename Number>
class TailSums {
 public:
  /// `rows` and `steps` must outlive this.
  TailSums(const SortedRows& rows, const Reweighting& steps, Quantity quantity, Bits bits)
      : rows_(&rows),
        steps_(&steps),
        quantity_(quantity),
        bits_(bits),
        // Even a few rows make several stretches, so that they take the way that many do. A step
        // costs as much as dozens of rows.
        stretch_(steps.ranks.empty()
                     ? std::min(rows.cheap_rows(), rows.size() / 4 + 1)
                     : std::min({rows.cheap_rows() * 4, rows.size() / 2048 + 2, std::size_t{256}})),
        stretches_((rows.size() + stretch_ - 1) / stretch_) {
    std::vector<Node> level(stretches_);
    constexpr std::size_t batch = 64;
    parallel_for((stretches_ + batch - 1) / batch, [&](std::size_t index, std::size_t) {
      for (std::size_t i = index * batch; i < std::min(stretches_, (index + 1) * batch); ++i) {
        level[i] = scan(i, i * stretch_);
      }
    });
    for (levels_.push_back(std::move(level)); levels_.back().size() > 1;) {
      const std::vector<Node>& below = levels_.back();
      std::vector<Node> above;
      for (std::size_t i = 0; i < below.size(); i += 2) {
        above.push_back(i + 1 < below.size() ? joined(below[i], below[i + 1]) : below[i]);
      }
      levels_.push_back(std::move(above));
    }
  }

  Number from(std::size_t rank) const {
    if (rank == 0 || rank >= rows_->size()) {
      return rank >= rows_->size() ? number(0) : levels_.back().front().sum;
    }
    std::size_t index = rank / stretch_;
    // On the way up, this is the part of the node at `index` that lies from `rank` on.
    Number total = scan(index, rank).sum;
    for (const std::vector<Node>& level : levels_) {
      if (index % 2 == 1) {
        total = grown(level[index - 1], std::move(total));
      } else if (index + 1 < level.size()) {
        total += grown(level[index], level[index + 1].sum);
      }
      index /= 2;
    }
    return total;
  }

 private:
  /// The sum over some rows if the factor is 1 at their start, and the factor at their end.
  struct Node {
    Number sum;
    std::optional<Number> growth;
  };

  Number number(Rational value) const {
    if constexpr (std::is_same_v<Number, Interval>) {
      return Interval(value, bits_);
    } else {
      return value;
    }
  }

  static Number grown(const Node& by, Number value) {
    return by.growth ? *by.growth * value : std::move(value);
  }

  static Node joined(const Node& left, const Node& right) {
    return {left.sum + grown(left, right.sum),
            right.growth ? grown(left, *right.growth) : left.growth};
  }

  /// One stretch, in which only the rows from `rank` on are summed.
  Node scan(std::size_t index, std::size_t rank) const {
    const std::size_t end = std::min((index + 1) * stretch_, rows_->size());
    if (steps_->steps_before(index * stretch_) == steps_->steps_before(end)) {
      return {number(rows_->sum(quantity_, rank, end))};
    }
    auto [sum, growth, below] = grown_sum(*rows_, *steps_, quantity_, index * stretch_, rank, end);
    const Number divisor = number(std::move(below));
    return {number(std::move(sum)) / divisor, number(std::move(growth)) / divisor};
  }

  const SortedRows* rows_;
  const Reweighting* steps_;
  Quantity quantity_;
  Bits bits_;
  std::size_t stretch_;
  std::size_t stretches_;
  std::vector<std::vector<Node>> levels_;
};

}  // namespace consched
