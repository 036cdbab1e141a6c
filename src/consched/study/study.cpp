#include "consched/study/study.hpp"

#include <algorithm>
#include <utility>

#include "consched/study/precision/precision_figures.hpp"
#include "consched/study/trade_figure.hpp"

namespace consched {

Study run_study(Effort effort, std::uint64_t seed, const StageListener& stage) {
  Study study;
  study.verification = verify({.effort = effort, .seed = seed}, stage("checking the claims"));
  study.ladders = run_ladders(effort, seed, stage("checking them at five precisions"));
  study.float_errors = run_float_trials(effort, seed, stage("measuring floating point"));
  study.precision_figures = {width_figure(study.ladders), cancellation_figure(), limit_figure()};
  Experiments experiments = run_experiments(effort, seed, stage("running the experiments"));
  study.findings = findings_of(experiments);
  study.experiment_figures = std::move(experiments.figures);
  std::ranges::sort(study.experiment_figures, {}, &Figure::in_paper);
  study.experiment_figures.push_back(fragility_figure(effort));
  study.experiment_figures.push_back(trade_figure(effort));
  return study;
}

}  // namespace consched
