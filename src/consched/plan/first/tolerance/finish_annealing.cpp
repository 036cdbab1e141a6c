#include "consched/plan/first/tolerance/finish_annealing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "consched/evaluate/worst_case/attack_program.hpp"
#include "consched/number/outward.hpp"
#include "consched/number/random.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/first/tolerance/survival_steps.hpp"

namespace consched {
namespace {

using FinishTimes = std::vector<double>;

/// The schedules that are searched. A scaled fastest schedule leads up to their first finish, which
/// is so early that the contracts before it hardly count.
class FinishSpace {
 public:
  FinishSpace(const Distribution& distribution, const FirstClass& among, double radius,
              double error)
      : unit_(distribution.unit),
        end_(distribution.end),
        radius_(radius),
        steps_(distribution, error),
        mean_(steps_.area(end_)),
        fastest_(among, unit_, end_),
        index_(fastest_.index_after(std::min(distribution.start, mean_ - radius) / 1024)),
        limit_(scaled(fastest_.schedule().finishes()[index_])) {}

  FinishTimes finishes_of(const Schedule& schedule) const {
    FinishTimes targets;
    for (std::size_t i = index_; i < schedule.finishes().size(); ++i) {
      targets.push_back(scaled(schedule.finishes()[i]));
    }
    return nearest(targets.empty() ? FinishTimes{limit_} : targets);
  }
  /// Its first finish is early enough for the worst case to be bounded.
  FinishTimes doubling() const { return nearest({std::min(limit_, (mean_ - radius_) / 16)}); }

  /// Each finish as near to its target as those before it allow, and then the rule of the class.
  FinishTimes nearest(const FinishTimes& targets) const {
    FinishTimes finishes{std::min(targets.front(), limit_)};
    double length = finishes.front() / fastest_.ratio(index_);
    for (std::size_t i = 1; finishes.back() <= end_; ++i) {
      const double last = finishes.back();
      const double target = i < targets.size() ? targets[i] : last + 2 * length;
      const double soonest = std::max(last + length, last * fastest_.growth());
      finishes.push_back(std::max(std::min(target, fastest_.robustness() * length), soonest));
      length = finishes.back() - last;
    }
    return finishes;
  }

  double worst_case(const FinishTimes& finishes) const {
    constexpr int more = 6;
    constexpr Bits accuracy = 22;
    const auto tail = [this](double time) {
      const double survival = steps_.survival(time);
      return Tail<double>{survival, time * survival + mean_ - steps_.area(time)};
    };
    if (mean_ - steps_.area(finishes.front()) <= radius_) {
      return std::numeric_limits<double>::max();
    }
    AttackProgram<double>::Problem problem{
        finishes, {0, finishes.front() / fastest_.ratio(index_)}, 0.25, true, false, radius_,
        radius_};
    for (std::size_t i = 1; i < finishes.size() + more; ++i) {
      if (const double last = problem.finishes.back(); i >= finishes.size()) {
        const double length = problem.profits.back();
        problem.finishes.push_back(std::min(last + 2 * length, fastest_.robustness() * length));
      }
      problem.profits.push_back(problem.finishes[i] - problem.finishes[i - 1]);
    }
    return AttackProgram<double>(std::move(problem), mean_, tail).solve(accuracy).lower;
  }

  /// With short decimals for its finishes, each within this share below.
  Schedule schedule_of(const FinishTimes& finishes, double share) const {
    std::vector<Rational> targets;
    for (const double finish : finishes) {
      targets.push_back(short_decimal(outward::exact(finish * (1 - share), unit_),
                                      outward::exact(finish * (1 + 1e-12), unit_)));
    }
    return follow(std::move(targets), fastest_, index_);
  }

 private:
  double scaled(const Rational& time) const { return ldexp(time, -unit_).approximate(); }

  long unit_;
  double end_;
  double radius_;
  SurvivalSteps steps_;
  double mean_;
  Fastest fastest_;
  std::size_t index_;
  double limit_;
};

double draw_share(Random& random) { return std::ldexp(static_cast<double>(random.next()), -64); }

/// Adds a finish, drops one, or stretches some of them by a factor of up to e^size.
FinishTimes shaken(FinishTimes finishes, const FinishSpace& space, double size, Random& random) {
  const long count = std::ssize(finishes);
  const auto at = finishes.begin() + random.between(0, count - 1);
  const double step = size * std::pow(1e-2, draw_share(random));
  const double factor = std::exp(step * (2 * draw_share(random) - 1));
  const auto stretch = [](auto first, auto end, double by) {
    std::for_each(first, end, [by](double& finish) { finish *= by; });
  };
  const long move = random.between(0, 9);
  if (move == 0) {
    finishes.insert(at, at == finishes.begin() ? *at / (2 + 2 * draw_share(random))
                                               : std::sqrt(*at * *(at - 1)));
  } else if (move == 1 && count > 1) {
    finishes.erase(at);
  } else if (move < 4) {
    stretch(finishes.begin(), at + 1, factor);
  } else if (move < 6) {
    stretch(at, finishes.end(), factor);
  } else if (move < 8) {
    stretch(at, at + 1, factor);
  } else {
    // Bends the growth of all the finishes before this one.
    for (auto earlier = finishes.begin(); earlier != at; ++earlier) {
      *earlier *= std::pow(factor, std::min<long>(at - earlier, 16));
    }
  }
  return space.nearest(finishes);
}

FinishTimes cooled(const FinishSpace& space, FinishTimes finishes, double heat, Random random) {
  // In finishes that are scored: about a tenth of a second.
  constexpr long work = 500'000;
  double ratio = space.worst_case(finishes);
  std::pair best(ratio, finishes);
  for (long done = 0; done < work; done += std::ssize(finishes) + 6) {
    const double cold = std::pow(1e-4, static_cast<double>(done) / work);
    FinishTimes next = shaken(finishes, space, std::sqrt(cold), random);
    if (const double own = space.worst_case(next);
        own / ratio - 1 < heat * cold * draw_share(random)) {
      ratio = own;
      finishes = std::move(next);
      best = ratio < best.first ? std::pair(ratio, finishes) : std::move(best);
    }
  }
  return best.second;
}

}  // namespace

std::vector<Schedule> annealed_within(const Distribution& distribution, const FirstClass& among,
                                      const Rational& radius, double error, const Schedule& start) {
  const FinishSpace space(distribution, among, ldexp(radius, -distribution.unit).approximate(),
                          error);
  const std::array heats{1e-3, 3e-3, 1e-2, 3e-2, 3e-2, 1e-1};
  std::vector<FinishTimes> found(heats.size());
  parallel_for(found.size(), [&](std::size_t i, std::size_t /*worker*/) {
    found[i] = cooled(space, i % 2 == 0 ? space.finishes_of(start) : space.doubling(), heats.at(i),
                      Random(i + 1));
  });
  const FinishTimes& best = *std::ranges::min_element(
      found, {}, [&](const FinishTimes& finishes) { return space.worst_case(finishes); });
  return {space.schedule_of(best, 1e-3), space.schedule_of(best, 1e-5),
          space.schedule_of(best, 1e-8)};
}

}  // namespace consched
