#include "consched/plan/first/search/cell_graph.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "consched/number/outward.hpp"
#include "consched/plan/first/search/envelope.hpp"
#include "consched/support/parallel.hpp"

namespace consched {
namespace {

/// Worth is counted in units of 2^-worth_point. By Markov's inequality a path gains at most 8 in an
/// octave, so the sum over 500 octaves stays below 2^62.
constexpr int worth_point = 49;
constexpr std::int64_t no_path = -1;
constexpr double unmeasured = 2;

}  // namespace

/// The integers for the contract that finishes in one cell. The factors are powers of two, so
/// only the cut to an integer rounds, and each is cut to its safe side.
struct CellGraph::Scale {
  Scale(const Cell& cell, const ScaledWorth& of)
      : worth(&of),
        most_worth(std::max(of(cell.high), 0x1p-900)),
        time(std::ldexp(1.0, Envelope::point - 1 - std::ilogb(cell.high))),
        tick(1 / time),
        height(std::ldexp(1.0, Envelope::point - 1 - std::ilogb(most_worth))),
        survival(std::ldexp(1.0, worth_point + 1 + std::ilogb(most_worth))),
        high(cut(cell.high * time) + 1),
        longest(cut(cell.longest * time) + 1),
        own_survival(cut(cell.survival * survival) + 1) {}

  static std::int64_t cut(double value) { return static_cast<std::int64_t>(value); }
  std::int64_t length_after(double low) const { return std::min(high - cut(low * time), longest); }
  /// It never falls as the length rises.
  std::int64_t worth_of(std::int64_t length) const {
    return worth->is_length()
               ? length
               : cut(std::min((*worth)(static_cast<double>(length) * tick, piece), most_worth) *
                     height) +
                     1;
  }
  std::int64_t needed_by(const Cell& next) const { return cut(next.need * time); }
  std::int64_t mass_until(const Cell& next) const {
    return own_survival - cut(next.survival * survival);
  }

  const ScaledWorth* worth;
  mutable std::size_t piece = 0;
  double most_worth;
  double time;
  double tick;
  double height;
  double survival;
  std::int64_t high;
  std::int64_t longest;
  std::int64_t own_survival;
};

CellGraph::CellGraph(const Fastest& fastest, Survival survival, double start, double end,
                     double cells_an_octave, ScaledWorth worth)
    : CellGraph(fastest, std::move(survival), std::make_shared<ScaledWorth>(std::move(worth))) {
  add_cells(start, end, std::log2(end / start) * cells_an_octave);
  close(end);
  for (std::size_t i = 0; i + 1 < cells_.size(); ++i) {
    allow_next(cells_[i], 0, std::numeric_limits<double>::infinity());
  }
}

void CellGraph::add_cells(double low, double high, double count) {
  const auto parts = static_cast<long>(std::ceil(count));
  const double step = std::log(high / low) / static_cast<double>(parts);
  double from = low;
  for (long part = 1; part <= parts; ++part) {
    const double to =
        part == parts ? high : std::min(high, low * std::exp(step * static_cast<double>(part)));
    if (to > from) {
      cells_.push_back({from, to, unmeasured,
                        outward::up(to / fastest_->ratio(fastest_->index_after(from))),
                        outward::down(from / fastest_->robustness())});
      cells_.back().opens = fastest_->leads_to(from, to);
      from = to;
    }
  }
}

void CellGraph::close(double end) {
  cells_.push_back({end, std::numeric_limits<double>::infinity(), 0, 0,
                    outward::down(end / fastest_->robustness())});
}

/// Allows the later cells that meet (after, until], and that the class can reach from this one.
void CellGraph::allow_next(Cell& cell, double after, double until) {
  const double soonest = outward::down(cell.low * fastest_->growth());
  const auto later = cells_.begin() + (&cell - cells_.data()) + 1;
  const auto first = std::partition_point(later, cells_.end(), [&](const Cell& next) {
    return next.high <= after || next.high < soonest;
  });
  const auto end = std::partition_point(first, cells_.end(), [&](const Cell& next) {
    return next.low < until && next.need <= cell.longest;
  });
  cell.next = static_cast<std::size_t>(first - cells_.begin());
  cell.next_end = static_cast<std::size_t>(end - cells_.begin());
}

void CellGraph::measure() {
  constexpr std::size_t batch = 256;
  parallel_for((cells_.size() + batch - 1) / batch, [&](std::size_t index, std::size_t) {
    for (std::size_t i = index * batch; i < std::min((index + 1) * batch, cells_.size()); ++i) {
      if (Cell& cell = cells_[i]; cell.survival == unmeasured) {
        cell.survival = std::min({survival_(cell.low), outward::up(4 / cell.low), 1.0});
      }
    }
  });
  for (std::size_t i = 1; i < cells_.size(); ++i) {
    cells_[i].survival = std::min(cells_[i].survival, cells_[i - 1].survival);
  }
}

// The contracts that finish here, or just before, have lengths in about this range.
double CellGraph::stake(const Cell& cell) const {
  return ((*worth_)(cell.low) - (*worth_)(cell.low / (2 * fastest_->robustness()))) * cell.survival;
}

std::size_t CellGraph::pairs() const {
  std::size_t count = 0;
  for (const Cell& cell : cells_) {
    count += cell.next_end - cell.next;
  }
  return count;
}

// The table gets, for each step i → j, the most that the contracts from the one in j on can earn.
// That one earns the worth of its length times the mass until the next finish: a line in that
// worth.
double CellGraph::solve() {
  table_ = StepTable<std::int64_t>(cells_and_end());
  starts_.assign(cells_.size() - 1, no_path);
  const std::size_t last = cells_.size() - 1;
  for (std::size_t i = 0; i < last; ++i) {
    if (std::int64_t* step = table_.at(i, last)) {
      *step = 0;
    }
  }
  Envelope futures;
  for (std::size_t j = last; j-- > 0;) {
    const Cell& cell = cells_[j];
    const Scale scale(cell, *worth_);
    const std::int64_t* future = table_.row(j);
    const Cell* next = cells_.data() + cell.next;
    const Cell* const end = cells_.data() + cell.next_end;
    futures.reset(cell.next_end - cell.next);
    const auto best_for = [&](std::int64_t length) {
      for (; next != end && scale.needed_by(*next) <= length; ++next, ++future) {
        if (*future != no_path) {
          futures.add(scale.mass_until(*next), *future);
        }
      }
      return futures.empty() ? no_path : futures.at(scale.worth_of(length));
    };
    for (std::size_t i = table_.column(j).second; i-- > table_.column(j).first;) {
      if (std::int64_t* step = table_.at(i, j)) {
        *step = best_for(scale.length_after(table_.low(i)));
      }
    }
    starts_[j] = cell.opens ? best_for(scale.longest) : no_path;
  }
  const std::int64_t best = starts_.empty() ? no_path : std::ranges::max(starts_);
  return best == no_path ? 0 : std::ldexp(outward::up(static_cast<double>(best)), -worth_point);
}

std::vector<CellGraph::Cell> CellGraph::best_path() const {
  // Each step gains a unit or two from rounding, which must not make a path longer.
  constexpr std::int64_t rounding = 256;
  const std::int64_t enough = std::max<std::int64_t>(std::ranges::max(starts_) - rounding, 0);
  std::size_t j = starts_.size() - 1;
  while (starts_[j] < enough) {
    --j;
  }
  std::vector<Cell> path;
  while (j < starts_.size()) {
    const Cell& cell = cells_[j];
    const Scale scale(cell, *worth_);
    const std::int64_t length = path.empty() ? scale.longest : scale.length_after(path.back().low);
    path.push_back(cell);
    std::pair<std::int64_t, std::size_t> best{no_path, starts_.size()};
    for (std::size_t k = cell.next; k < cell.next_end && scale.needed_by(cells_[k]) <= length;
         ++k) {
      if (const std::int64_t future = *table_.at(j, k); future != no_path) {
        const std::int64_t total =
            Envelope::value(scale.mass_until(cells_[k]), future, scale.worth_of(length));
        best = std::max(best, {total + (k == starts_.size() ? rounding : 0), k});
      }
    }
    j = best.second;
  }
  return path;
}

// The same from the other end: each step j → k trades its entry for the most that the contracts up
// to the one in j can earn. Lengths and masses both fall here, so both are negated.
void CellGraph::prune(double worth_so_far) {
  const auto beaten = static_cast<std::int64_t>(std::ldexp(worth_so_far, worth_point));
  Envelope pasts;
  for (std::size_t j = 0; j + 1 < cells_.size(); ++j) {
    const Cell& cell = cells_[j];
    const Scale scale(cell, *worth_);
    auto [i, end] = table_.column(j);
    pasts.reset(std::max(i, end) - i + 1);
    if (cell.opens) {
      pasts.add(-scale.worth_of(scale.longest), 0);
    }
    std::size_t first_kept = 0;
    std::size_t kept_end = 0;
    for (std::size_t k = cell.next_end; k-- > cell.next;) {
      const std::int64_t need = scale.needed_by(cells_[k]);
      for (std::int64_t length = 0; i < end && (length = scale.length_after(table_.low(i))) >= need;
           ++i) {
        if (const std::int64_t* past = table_.at(i, j); past != nullptr && *past != no_path) {
          pasts.add(-scale.worth_of(length), *past);
        }
      }
      std::int64_t& step = *table_.at(j, k);
      const std::int64_t past = pasts.empty() ? no_path : pasts.at(-scale.mass_until(cells_[k]));
      step = step != no_path && past != no_path && past + step > beaten ? past : no_path;
      if (step != no_path) {
        first_kept = k;
        kept_end = std::max(kept_end, k + 1);
      }
    }
    narrow(j, first_kept, kept_end);
  }
  table_ = {};
  drop_dead_ends();
}

void CellGraph::narrow(std::size_t cell, std::size_t next, std::size_t next_end) {
  cells_[cell].next = next;
  cells_[cell].next_end = next_end;
}

void CellGraph::drop_dead_ends() {
  std::vector<std::size_t> moved_to{0};
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const bool alive = cells_[i].next < cells_[i].next_end || i + 1 == cells_.size();
    cells_[moved_to.back()] = cells_[i];
    moved_to.push_back(moved_to.back() + (alive ? 1 : 0));
  }
  cells_.resize(moved_to.back());
  for (Cell& cell : cells_) {
    cell.next = moved_to[cell.next];
    cell.next_end = moved_to[cell.next_end];
  }
}

CellGraph CellGraph::refined(const std::vector<double>& factors) const {
  CellGraph finer(*fastest_, survival_, worth_);
  const std::size_t count = cells_.size() - 1;
  for (std::size_t i = 0, end = 1; i < count; i = end++) {
    if (factors[i] <= 1) {
      finer.cells_.push_back(cells_[i]);
      continue;
    }
    while (end < count && factors[end] == factors[i] && cells_[end].low == cells_[end - 1].high &&
           cells_[end].high <= 2 * cells_[i].low) {
      ++end;
    }
    finer.add_cells(cells_[i].low, cells_[end - 1].high, static_cast<double>(end - i) * factors[i]);
  }
  finer.close(cells_.back().low);
  // A new cell may step to wherever any old cell that it meets could.
  std::size_t old = 0;
  for (Cell& cell : std::span(finer.cells_).first(finer.cells_.size() - 1)) {
    while (cells_[old].high <= cell.low) {
      ++old;
    }
    double after = std::numeric_limits<double>::infinity();
    double until = 0;
    for (std::size_t i = old; cells_[i].low < cell.high; ++i) {
      if (cells_[i].next < cells_[i].next_end) {
        after = std::min(after, cells_[cells_[i].next].low);
        until = std::max(until, cells_[cells_[i].next_end - 1].high);
      }
    }
    finer.allow_next(cell, after, until);
  }
  return finer;
}

}  // namespace consched
