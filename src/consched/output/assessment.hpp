#pragma once

#include <optional>
#include <string>
#include <vector>

#include "consched/output/advice_summary.hpp"
#include "consched/plan/discrete/discrete_optimum.hpp"
#include "consched/plan/held_out.hpp"
#include "consched/schedule/finite_schedule.hpp"

namespace consched {

/// What `plan` and `evaluate` say about one schedule. Parts that do not apply are empty.
struct Assessment {
  struct Contract {
    Real length;
    Real finish;
  };
  struct Member {
    long portfolio;
    long index;
  };
  struct Tolerance {
    Real radius;
    /// Nothing where it is unbounded.
    std::optional<WorstCase> worst;
  };
  /// What only a plan with a first contract has.
  struct WithFirst {
    FirstClass among;
    /// The chance of an interruption before the first finish, which the robustness does not cover.
    Real uncovered;
    Plan best_doubling;
  };
  /// What only a planned schedule has.
  struct Planned {
    std::optional<Guarantee> guarantee;
    Rational gap;
    std::optional<Member> member;
    Real doubling;
    /// Nothing where it is unbounded.
    std::optional<Real> if_early;
    /// Early interruptions cost much, and a larger tolerance would help.
    bool brittle = false;
    std::optional<WithFirst> with_first;
  };
  struct Limit {
    std::string quantity;
    Rational most;
    Truth met;
  };

  Objective objective = Objective::expected;
  AdviceSummary advice;
  /// Nothing for a schedule with a first contract, which `contracts` then lists from the start.
  std::optional<Schedule> schedule;
  std::vector<Contract> contracts;
  /// Nothing where it is unbounded.
  std::optional<Real> consistency;
  Rational robustness;
  /// For a finite schedule: where its robustness arises, and the advised time that it serves worst.
  std::optional<WorstInterruption> worst_interruption;
  std::optional<Rational> worst_advised_time;
  std::optional<Tolerance> tolerance;
  std::optional<Planned> planned;
  std::optional<HeldOut> held_out;
  /// The plan was fitted to a log so small that its consistency flatters it.
  bool hopeful = false;
  std::vector<FrontPoint> front;
  std::vector<Limit> limits;
};

/// Fills in the doubling schedule, its robustness, and its contracts around the advice.
void describe(const Schedule& schedule, const Advice& advice, Assessment& assessment);
/// Fills in all that is said of a plan, with what it is compared to.
void describe(const Plan& plan, const PlanRequest& request, const Advice& advice,
              Assessment& assessment);

/// `detail` is the number of digits for everything but the results that were asked for.
std::string assessment_text(const Assessment& assessment, int digits, int detail);
std::string assessment_json(const Assessment& assessment, int digits);

}  // namespace consched
