// Each draw is a statement of its own, as the order of a call's arguments is not fixed.

#include "consched/study/precision/trial_inputs.hpp"

#include <algorithm>
#include <utility>

#include "consched/plan/bounds.hpp"

namespace consched {
namespace {

/// Uniform, with more random bits than any of the types holds.
Rational drawn_between(Random& random, const Rational& low, const Rational& high) {
  const Rational coarse(random.next());
  return low + (high - low) * ldexp(coarse + ldexp(Rational(random.next()), -64), -64);
}

Rational drawn_time(Random& random, const Arithmetic& type) {
  return type.nearest(drawn_between(random, 1, 1024));
}

Rational drawn_beside(Random& random, const Arithmetic& type, const Real& value) {
  return type.nearest(value.tighten(2 * type.bits).lower(), random.between(-2, 2));
}

/// Each octave from 2^low to 2^high is as likely as any other.
Rational drawn_size(Random& random, const Arithmetic& type, long low, long high) {
  const long exponent = random.between(low, high - 1);
  return type.nearest(ldexp(drawn_between(random, 1, 2), exponent));
}

/// The start of a problem for up to so many processors.
Problem on_up_to(long most, Random& random) {
  return {.processors = most > 1 ? std::optional(random.between(2, most)) : std::nullopt};
}

}  // namespace

Growth growth_in(const Problem& problem) {
  return Growth(Platform{problem.processors.value_or(1), 1});
}

Geometric member_in(const Problem& problem) {
  return Geometric::portfolio_member(problem.index.value_or(0), problem.size.value_or(1),
                                     growth_in(problem));
}

template <long Processors>
Problem member_and_time(Random& random, const Arithmetic& type, bool adversarial) {
  Problem problem = on_up_to(Processors, random);
  problem.size = random.between(1, 16);
  problem.index = random.between(0, problem.size.value_or(1) - 1);
  const Radical finish = member_in(problem).finish(random.between(1, 9));
  problem.times = {adversarial ? drawn_beside(random, type, finish) : drawn_time(random, type)};
  return problem;
}

Problem member_and_scale(Random& random, const Arithmetic& type, bool adversarial) {
  Problem problem = member_and_time(random, type, adversarial);
  problem.parameter = std::exchange(problem.times, {}).front();
  return problem;
}

template <long Processors>
Problem weighted_times(Random& random, const Arithmetic& type, bool adversarial) {
  Problem problem = on_up_to(Processors, random);
  const long count = random.between(2, 6);
  for (long j = 0; j < count; ++j) {
    const Radical even = pow(growth_in(problem).base(), fraction(j, count) + random.between(1, 9));
    problem.times.push_back(adversarial ? drawn_beside(random, type, even)
                                        : drawn_time(random, type));
    problem.weights.push_back(
        type.nearest(adversarial ? 1 / problem.times.back() : drawn_between(random, 1, 10)));
  }
  return problem;
}

template <long Processors>
Problem times_and_size(Random& random, const Arithmetic& type, bool adversarial) {
  Problem problem = weighted_times<Processors>(random, type, adversarial);
  problem.size = adversarial ? std::ssize(problem.times) : random.between(2, 16);
  return problem;
}

Problem evenly_spaced_set(Random& random, const Arithmetic& type, bool adversarial) {
  return {.times = weighted_times(random, type, adversarial).times};
}

/// The time with the least phase comes first: the claim multi-gap speaks of its gap.
Problem set_with_doubles(Random& random, const Arithmetic& type, bool adversarial) {
  Problem problem = evenly_spaced_set(random, type, false);
  for (std::size_t i = 1; adversarial && i < problem.times.size(); i += 2) {
    const Rational doubled = ldexp(problem.times[i - 1], random.between(1, 3));
    problem.times[i] = drawn_beside(random, type, doubled);
  }
  std::ranges::sort(problem.times, {}, [](const Rational& t) { return std::pair(phase_of(t), t); });
  return problem;
}

Problem normal_problem(Random& random, const Arithmetic& type, bool adversarial) {
  Problem problem{.size = 4, .times = {drawn_time(random, type)}};
  Rational share = drawn_between(random, fraction(1, 100), fraction(1, 5));
  if (adversarial) {
    const Radical finish(1, fraction(random.between(4, 39), 4));
    problem.times = {drawn_beside(random, type, finish)};
    share = drawn_size(random, type, -type.bits, -type.bits / 2);
  }
  problem.parameter = type.nearest(problem.times.front() * share);
  return problem;
}

Problem size_problem(Random& random, const Arithmetic& type, bool adversarial) {
  return {adversarial ? floor(drawn_size(random, type, 10, 60)).to_long() : random.between(1, 100)};
}

Problem epsilon_problem(Random& random, const Arithmetic& type, bool adversarial) {
  const Real threshold = portfolio_bound(random.between(2, 1000)) - four_ln2();
  return {.parameter = adversarial ? drawn_beside(random, type, threshold)
                                   : drawn_size(random, type, -10, 0)};
}

Problem collection_problem(Random& random, const Arithmetic& type, bool adversarial) {
  Problem problem;
  const long count = random.between(2, 6);
  for (long j = 0; j < count; ++j) {
    // One phase in each of `count` arcs, and clear of the next by more than any epsilon.
    const Rational offset = adversarial ? Rational() : random.unit(100) * fraction(3, 4);
    problem.times.push_back(type.nearest(Radical(1, (j + offset) / count).enclose(256).lower()));
  }
  problem.parameter = adversarial ? drawn_size(random, type, -type.bits - 2, -type.bits + 4)
                                  : drawn_size(random, type, -12, -6);
  return problem;
}

Problem early_problem(Random& random, const Arithmetic& type, bool adversarial) {
  const Rational time = drawn_time(random, type);
  return {.times = {time, adversarial ? type.nearest(time, -random.between(1, 4))
                                      : type.nearest(time * random.unit())}};
}

Problem reach_problem(Random& random, const Arithmetic& type, bool adversarial) {
  return {.parameter = adversarial ? drawn_size(random, type, -type.bits, -10)
                                   : drawn_size(random, type, -10, -5)};
}

/// A last length and its finish.
Problem list_end_problem(Random& random, const Arithmetic& type, bool adversarial) {
  const Rational limit = type.nearest(drawn_between(random, 4, 8));
  const Rational length = drawn_time(random, type);
  const Real edge = length * (limit + sqrt(Real(limit * limit - 4 * limit))) / 2;
  return {.times = {length, adversarial ? drawn_beside(random, type, edge)
                                        : type.nearest(length * drawn_between(random, 1, limit))},
          .parameter = limit};
}

Problem one_time_problem(Random& random, const Arithmetic& type, bool adversarial) {
  return {.times = {adversarial ? drawn_size(random, type, 20, 60) : drawn_time(random, type)},
          .parameter = type.nearest(drawn_between(random, 4, 8))};
}

Problem base_problem(Random& random, const Arithmetic& type, bool adversarial) {
  return {.parameter = adversarial ? type.nearest(2, random.between(1, 4))
                                   : type.nearest(drawn_between(random, fraction(21, 10), 6))};
}

template Problem member_and_time<1>(Random&, const Arithmetic&, bool);
template Problem member_and_time<8>(Random&, const Arithmetic&, bool);
template Problem weighted_times<1>(Random&, const Arithmetic&, bool);
template Problem weighted_times<8>(Random&, const Arithmetic&, bool);
template Problem times_and_size<1>(Random&, const Arithmetic&, bool);
template Problem times_and_size<8>(Random&, const Arithmetic&, bool);

}  // namespace consched
