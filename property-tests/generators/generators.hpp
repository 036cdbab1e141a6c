#pragma once

// Values that are valid by construction and favour what breaks things. Call these inside a
// property. Each shrinks towards small whole numbers.

#include <vector>

#include "consched/claims/claim.hpp"
#include "consched/evaluate/objective.hpp"
#include "consched/schedule/geometric.hpp"
#include "consched/schedule/schedule.hpp"
#include "property-tests/generators/choice.hpp"

namespace consched::gen {

/// Positive: small, decimal, at the wrap of phases from 2 to 1, or up to 10^±300.
Rational any_time();
/// Any sign, or 0.
Rational any_rational();
/// Strictly between 0 and 1, and down to 2^-200 from either.
Rational any_share();
/// A finish time of the schedule, or a time 2^-200 to either side of one.
Rational time_near(const Geometric& schedule);

Objective any_objective();

/// With a rational phase.
Geometric rational_schedule();
/// That, a member of some S_n, or a rational multiple of one.
Geometric any_schedule();
/// Finish times of up to 12 schedules: unrelated, repeated, 2^-200 apart, or evenly spaced.
std::vector<Radical> any_collection();
/// 4, just above it, or up to 10.
Rational any_robustness();
/// Lengths that grow, repeat or fall.
Schedule any_finite_schedule();

/// Up to 12 weighted times, with repeats and in no order, drawn to the schedule's finish times.
std::vector<Atom> few_atoms(const Geometric& near = {});
/// Decimal times in the compact form that files are read into.
Points sampled_points(long count);
/// Either, or evenly spaced phases, or weights under which schedules tie exactly.
Points few_points(const Geometric& near = {});
/// The same, and now and then thousands.
Points any_points(const Geometric& near = {});

/// Advice with all its times multiplied by a factor.
using ScalableAdvice = std::function<Advice(const Rational& factor)>;
/// A family from very narrow to very wide; any but the lognormal, which has no exact multiples. A
/// third are capped, shifted or conditioned, often at a finish time.
ScalableAdvice scalable_family(const Geometric& near = {});
/// That, or the lognormal.
Advice any_family(const Geometric& near = {});
/// A family, or a mixture of families and points.
Advice any_continuous(const Geometric& near = {});
/// That, or a lognormal so wide that all schedules tie to 70 digits and more.
Advice any_continuous_or_flat(const Geometric& near = {});
/// Mostly points, which are cheaper.
Advice any_advice(const Geometric& near = {});

/// Slices of μ_D sent across finish times, a little way or very far; or the early adversary's.
std::vector<SliceMove> any_moves(const Rational& scale, const Geometric& near);

/// Up to six processors and six problems.
Platform any_platform();
/// A pattern that repeats, with any assignment and idle time; half are round robin, a little
/// disturbed.
Instance any_periodic();
/// An r-robust one: teams with any phases, which start on any of their processors and problems.
Instance any_teams();
/// For processors-portfolio and processors-multi: times on and beside the finishes of a portfolio.
Instance any_points_on_platform(long size);

/// An instance that meets the claim's hypotheses.
Instance any_instance(const Claim& claim);

}  // namespace consched::gen
