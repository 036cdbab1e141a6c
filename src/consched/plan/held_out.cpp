#include "consched/plan/held_out.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <utility>

#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/served.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/number/random.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// FNV-1a of sums over the rows. One fixed shuffle would put the same ranks together in every log,
/// and that biases the score.
std::uint64_t seed_of(const Points& points) {
  const SortedRows& rows = points.rows();
  std::uint64_t hash = 0xCBF29CE484222325U;
  for (const Rational& figure :
       {rows.sum(Quantity::moment, 0, rows.size()), rows.sum(Quantity::weight, 0, rows.size()),
        rows.time(0), rows.time(rows.size() / 2), points.total_weight()}) {
    for (const char c : figure.str() + " ") {
      hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3U;
    }
  }
  return hash;
}

/// Each row's fold. Rows are numbered in order of time, so their order in a file does not matter.
std::vector<std::uint32_t> dealt_folds(const Points& points, std::size_t folds) {
  const std::size_t rows = points.log_size();
  std::vector<std::uint32_t> dealt(rows);
  const auto partner = [](Random& random, std::size_t row) {
    return static_cast<std::size_t>(Wide{random.next()} * (row + 1) >> 64U);
  };
  // A second copy of the draws runs ahead, since nearly every partner misses the cache.
  constexpr std::size_t lead = 32;
  Random random(seed_of(points));
  Random ahead = random;
  for (std::size_t row = 0; row < lead; ++row) {
    ahead.next();
  }
  for (std::size_t row = 0, fold = 0; row < rows; ++row, fold = fold + 1 < folds ? fold + 1 : 0) {
    __builtin_prefetch(&dealt[partner(ahead, std::min(row + lead, rows - 1))], 1);
    const std::size_t other = partner(random, row);
    dealt[row] = dealt[other];
    dealt[other] = static_cast<std::uint32_t>(fold);
  }
  points.settle_ties(dealt);
  return dealt;
}

/// What one fold adds to the expected profit, or to one of the other objectives.
std::optional<Real> fold_score(const Schedule& schedule, const Points& unseen,
                               const PlanProblem& problem) {
  const Objective objective = problem.objective;
  const std::vector<Served> served = served_by(schedule, unseen, problem.budget());
  return objective == Objective::expected ? mean_profit(served, unseen)
                                          : ratio_of(served, unseen, objective);
}

std::optional<Real> whole_score(const std::vector<std::optional<Real>>& folds, const Advice& advice,
                                Objective objective) {
  std::vector<Real> scores;
  for (const std::optional<Real>& score : folds) {
    if (!score) {
      return std::nullopt;
    }
    scores.push_back(*score);
  }
  if (objective == Objective::worst) {
    return *std::ranges::max_element(scores, is_below);
  }
  Real total = sum(scores);
  if (objective == Objective::average) {
    return total;
  }
  return total.rational() == 0 ? std::nullopt : std::optional(advice.mean() / total);
}

/// A long log's fold is not kept for a later enclosure, which would hold a copy of the log.
Real settled(const Real& score, const Points& unseen) {
  if (unseen.is_exact() || score.radical()) {
    return score;
  }
  return Real::from_recipe([known = score.enclose(160)](Bits) { return known; });
}

HeldOut scored(const Advice& advice, const PlanProblem& problem, std::size_t folds,
               const std::vector<std::optional<Radius>>& tolerances, const Progress& progress) {
  const Points& points = *advice.discrete();
  const std::vector<std::uint32_t> dealt = dealt_folds(points, folds);
  std::vector scores(tolerances.size(), std::vector<std::optional<Real>>(folds, Real()));
  std::vector<Real> gains(folds);
  std::mutex lock;
  std::size_t done = 0;
  const auto score_fold = [&](std::size_t fold, std::size_t /*worker*/) {
    const auto label = static_cast<std::uint32_t>(fold);
    // A fold of censored rows alone has no weight of its own.
    if (const auto unseen = points.part({dealt, label})) {
      const Advice seen = points.refitted({dealt, label, true});
      PlanProblem trial = problem;
      for (std::size_t i = 0; i < tolerances.size(); ++i) {
        trial.tolerance = tolerances[i];
        const Schedule schedule = about_option(fmt::format("without the rows of fold {}", fold + 1),
                                               [&] { return choose_schedule(seen, trial); });
        if (problem.quality) {
          gains[fold] =
              settled(mean_profit(served_by(schedule, *unseen, problem.worth()), *unseen), *unseen);
        }
        const auto score = fold_score(schedule, *unseen, problem);
        scores[i][fold] = score ? std::optional(settled(*score, *unseen)) : std::nullopt;
      }
    }
    const std::scoped_lock guard(lock);
    if (progress) {
      progress(++done, folds);
    }
  };
  // A long log is planned on all threads anyway, and each fold at work holds a copy of it.
  if (points.log_size() < 100000) {
    parallel_for(folds, score_fold);
  } else {
    for (std::size_t fold = 0; fold < folds; ++fold) {
      score_fold(fold, 0);
    }
  }

  HeldOut result{folds};
  if (problem.quality) {
    result.quality = problem.quality->quality(sum(gains));
  }
  for (std::size_t i = 0; i < tolerances.size(); ++i) {
    const std::optional<Real> own = whole_score(scores[i], advice, problem.objective);
    result.trials.push_back({tolerances[i].value_or(Radius()).of(advice), own});
    const std::optional<Real>& best = result.trials[result.best].consistency;
    if (own && (!best || less(*own, *best, {128, 128}) == Truth::yes)) {
      result.best = i;
    }
  }
  return result;
}

std::size_t fold_count(const Advice& advice, std::optional<std::size_t> folds) {
  const std::size_t rows = require_discrete(advice, "holding out rows").log_size();
  if (rows < 2) {
    throw InputError("holding out rows needs at least 2 rows, but the advice has 1");
  }
  const std::size_t count = folds.value_or(std::min<std::size_t>(rows, 10));
  if (count < 2 || count > rows) {
    throw InputError(fmt::format(
        "the number of folds must be from 2 to the {} rows of the advice, but is {}", rows, count));
  }
  return count;
}

}  // namespace

HeldOut held_out(const Advice& advice, const PlanProblem& problem, std::optional<std::size_t> folds,
                 const Progress& progress) {
  return scored(advice, problem, fold_count(advice, folds), {problem.tolerance}, progress);
}

HeldOut choose_tolerance(const Advice& advice, PlanProblem& problem,
                         std::optional<std::size_t> folds, const Progress& progress) {
  const std::size_t count = fold_count(advice, folds);
  std::vector<std::optional<Radius>> tolerances;
  for (const long parts : {0, 3, 10, 30, 100, 300, 1000}) {
    tolerances.emplace_back(Radius{fraction(parts, 10000), true});
  }
  // The scores are estimates, and proving a small gap is most of the work of such a plan.
  PlanProblem trial = problem;
  if (trial.first_class() != nullptr && !trial.gap) {
    trial.gap = fraction(1, 100);
  }
  HeldOut compared = scored(advice, trial, count, tolerances, progress);
  problem.tolerance = tolerances[compared.best];
  return compared;
}

}  // namespace consched
