#include "consched/advice/points/points.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <mutex>
#include <utility>

#include "consched/advice/points/tail_sums.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// Past this, one exact sum over a censored log takes several milliseconds.
constexpr std::size_t most_exact_bits = std::size_t{1} << 16U;

PointsBuilder gathered(const std::vector<Atom>& atoms) {
  PointsBuilder rows;
  for (const Atom& atom : atoms) {
    rows.add(atom.time, atom.weight);
  }
  return rows;
}

constexpr RowChoice every_row;

Rational weight_of(const SortedRows& rows, std::size_t first) {
  return rows.sum(Quantity::weight, first, rows.size());
}

}  // namespace

struct Points::Data {
  Data(PointsBuilder ended, PointsBuilder left)
      : rows(std::move(ended)), censored(std::move(left)), interruptions(rows.size()) {}

  template <typename Number>
  const TailSums<Number>& sums(Quantity quantity, Bits bits) {
    const std::scoped_lock guard(lock);
    return std::get<Trees<Number>>(trees)
        .try_emplace({quantity, bits}, rows, steps, quantity, bits)
        .first->second;
  }

  /// After the interruptions comes one row for the censored ones from `outliving` on, if any.
  SortedRows rows;
  SortedRows censored;
  std::size_t interruptions;
  std::size_t outliving = 0;
  Reweighting steps;
  Rational total_weight;
  Rational earliest;
  Rational latest;

  template <typename Number>
  using Trees = std::map<std::pair<Quantity, Bits>, TailSums<Number>>;
  std::mutex lock;
  std::tuple<Trees<Rational>, Trees<Interval>> trees;
  std::once_flag atoms_built;
  std::vector<Atom> atoms;
};

Points::Points(std::shared_ptr<Data> data)
    : data_(std::move(data)), exact_(data_->steps.exact_bits() <= most_exact_bits) {
  if (size() == 0) {
    throw InputError("the advice needs at least one time with a positive weight");
  }
  data_->earliest = time(0);
  data_->latest = time(size() - 1);
}

Points::Points(PointsBuilder interruptions, PointsBuilder censored)
    : Points([&] {
        auto data = std::make_shared<Data>(std::move(interruptions), std::move(censored));
        SortedRows& rows = data->rows;
        const SortedRows& left = data->censored;
        data->total_weight = weight_of(rows, 0) + weight_of(left, 0);
        data->outliving = left.size();
        if (left.size() > 0) {
          if (Rational last = left.time(left.size() - 1); rows.rank_after(last) == rows.size()) {
            data->outliving = left.rank(last);
            rows.append({std::move(last), weight_of(left, data->outliving)});
          }
          data->steps = kaplan_meier(rows, data->interruptions, left, data->outliving);
        }
        return data;
      }()) {}

Points::Points(std::vector<Atom> atoms) : Points(gathered(atoms)) {}

Points Points::equally_likely(const std::vector<Rational>& times) {
  PointsBuilder rows;
  for (const Rational& time : times) {
    rows.add(time);
  }
  return Points(std::move(rows));
}

const SortedRows& Points::rows() const { return data_->rows; }
const Reweighting& Points::reweighting() const { return data_->steps; }
const Rational& Points::earliest() const { return data_->earliest; }
const Rational& Points::latest() const { return data_->latest; }
const Rational& Points::total_weight() const { return data_->total_weight; }

Rational Points::exact_from(Quantity quantity, std::size_t rank) const {
  return data_->sums<Rational>(quantity, 0).from(rank) / total_weight();
}

Rational Points::exact_between(Quantity quantity, std::size_t first, std::size_t last) const {
  // A few rows are quicker to add up than two long tails are.
  return reweighting().ranks.empty() && last - first <= 64
             ? rows().sum(quantity, first, last) / total_weight()
             : exact_from(quantity, first) - exact_from(quantity, last);
}

Interval Points::enclosed_from(Quantity quantity, std::size_t rank, Bits bits) const {
  if (quantity == Quantity::weight && reweighting().ranks.empty() &&
      rows().unweighted_rows() == size()) {
    return Interval(size() - std::min(rank, size()), bits + 2) / total_weight();
  }
  // Few precisions, so that few trees are built. A product over 2^28 steps loses under 32 bits.
  const auto held = static_cast<Bits>(std::bit_ceil(static_cast<std::size_t>(bits + 32) | 128U));
  return data_->sums<Interval>(quantity, held).from(rank).with_bits(bits + 2) / total_weight();
}

Real Points::from(Quantity quantity, std::size_t rank) const {
  if (exact_) {
    return exact_from(quantity, rank);
  }
  if (rank >= size()) {
    return 0;
  }
  return Real::from_recipe([self = *this, quantity, rank](Bits bits) {
    return self.enclosed_from(quantity, rank, bits);
  });
}

Points Points::with_exact(bool exact) const {
  Points same = *this;
  same.exact_ = exact;
  return same;
}

const std::vector<Atom>& Points::atoms() const {
  std::call_once(data_->atoms_built, [this] {
    const Reweighting& steps = reweighting();
    Rational factor = 1;
    std::size_t step = 0;
    for (std::size_t first = 0, last = 0; first < size(); first = last) {
      Rational own = time(first);
      last = rank_after(own);
      // No step lies between rows of one time.
      for (; step < steps.ranks.size() && steps.ranks[step] <= first; ++step) {
        factor *= (*steps.ratios)[step];
      }
      data_->atoms.push_back({std::move(own), factor * rows().sum(Quantity::weight, first, last)});
    }
  });
  return data_->atoms;
}

std::string Points::text() const {
  const bool weighted = std::ranges::any_of(atoms(), [](const Atom& a) { return a.weight != 1; });
  std::string result = "points(";
  for (const Atom& atom : atoms()) {
    result += to_exact_text(atom.time) + (weighted ? ":" + to_exact_text(atom.weight) : "") + ",";
  }
  result.back() = ')';
  return result;
}

Real Points::beyond_latest() const { return from(Quantity::weight, data_->interruptions); }

Points Points::capped(const Rational& limit) const {
  if (limit > latest()) {
    return *this;
  }
  // A row that is censored at the limit or later is known to reach it.
  const std::size_t ended = std::min(rank(limit), data_->interruptions);
  const std::size_t left = data_->censored.rank(limit);
  PointsBuilder kept = rows().copy(0, ended, every_row);
  kept.add(limit, rows().sum(Quantity::weight, ended, data_->interruptions) +
                      weight_of(data_->censored, left));
  return Points(std::move(kept), data_->censored.copy(0, left, every_row));
}

Points Points::shifted(const Rational& delay) const {
  const std::size_t ended = rank_after(-delay);
  const std::size_t left = data_->censored.rank_after(-delay);
  return Points(rows().copy(ended, data_->interruptions, every_row, delay),
                data_->censored.copy(left, data_->censored.size(), every_row, delay));
}

// The estimate is a product over times, so that of the later rows alone is the conditioned one.
Points Points::after(const Rational& elapsed) const { return shifted(-elapsed); }

std::size_t Points::log_size() const { return data_->interruptions + data_->censored.size(); }

void Points::settle_ties(std::span<std::uint32_t> labels) const {
  rows().settle_ties(labels.first(data_->interruptions));
  data_->censored.settle_ties(labels.subspan(data_->interruptions));
}

Points Points::refitted(RowChoice keep) const {
  const std::size_t ended = data_->interruptions;
  return Points(rows().copy(0, ended, keep),
                data_->censored.copy(0, data_->censored.size(), keep.from(ended)));
}

std::optional<Points> Points::part(RowChoice keep) const {
  const std::size_t ended = data_->interruptions;
  const auto data = std::make_shared<Data>(rows().copy(0, ended, keep), PointsBuilder());
  const SortedRows outliving(
      data_->censored.copy(data_->outliving, data_->censored.size(), keep.from(ended)));
  if (outliving.size() > 0) {
    data->rows.append({latest(), weight_of(outliving, 0)});
  }
  data->total_weight = total_weight();
  data->steps = reweighting();
  std::size_t passed = 0;
  std::size_t kept = 0;
  for (std::size_t& rank : data->steps.ranks) {
    for (; passed < rank; ++passed) {
      kept += keep(passed) ? 1U : 0U;
    }
    rank = kept;
  }
  return data->rows.size() > 0 ? std::optional(Points(data).with_exact(exact_)) : std::nullopt;
}

}  // namespace consched
