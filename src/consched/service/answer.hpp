#pragma once

#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/plan/held_out.hpp"
#include "consched/service/profile.hpp"
#include "consched/service/quality.hpp"
#include "consched/service/request.hpp"

namespace consched {

/// Every figure that a request asks for. Parts that do not apply are empty, and so is a ratio that
/// is unbounded.
struct Answer {
  /// What a plan is shown beside.
  struct Comparison {
    std::optional<Real> doubling;
    std::optional<Real> if_early;
    /// Early interruptions cost much, and the plan does not allow for them.
    bool brittle = false;
    /// For a plan with a first contract.
    std::optional<Plan> best_doubling;
    /// Its consistency with the overhead, which it was not planned for.
    std::optional<Real> best_doubling_consistency;
  };
  struct Limit {
    std::string quantity;
    Radical most;
    Truth met;
  };

  /// As it was checked, with the tolerance that was chosen.
  Request request;
  /// As it was used: times count from now.
  std::vector<LoadedAdvice> advice;
  std::optional<Real> distance;

  Schedule schedule;
  /// All that are listed, or those around the advice.
  std::vector<Contract> contracts;
  std::optional<Real> consistency;
  Radical robustness;
  /// The chance of an interruption that gets no result.
  Real before_first_finish;
  /// For a schedule that ends: where its robustness arises, and the advised time that it serves
  /// worst.
  std::optional<WorstInterruption> worst_interruption;
  std::optional<Rational> worst_advised_time;
  std::optional<Real> tolerance;
  std::optional<WorstCase> worst_case;
  std::optional<QualityAnswer> quality;
  std::vector<Limit> limits;

  std::optional<Plan> plan;
  std::optional<Comparison> comparison;
  std::optional<HeldOut> held_out;
  /// The plan was fitted to a log so small that its consistency flatters it.
  bool overfitted = false;
  std::vector<FrontPoint> front;
  std::optional<PlanProfile> profile;
  std::string certificate;

  /// Whether every limit is met and the search reached its gap, and a line for each that was not.
  Truth holds = Truth::yes;
  std::vector<std::string> shortfalls;
};

/// What a front is told while the work goes on.
struct Observer {
  /// Called as a stage such as "reading" or "planning" begins.
  std::function<Progress(const std::string& stage)> progress = [](const auto&) {
    return Progress();
  };
  std::function<void(const std::string& warning)> warn = [](const auto&) {};
};

/// The one function behind every front. It writes no file. Throws InputError and UndecidedError.
Answer answer_to(const Request& request, const Observer& observer = {});

}  // namespace consched
