#include "consched/plan/parallel/deadlines.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <queue>

#include "consched/number/outward.hpp"
#include "consched/number/print.hpp"
#include "consched/support/parallel.hpp"

namespace consched::annealing {
namespace {

/// Positive doubles are ordered as their bits are.
std::uint64_t bits_of(double time) { return std::bit_cast<std::uint64_t>(time); }

/// Chooses the deadlines, by splitting again and again the stretch that has most at stake.
class Bisection {
 public:
  struct Node {
    Deadline row;
    /// P(z > time).
    double outliving = 0;
  };
  using Nodes = std::map<Rational, Node>;

  Bisection(const Tails& tails, long unit, RoughWorth worth, bool every_time)
      : tails_(&tails), unit_(unit), worth_(std::move(worth)), every_time_(every_time) {
    const auto [start, end] = range();
    add(start);
    add(end);
    for (const auto& [weight, family] : tails.advice().components()) {
      for (const Rational& corner :
           {family->about().earliest, family->about().latest.value_or(0)}) {
        add(std::clamp(corner, start, end));
      }
    }
    for (auto node = nodes_.begin(); std::next(node) != nodes_.end(); ++node) {
      weigh(node);
    }
    const std::size_t most = tails.advice().discrete() != nullptr ? 4096 : 2048;
    while (nodes_.size() < most && !stretches_.empty()) {
      check_cancelled();
      const auto low = nodes_.find(stretches_.top().second);
      stretches_.pop();
      if (const auto time = between(low->first, std::next(low)->first)) {
        weigh(add(*time));
        weigh(low);
      }
    }
  }

  const Nodes& nodes() const { return nodes_; }

 private:
  double rough(const Rational& time) const { return outward::down(ldexp(time, -unit_)); }
  double value(double length) const { return worth_ ? worth_(length) : length; }

  /// Outside it little can be earned. Past a heavy tail's end, the rule's base decides.
  std::pair<Rational, Rational> range() const {
    constexpr double negligible = 1e-9;
    constexpr long most_octaves = 40;
    const Advice& advice = tails_->advice();
    Rational start = ldexp(1, unit_);
    Rational end = start;
    const auto before = [&] {
      return value(rough(start)) * (1 - tails_->survival_after(start, 40).approximate());
    };
    const auto beyond = [&] { return ldexp(tails_->beyond(end, 64).moment, -unit_).approximate(); };
    const long spread = every_time_ ? 400 : most_octaves;
    for (long i = 0; i < 400 && start > advice.earliest() && (every_time_ || before() > negligible);
         ++i) {
      start /= 2;
    }
    for (long i = 0; i < spread && (every_time_ || beyond() > negligible); ++i) {
      end *= 2;
    }
    end = std::min(end, advice.latest().value_or(end));
    return {std::min(std::max(start, advice.earliest()), end), end};
  }

  Nodes::iterator add(const Rational& time) {
    const Tail<Interval> tail = tails_->beyond(time, 64);
    const double survival = tail.survival.approximate();
    const double excess = ldexp(tail.moment - tail.survival * time, -unit_).approximate();
    const Deadline row{rough(time), survival, std::max(excess, 0.0),
                       rough(tails_->last_before(time).value_or(0))};
    const bool is_smooth = tails_->advice().points() == nullptr;
    return nodes_
        .try_emplace(time, row,
                     is_smooth ? survival : tails_->survival_after(time, 40).approximate())
        .first;
  }

  void weigh(Nodes::iterator low) {
    const Deadline& high = std::next(low)->second.row;
    const double stake = every_time_ ? high.time / low->second.row.time - 1
                                     : (low->second.outliving - high.survival) * value(high.time);
    if (stake > 0) {
      stretches_.emplace(stake, low->first);
    }
  }

  /// Near the geometric mean: an advised time if there is one, or else a short decimal.
  std::optional<Rational> between(const Rational& low, const Rational& high) const {
    const Rational middle = outward::exact(std::sqrt(rough(low)) * std::sqrt(rough(high)), unit_);
    for (const auto& time : {tails_->first_after(middle), tails_->last_before(high)}) {
      if (time && low < *time && *time < high) {
        return time;
      }
    }
    for (int digits = 1; digits <= 12 && tails_->advice().discrete() == nullptr; ++digits) {
      Rational time = rounded_up(middle, digits);
      if (low < time && 4 * (time - middle) < high - middle) {
        return time;
      }
    }
    return std::nullopt;
  }

  const Tails* tails_;
  long unit_;
  RoughWorth worth_;
  bool every_time_;
  Nodes nodes_;
  /// Each by its stake and its start.
  std::priority_queue<std::pair<double, Rational>> stretches_;
};

}  // namespace

long Deadlines::unit_of(const Advice& advice) { return octave(advice.mean().tighten(16).upper()); }

Deadlines::Deadlines(const Tails& tails, const RoughWorth& worth, bool every_time)
    : unit_(unit_of(tails.advice())) {
  const Bisection chosen(tails, unit_, worth, every_time);
  for (const auto& [time, node] : chosen.nodes()) {
    exact_times_.push_back(time);
    rows_.push_back(node.row);
  }
  constexpr std::uint64_t most_buckets = 8192;
  origin_ = bits_of(rows_.front().time);
  const std::uint64_t span = bits_of(horizon()) - origin_;
  shift_ = static_cast<unsigned>(std::bit_width(span / most_buckets));
  starts_.resize((span >> shift_) + 2);
  for (const Deadline& row : rows_) {
    ++starts_[((bits_of(row.time) - origin_) >> shift_) + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

std::size_t Deadlines::index(double time) const {
  if (time <= rows_.front().time || time > horizon()) {
    return time > horizon() ? rows_.size() : 0;
  }
  const std::size_t bucket = (bits_of(time) - origin_) >> shift_;
  const auto found =
      std::ranges::lower_bound(rows_.begin() + starts_[bucket], rows_.begin() + starts_[bucket + 1],
                               time, {}, &Deadline::time);
  return static_cast<std::size_t>(found - rows_.begin());
}

double Deadlines::excess(double time) const {
  const Deadline& next = rows_[std::min(index(time), rows_.size() - 1)];
  return next.excess + next.survival * std::max(next.time - time, 0.0);
}

}  // namespace consched::annealing
