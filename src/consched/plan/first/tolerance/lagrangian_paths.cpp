#include "consched/plan/first/tolerance/lagrangian_paths.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "consched/number/outward.hpp"
#include "consched/plan/first/tolerance/band_maxima.hpp"

namespace consched {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr double dead_end = -endless;
/// No schedule earns more than the mean, which is at most 4.
constexpr double most_worth = 8;

/// Moves an index on while the list has an entry there that `passes`.
template <typename Entry, typename Passes>
void advance(std::size_t& index, const std::vector<Entry>& list, Passes passes) {
  while (index < list.size() && passes(list[index])) {
    ++index;
  }
}

/// For each row the best of two bands: the steps whose length rises, and those where it may not.
class BestSteps {
 public:
  void reset(std::size_t rows) {
    rising_.resize(rows);
    level_.resize(rows);
  }
  BandRow& rising(std::size_t row) { return rising_[row]; }
  BandRow& level(std::size_t row) { return level_[row]; }

  /// A gain is concave in the sum of a term of the row and a term of the column, which gives
  /// band_maxima the order that it needs.
  template <typename Worth, typename Gain>
  void solve(std::size_t columns, Worth worth, Gain gain) {
    band_maxima(
        rising_, [&](std::size_t row, std::size_t k) { return worth(k) + gain(row, k); }, 0,
        rising_.size(), 0, columns);
    band_maxima(
        level_, [&](std::size_t, std::size_t k) { return worth(k); }, 0, level_.size(), 0, columns);
  }
  double best(std::size_t row) const { return std::max(rising_[row].best, level_[row].best); }

 private:
  std::vector<BandRow> rising_;
  std::vector<BandRow> level_;
};

}  // namespace

// A higher multiplier only raises a gain.
Lagrangian::Lagrangian(const SurvivalSteps& steps, double multiplier)
    : steps_(&steps), reach_(outward::down(1 / multiplier)), multiplier_(outward::up(1 / reach_)) {}

// The end of the stretch is off by three roundings, which moves the area by no more in proportion,
// since t·P(z > t) is below the area up to t. Each of the two areas adds four, and the rest two.
double Lagrangian::error() const {
  return 0x1p-48 * (multiplier_ * steps_->area(endless) + most_worth);
}

// Each halving of the rows may lose two errors, and the sums around it four more.
double Lagrangian::slack(std::size_t rows) const {
  return 2 * error() * static_cast<double>(std::bit_width(rows) + 2);
}

// The table gets, for each step, the most that the contracts after it can gain.
LagrangianPaths::LagrangianPaths(CellGraph& graph, const Lagrangian& lagrangian, double unmoved)
    : graph_(&graph),
      cells_(graph.cells_and_end()),
      lagrangian_(lagrangian),
      unmoved_(unmoved),
      slack_(lagrangian.slack(cells_.size())),
      table_(cells_),
      worth_(dead_end) {
  const std::size_t last = cells_.size() - 1;
  for (std::size_t j = 0; j <= last; ++j) {
    longest_.push_back(j == last ? endless
                                 : std::max(cells_[j].longest, j > 0 ? longest_[j - 1] : 0));
    areas_.push_back(lagrangian_.steps().area(cells_[j].low));
    if (double* step = table_.at(j, last)) {
      *step = 0;
    }
  }
  std::vector<Arrival> in;
  std::vector<Departure> out;
  BestSteps steps;
  for (std::size_t j = last; j-- > 0;) {
    list_arrivals(j, false, in);
    list_departures(j, out);
    steps.reset(in.size());
    std::size_t level = 0;
    std::size_t rising = 0;
    std::size_t end = 0;
    for (std::size_t i = 0; i < in.size(); ++i) {
      const Arrival& arrival = in[i];
      advance(level, out, [&](const Departure& next) { return next.length < arrival.shortest; });
      advance(rising, out, [&](const Departure& next) { return next.length < arrival.length; });
      advance(end, out, [&](const Departure& next) { return next.need <= arrival.length; });
      steps.rising(i) = {rising, end, dead_end};
      steps.level(i) = {level, std::min(rising, end), dead_end};
    }
    steps.solve(
        out.size(), [&](std::size_t k) { return out[k].worth; },
        [&](std::size_t i, std::size_t k) {
          return lagrangian_.gain(out[k].low, out[k].area, out[k].length - in[i].length);
        });
    for (std::size_t i = 0; i < in.size(); ++i) {
      *in[i].worth = rounded_up(steps.best(i));
    }
    for (const Departure& next : out) {
      // Of equally good paths, the one that begins last is the simplest.
      const double worth = rounded_up(opening(j, next) + next.worth);
      first_step_ = worth > worth_ + 64 * slack_ ? std::pair(j, next.cell) : first_step_;
      worth_ = std::max(worth_, worth);
    }
  }
}

inline double LagrangianPaths::length(std::size_t from, std::size_t to) const {
  return std::min(outward::difference_up(cells_[to].high, table_.low(from)), longest_[to]);
}

inline double LagrangianPaths::rounded_up(double worth) const {
  return std::min(worth + slack_, most_worth);
}

/// In order of length.
void LagrangianPaths::list_arrivals(std::size_t cell, bool solved,
                                    std::vector<Arrival>& arrivals) const {
  arrivals.clear();
  const auto [first, end] = table_.column(cell);
  for (std::size_t i = end; i-- > first;) {
    if (double* worth = table_.at(i, cell); worth != nullptr && (!solved || *worth != dead_end)) {
      arrivals.push_back(
          {length(i, cell), outward::difference_down(cells_[cell].low, cells_[i].high), worth});
    }
  }
}

void LagrangianPaths::list_departures(std::size_t cell, std::vector<Departure>& departures) const {
  departures.clear();
  const double* worth = table_.row(cell);
  for (std::size_t k = cells_[cell].next; k < cells_[cell].next_end; ++k, ++worth) {
    if (*worth != dead_end) {
      departures.push_back({k, length(cell, k), cells_[k].need, cells_[k].low, areas_[k], *worth});
    }
  }
}

/// What the first two contracts of a path gain. The first is no longer than the second.
inline double LagrangianPaths::opening(std::size_t cell, const Departure& next) const {
  const double low = cells_[cell].low;
  const double first = std::min(longest_[cell], next.length);
  return (low < unmoved_ ? first : lagrangian_.gain(low, areas_[cell], first)) +
         lagrangian_.gain(next.low, next.area, next.length - first);
}

std::vector<LagrangianPaths::Contract> LagrangianPaths::best_path() const {
  auto [before, cell] = first_step_;
  double shorter = std::min(longest_[before], length(before, cell));
  std::vector<Contract> path{{cells_[before].low, cells_[before].high, shorter}};
  std::vector<Departure> out;
  while (cell + 1 < cells_.size()) {
    const double own = length(before, cell);
    const double shortest = outward::difference_down(cells_[cell].low, cells_[before].high);
    path.push_back({cells_[cell].low, cells_[cell].high, std::max(own - shorter, 0.0)});
    list_departures(cell, out);
    std::pair best(dead_end, cells_.size());
    for (const Departure& next : out) {
      if (next.need <= own && next.length >= shortest) {
        const double gain = lagrangian_.gain(next.low, next.area, std::max(next.length - own, 0.0));
        best = std::max(best, {next.worth + gain, next.cell});
      }
    }
    shorter = own;
    before = std::exchange(cell, best.second);
  }
  return path;
}

// The same from the other end: each step trades its entry for the most that the contracts up to
// the one that it ends can gain.
void LagrangianPaths::prune(double worth) {
  std::vector<Arrival> in;
  std::vector<Departure> out;
  BestSteps steps;
  for (std::size_t j = 0; j + 1 < cells_.size(); ++j) {
    list_arrivals(j, true, in);
    list_departures(j, out);
    steps.reset(out.size());
    std::size_t first = 0;
    std::size_t level = 0;
    std::size_t end = 0;
    for (std::size_t k = 0; k < out.size(); ++k) {
      const Departure& next = out[k];
      advance(first, in, [&](const Arrival& arrival) { return arrival.length < next.need; });
      advance(level, in, [&](const Arrival& arrival) { return arrival.length <= next.length; });
      advance(end, in, [&](const Arrival& arrival) { return arrival.shortest <= next.length; });
      steps.rising(k) = {first, level, opening(j, next)};
      steps.level(k) = {std::max(first, level), end, dead_end};
    }
    steps.solve(
        in.size(), [&](std::size_t i) { return *in[i].worth; },
        [&](std::size_t k, std::size_t i) {
          return lagrangian_.gain(out[k].low, out[k].area, out[k].length - in[i].length);
        });
    std::size_t first_kept = 0;
    std::size_t kept_end = 0;
    for (std::size_t k = out.size(); k-- > 0;) {
      const double past = rounded_up(steps.best(k));
      const bool kept = past + out[k].worth >= worth;
      *table_.at(j, out[k].cell) = kept ? past : dead_end;
      first_kept = kept ? out[k].cell : first_kept;
      kept_end = std::max(kept_end, kept ? out[k].cell + 1 : 0);
    }
    graph_->narrow(j, first_kept, kept_end);
  }
  table_ = {};
  graph_->drop_dead_ends();
}

}  // namespace consched
