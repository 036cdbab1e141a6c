#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "consched/number/outward.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// Lower bounds on the lengths and finishes of every schedule with a ratio of at most c at all
/// advised times, counted back from the last contract that finishes by the latest one.
///
/// A contract must be as long as the next finish over r, and as any time before that finish over c.
/// Both needs rise with the lengths, so to meet them over and over climbs towards the least such
/// schedule. If it climbs past the latest time, there is none. Every step rounds down.
class LeastSchedule {
 public:
  LeastSchedule(const Tails& tails, const Fastest& fastest, long unit)
      : tails_(&tails),
        fastest_(&fastest),
        unit_(unit),
        earliest_(outward::up(ldexp(tails.advice().earliest(), -unit))) {
    const Rational latest = ldexp(tails.advice().discrete()->latest(), -unit);
    latest_ = outward::up(latest);
    contracts_.push_back({.serves = outward::down(latest)});
  }

  /// Whether the ratio is shown to be out of reach. If not, the bounds hold for smaller ones too.
  bool refutes(double ratio) {
    constexpr std::size_t most_steps = 4'000'000;
    bool rose = true;
    for (std::size_t steps = 0; rose && steps < most_steps; steps += contracts_.size()) {
      rose = lengthen(ratio);
      rose = add_up() || rose;
      if (contracts_.front().finish > latest_) {
        return true;
      }
    }
    return false;
  }

  Assignment assignment() const {
    Assignment result{fastest_->index_for(contracts_.back().length)};
    const Rational& latest = tails_->advice().discrete()->latest();
    for (std::size_t j = contracts_.size(); j-- > 0;) {
      const Rational finish = outward::exact(contracts_[j].finish, unit_);
      const Rational deadline =
          tails_->first_after(tails_->last_before(finish).value_or(0)).value_or(latest);
      if (!result.contracts.empty()) {
        result.contracts.back().latest = tails_->last_before(deadline).value_or(0);
      }
      result.contracts.push_back({finish / 8, std::min(deadline, 2 * finish), 0, latest});
    }
    return result;
  }

 private:
  struct Bounds {
    double length = 0;
    double finish = 0;
    /// An advised time before the next finish, and the advised time after that one.
    double serves = 0;
    double spared = 0;
  };

  bool lengthen(double ratio) {
    bool rose = false;
    for (std::size_t j = 0; j < contracts_.size(); ++j) {
      Bounds& contract = contracts_[j];
      double need = 0;
      if (j > 0) {
        const double next = contracts_[j - 1].finish;
        if (next > contract.spared) {
          const Rational time = tails_->last_before(outward::exact(next, unit_)).value_or(0);
          contract.serves = outward::down(ldexp(time, -unit_));
          contract.spared = outward::down(ldexp(tails_->first_after(time).value_or(time), -unit_));
        }
        need = next / fastest_->robustness();
      } else if (contracts_.size() > 1) {
        need = outward::down(fastest_->growth() - 1) * contracts_[1].finish;
      }
      need = outward::down(std::max(need, contract.serves / ratio));
      rose = rose || need > contract.length;
      contract.length = std::max(contract.length, need);
    }
    return rose;
  }

  /// Whether one more contract is needed: the first must finish by the earliest time.
  bool add_up() {
    Bounds& first = contracts_.back();
    first.finish = outward::down(first.length * fastest_->ratio(fastest_->index_for(first.length)));
    const bool late = first.finish > earliest_;
    for (std::size_t j = contracts_.size() - 1; j-- > 0;) {
      contracts_[j].finish = std::max(
          contracts_[j].finish, outward::down(contracts_[j + 1].finish + contracts_[j].length));
    }
    if (late) {
      contracts_.emplace_back();
    }
    return late;
  }

  const Tails* tails_;
  const Fastest* fastest_;
  long unit_;
  double earliest_;
  double latest_ = 0;
  std::vector<Bounds> contracts_;
};

}  // namespace

FirstResult least_worst_ratio(const Tails& tails, const FirstClass& among, const Rational& gap,
                              const Progress& progress) {
  constexpr long most_octaves = 700;
  const Points& points = *tails.advice().discrete();
  const long unit = octave(points.latest());
  if (unit - octave(points.earliest()) > most_octaves) {
    throw InputError(fmt::format(
        "with a first contract, the objective worst needs times within a factor of 2^{}",
        most_octaves));
  }
  const Fastest fastest(among, unit, 2);
  // Doubling from a short first contract stays below 4 at all times.
  LeastSchedule least(tails, fastest, unit);
  double refuted = 1;
  double open = 4;
  const auto steps = static_cast<std::size_t>(std::clamp(4 - octave(gap), 34L, 50L));
  for (std::size_t step = 1; step <= steps; ++step) {
    const double ratio = (refuted + open) / 2;
    if (LeastSchedule trial = least; trial.refutes(ratio)) {
      refuted = ratio;
    } else {
      open = ratio;
      least = std::move(trial);
    }
    if (progress) {
      progress(step, steps);
    }
  }
  least.refutes(open);
  return {realise(least.assignment(), fastest).completed(fastest), outward::exact(refuted)};
}

}  // namespace consched
