#include "consched/certificate/schedule_lines.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "consched/support/error.hpp"

namespace consched {
namespace {

/// radix^exponent.
struct RationalPower {
  Rational radix;
  Rational exponent;
};

/// The base as a power of a number that is no perfect power, so that the checker sees every tie.
RationalPower base_as_power(const Growth& growth) {
  const long turn = growth.platform().team().processors;
  RationalPower base{1 / (1 - growth.length_share()), fraction(1, turn)};
  const auto is_power = [&] { return mpz_perfect_power_p(mpq_numref(base.radix.raw())) != 0; };
  for (long degree = 2; is_power() && degree <= octave(base.radix.numerator()); ++degree) {
    for (Rational root = base.radix;; base = {root, base.exponent * degree}) {
      const auto rooted = [degree](mpz_ptr part) {
        return mpz_root(part, part, static_cast<unsigned long>(degree)) != 0;
      };
      if (!rooted(mpq_numref(root.raw())) || !rooted(mpq_denref(root.raw()))) {
        break;
      }
    }
  }
  return base;
}

/// How often a prime divides the numerator or, if negative, the denominator.
long multiplicity(const Rational& value, long prime) {
  Rational rest;
  const auto count = [&, factor = Rational(prime)](mpz_srcptr part) {
    return static_cast<long>(mpz_remove(mpq_numref(rest.raw()), part, mpq_numref(factor.raw())));
  };
  return count(mpq_numref(value.raw())) - count(mpq_denref(value.raw()));
}

std::string power_line(const Rational& factor, const Rational& radix, const Rational& exponent) {
  return fmt::format("{} * {} ^ {}", factor.str(), radix.str(), exponent.str());
}

/// An irrational time as a rational times a power of this radix, if it is one.
std::optional<std::string> over_radix(const Radical& time, const Rational& radix) {
  const auto& [prime, own] = time.roots().front();
  const long count = multiplicity(radix, prime);
  for (long i = 0; i < std::abs(count); ++i) {
    Rational exponent = (own + i) / count;
    exponent -= floor(exponent);
    try {
      if (const auto factor = (time / pow(Radical(radix), exponent)).rational()) {
        return power_line(*factor, radix, exponent);
      }
    } catch (const InputError&) {
      // The radix has a prime too large to be among the roots of the time.
      break;
    }
  }
  return std::nullopt;
}

/// The roots of several primes go under one root, which is short if their exponents are.
std::string under_one_root(const Radical& time) {
  constexpr long largest_degree = 1 << 16;
  Rational unit = time.roots().front().second;
  for (const auto& [prime, exponent] : time.roots()) {
    unit /= (exponent / unit).denominator();
  }
  Rational radix = 1;
  for (const auto& [prime, exponent] : time.roots()) {
    if (exponent / unit > largest_degree) {
      throw InputError("--certificate cannot describe a schedule that finishes at " + time.str() +
                       "; give that time as a fraction times one power");
    }
    radix *= pow(Rational(prime), (exponent / unit).to_long());
  }
  return power_line(time.coefficient(), radix, unit);
}

std::string finish_text(const Geometric& schedule, const RationalPower& base, bool member) {
  if (const auto lambda = schedule.lambda().rational(); lambda && member) {
    return power_line(1, base.radix, base.exponent * (1 - *lambda));
  }
  // Of the finishes in one turn of the processors, that with the fewest roots.
  Radical plainest = schedule.phase();
  for (long i = 1; i < schedule.growth().platform().team().processors; ++i) {
    if (Radical finish = schedule.finish(i); finish.roots().size() < plainest.roots().size()) {
      plainest = std::move(finish);
    }
  }
  if (const auto rational = plainest.rational()) {
    return rational->str();
  }
  const auto text = over_radix(plainest, base.radix);
  return text ? *text : under_one_root(plainest);
}

std::string geometric_lines(const Geometric& schedule, bool member) {
  const RationalPower base = base_as_power(schedule.growth());
  const auto [processors, problems] = schedule.growth().platform();
  return fmt::format("schedule geometric {} {}\nbase {}{}\nfinish {}\n", processors, problems,
                     base.radix.str(), base.exponent == 1 ? "" : " ^ " + base.exponent.str(),
                     finish_text(schedule, base, member));
}

/// The numbers from 1, in the order in which they had their last contracts.
std::string waiting_order(const std::vector<Contract>& contracts, long Contract::* place,
                          long count) {
  std::vector<Rational> last(static_cast<std::size_t>(count));
  for (const Contract& contract : contracts) {
    last[static_cast<std::size_t>(contract.*place)] = contract.finish.coefficient();
  }
  std::vector<std::size_t> order(last.size());
  std::iota(order.begin(), order.end(), 1);
  std::ranges::stable_sort(order, {}, [&](std::size_t n) -> const auto& { return last[n - 1]; });
  return fmt::format("{}", fmt::join(order, " "));
}

std::string timetable_lines(Schedule schedule) {
  const auto [processors, problems] = schedule.platform();
  const std::optional<Growth> rotation = schedule.round_robin();
  if (rotation && schedule.platform().teams() > 1) {
    // The contracts of a round tie, and then take their turns by number. A certificate has fixed
    // orders, which the rule keeps once every processor and every problem has had a turn.
    const Platform team = schedule.platform().team();
    schedule = schedule.listed_past(
        schedule.finishes().back() *
        pow(rotation->base().coefficient(), std::max(team.processors, team.problems) - 1));
  }
  const std::vector<Contract> contracts = schedule.contracts({}, schedule.finishes().back());
  std::string text =
      fmt::format("schedule timetable {} {} {}\n", processors, problems, contracts.size());
  for (const Contract& contract : contracts) {
    text += fmt::format("{} {} {} {}\n", contract.processor + 1, contract.problem + 1,
                        contract.length.str(), contract.finish.str());
  }
  if (rotation) {
    return text + fmt::format("then round-robin {}\nprocessors {}\nproblems {}\n",
                              rotation->base().str(),
                              waiting_order(contracts, &Contract::processor, processors),
                              waiting_order(contracts, &Contract::problem, problems));
  }
  const auto& limit = schedule.limit();
  return text + (limit ? "then continued " + limit->str() + "\n" : "then nothing\n");
}

std::string length_lines(const Schedule& schedule) {
  const auto& limit = schedule.limit();
  std::string text =
      fmt::format("schedule {} {}\n", limit ? "continued " + limit->str() : "contracts",
                  schedule.lengths().size());
  for (const Rational& length : schedule.lengths()) {
    text += length.str() + "\n";
  }
  return text;
}

}  // namespace

Description description_of(const Schedule& schedule, bool member) {
  const bool single = schedule.platform().is_single();
  const auto& geometric = schedule.geometric();
  if (!geometric) {
    const bool never_idle = sum(schedule.lengths()) == schedule.finishes().back();
    return single && never_idle && !schedule.round_robin() ? Description::lengths
                                                           : Description::timetable;
  }
  if (single && geometric->growth().doubles()) {
    if (geometric->phase().rational() && !member) {
      return Description::phase;
    }
    if (geometric->lambda().rational()) {
      return Description::lambda;
    }
  }
  return Description::geometric;
}

std::string schedule_lines(const Schedule& schedule, bool member) {
  const Description description = description_of(schedule, member);
  const auto& geometric = schedule.geometric();
  if (!geometric) {
    return description == Description::lengths ? length_lines(schedule) : timetable_lines(schedule);
  }
  if (description == Description::geometric) {
    return geometric_lines(*geometric, member);
  }
  return description == Description::phase
             ? fmt::format("schedule phase {}\n", geometric->phase().str())
             : fmt::format("schedule lambda {}\n",
                           geometric->lambda().rational().value_or(0).str());
}

}  // namespace consched
