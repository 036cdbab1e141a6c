#define CONSCHED_IMPLEMENTATION
#include "consched/consched.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <iterator>
#include <limits>
#include <variant>

#include "consched/advice/distance/emd.hpp"
#include "consched/certificate/certificate.hpp"
#include "consched/input/duration.hpp"
#include "consched/input/expression.hpp"
#include "consched/input/load.hpp"
#include "consched/input/radius.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/consistency.hpp"
#include "consched/plan/finite_consistency.hpp"
#include "consched/plan/first/tolerance/list_adversary.hpp"
#include "consched/plan/held_out.hpp"
#include "consched/support/error.hpp"

namespace consched::v1 {

struct Advice::State {
  consched::Advice advice;
  Reading reading;
};

struct Schedule::State {
  std::variant<AnySchedule, FiniteSchedule> kind;
};

struct Access {
  static const consched::Advice& inner(const Advice& advice) { return advice.state_->advice; }
  /// One of the two is null.
  static const AnySchedule* unending(const Schedule& schedule) {
    return std::get_if<AnySchedule>(&schedule.state_->kind);
  }
  static const FiniteSchedule* finite(const Schedule& schedule) {
    return std::get_if<FiniteSchedule>(&schedule.state_->kind);
  }
  static Advice outer(consched::Advice advice, Reading reading = {}) {
    return Advice(std::make_shared<Advice::State>(std::move(advice), std::move(reading)));
  }
  static Schedule outer(std::variant<AnySchedule, FiniteSchedule> schedule) {
    return Schedule(std::make_shared<Schedule::State>(std::move(schedule)));
  }
};

namespace {

/// Runs `work`, and turns the internal exceptions into the public ones.
template <typename Work>
auto translated(const Work& work) {
  try {
    return work();
  } catch (const consched::InputError& error) {
    throw InputError(error.what());
  } catch (const consched::UndecidedError& error) {
    throw UndecidedError(error.what());
  } catch (const consched::Error& error) {
    throw Error(error.what());
  }
}

void require_range(std::string_view name, long value, long most) {
  if (value < 1 || value > most) {
    throw InputError(fmt::format("{} must be from 1 to {}, but is {}", name, most, value));
  }
}

Number number(const Real& value, int digits) {
  require_range("digits", digits, most_printed_digits);
  PrintedNumber printed = print(value, digits);
  Number result{value.approximate(), std::move(printed.lower), std::move(printed.upper), {}};
  if (printed.exact) {
    result.exact = printed.exact->str();
  }
  return result;
}

/// The shortest decimal that rounds to a double; nothing unless that is positive and finite.
std::optional<Decimal> shortest_decimal(double value) {
  if (!std::isfinite(value) || value <= 0) {
    return std::nullopt;
  }
  std::array<char, 32> text{};
  const char* const end =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific)
          .ptr;
  Decimal decimal{0, 1};
  const char* next = text.data();
  for (; *next != 'e'; ++next) {
    if (*next != '.') {
      decimal = {10 * decimal.digits + static_cast<unsigned>(*next - '0'), decimal.exponent - 1};
    }
  }
  int exponent = 0;
  std::from_chars(next + (next[1] == '+' ? 2 : 1), end, exponent);
  return Decimal{decimal.digits, decimal.exponent + exponent};
}

Rational positive_time(std::string_view name, std::string_view text) {
  Rational time = parse_duration(text);
  if (time.sign() <= 0) {
    throw InputError(fmt::format("{} must be positive, but is {}", name, in_quotes(text)));
  }
  return time;
}

Number number_or_infinity(const std::optional<Real>& value, int digits) {
  require_range("digits", digits, most_printed_digits);
  return value ? number(*value, digits)
               : Number{std::numeric_limits<double>::infinity(), "inf", "inf", {}};
}

std::vector<Rational> parsed_lengths(const std::vector<std::string>& lengths) {
  std::vector<Rational> parsed;
  std::ranges::transform(lengths, std::back_inserter(parsed),
                         [](const std::string& length) { return parse_duration(length); });
  return parsed;
}

consched::Objective inner_objective(Objective objective) {
  switch (objective) {
    case Objective::expected:
      return consched::Objective::expected;
    case Objective::worst:
      return consched::Objective::worst;
    case Objective::average:
      return consched::Objective::average;
  }
  throw InputError("the objective is none of expected, worst and average");
}

/// All but the tolerance "auto".
PlanRequest request_for(const Advice& advice, const PlanOptions& options) {
  require_range("digits", options.digits, most_printed_digits);
  require_range("the portfolio", options.portfolio.value_or(1), largest_portfolio);
  PlanRequest request;
  request.objective = inner_objective(options.objective);
  request.portfolio = options.portfolio;
  if (options.tolerance && options.tolerance != "auto") {
    request.tolerance = parse_radius(*options.tolerance).of(Access::inner(advice));
  }
  request.first = options.first ? std::optional(parse_duration(*options.first)) : std::nullopt;
  request.robustness =
      options.robustness ? std::optional(parse_rational(*options.robustness)) : std::nullopt;
  request.gap = options.gap ? std::optional(parse_rational(*options.gap)) : std::nullopt;
  return request;
}

PlanRequest settled_request(const Advice& advice, const PlanOptions& options) {
  PlanRequest request = request_for(advice, options);
  if (options.tolerance == "auto") {
    choose_tolerance(Access::inner(advice), request, std::nullopt);
  }
  return request;
}

std::optional<Real> inner_consistency(const Schedule& schedule, const consched::Advice& advice,
                                      consched::Objective objective) {
  const AnySchedule* unending = Access::unending(schedule);
  return unending != nullptr
             ? consistency_of(*unending, advice, objective)
             : finite_consistency(*Access::finite(schedule), advice, objective).value;
}

std::optional<WorstCase> inner_worst_case(const Schedule& schedule, const consched::Advice& advice,
                                          const Real& radius) {
  const AnySchedule* unending = Access::unending(schedule);
  return unending != nullptr ? worst_case_of(*unending, advice, radius)
                             : consched::worst_within(*Access::finite(schedule), advice, radius);
}

}  // namespace

Advice::Advice(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Advice Advice::parse(std::string_view expression) {
  return translated([&] {
    input::Expression parsed = input::parse_expression(expression);
    return Access::outer(std::move(parsed.advice),
                         {.used = parsed.points, .censored = parsed.censored});
  });
}

Advice Advice::points(const std::vector<double>& times, const std::vector<double>& weights) {
  if (!weights.empty() && weights.size() != times.size()) {
    throw InputError(
        fmt::format("there are {} times but {} weights", times.size(), weights.size()));
  }
  return translated([&] {
    PointsBuilder rows;
    for (std::size_t i = 0; i < times.size(); ++i) {
      const double weight = weights.empty() ? 1 : weights[i];
      const auto [time, share] = std::pair(shortest_decimal(times[i]), shortest_decimal(weight));
      if (!time || !share) {
        // A weight of 0 is dropped, and anything else is refused by name.
        rows.add(parse_rational(fmt::format("{}", times[i])),
                 parse_rational(fmt::format("{}", weight)));
      } else if (weights.empty()) {
        rows.add(*time);
      } else {
        rows.add(*time, *share);
      }
    }
    return Access::outer(Points(std::move(rows)), {.used = times.size()});
  });
}

Advice Advice::read(const std::filesystem::path& file, const FileOptions& options) {
  ReadOptions how;
  how.column = options.column;
  how.weights = options.weights;
  for (const auto& [column, value] : options.where) {
    how.where.push_back({column, value});
  }
  // A file may be named "-", or like an expression.
  const bool misread = file == "-" || input::starts_like_expression(file.string());
  return translated([&] {
    for (const auto& [flag, value] : options.flags) {
      how.set(flag, value);
    }
    LoadedAdvice loaded = load_advice((misread ? "." / file : file).string(), how);
    return Access::outer(std::move(loaded.advice), std::move(loaded.reading));
  });
}

Advice Advice::after(std::string_view elapsed) const {
  return translated([&] {
    return Access::outer(consched::after(state_->advice, parse_duration(elapsed)), state_->reading);
  });
}

Summary Advice::summary(int digits) const {
  return translated([&] {
    const auto& [advice, reading] = *state_;
    Summary result{{},
                   reading.used,
                   reading.censored,
                   reading.skipped,
                   reading.excluded,
                   number(advice.earliest(), digits),
                   number(advice.mean(), digits)};
    if (!reading.column_name.empty()) {
      result.column = reading.column_name;
    }
    if (const auto latest = advice.latest()) {
      result.latest = number(*latest, digits);
    }
    if (const auto share = share_beyond(advice, reading)) {
      result.beyond_latest = number(*share, digits);
    }
    return result;
  });
}

std::string Advice::plain_times() const {
  return translated(
      [&] { return consched::plain_times(require_discrete(state_->advice, "a list of times")); });
}

std::size_t Advice::skipped() const { return state_->reading.skipped; }
const std::vector<std::string>& Advice::warnings() const { return state_->reading.warnings; }

Schedule::Schedule(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Schedule Schedule::finishing_at(std::string_view time) {
  return translated([&] {
    return Access::outer(AnySchedule(consched::Schedule::finishing_at(parse_duration(time))));
  });
}

Schedule Schedule::finite(const std::vector<std::string>& lengths) {
  return translated([&] { return Access::outer(FiniteSchedule(parsed_lengths(lengths))); });
}

Schedule Schedule::endless(const std::vector<std::string>& lengths, std::string_view robustness) {
  return translated([&] {
    return Access::outer(
        AnySchedule(EndlessSchedule(parsed_lengths(lengths), parse_rational(robustness))));
  });
}

Number Schedule::robustness(int digits) const {
  const AnySchedule* unending = Access::unending(*this);
  return number(unending != nullptr ? unending->acceleration_ratio()
                                    : Access::finite(*this)->acceleration_ratio().ratio,
                digits);
}

Number Schedule::phase(int digits) const {
  const AnySchedule* unending = Access::unending(*this);
  if (unending == nullptr || unending->doubling() == nullptr) {
    throw InputError("a schedule with a first contract has no phase");
  }
  return translated([&] { return number(unending->doubling()->phase(), digits); });
}

std::vector<Contract> Schedule::contracts(std::string_view earliest, std::string_view latest,
                                          int digits) const {
  return translated([&] {
    const AnySchedule* unending = Access::unending(*this);
    const consched::Schedule* doubling = unending != nullptr ? unending->doubling() : nullptr;
    const Radical from = doubling != nullptr ? positive_time("the earliest finish", earliest)
                                             : parse_duration(earliest);
    const Rational until = positive_time("the latest finish", latest);
    std::vector<Contract> result;
    const auto add = [&](const Radical& length, const Radical& finish) {
      if (finish >= from && finish <= Radical(until)) {
        result.push_back({number(length, digits), number(finish, digits)});
      }
    };
    if (doubling != nullptr) {
      for (long i = doubling->last_finished(from); i <= doubling->last_finished(until); ++i) {
        add(doubling->length(i), doubling->finish(i));
      }
      return result;
    }
    const FiniteSchedule listed = unending != nullptr
                                      ? unending->with_first()->listed_past(until).listed()
                                      : *Access::finite(*this);
    for (std::size_t i = 0; i < listed.lengths().size(); ++i) {
      add(listed.lengths()[i], listed.finishes()[i]);
    }
    return result;
  });
}

Plan plan(const Advice& advice, const PlanOptions& options) {
  return translated([&] {
    const consched::Plan found = make_plan(Access::inner(advice), settled_request(advice, options));
    Plan result{
        Access::outer(found.schedule), number(found.consistency, options.digits),
        number_or_infinity(found.guarantee ? std::optional(found.guarantee->bound) : std::nullopt,
                           options.digits)};
    result.index = found.index;
    if (!options.portfolio) {
      result.optimality_gap = number(found.gap, options.digits);
    }
    if (found.worst_case) {
      result.worst_within_tolerance = number(found.worst_case->ratio, options.digits);
    }
    return result;
  });
}

std::vector<HeldOut> held_out(const Advice& advice, const PlanOptions& options,
                              std::optional<std::size_t> folds) {
  return translated([&] {
    PlanRequest request = request_for(advice, options);
    consched::HeldOut found = options.tolerance == "auto"
                                  ? choose_tolerance(Access::inner(advice), request, folds)
                                  : consched::held_out(Access::inner(advice), request, folds);
    std::vector<HeldOut> result;
    for (const auto& [tolerance, score] : found.trials) {
      result.insert(result.size() == found.best ? result.begin() : result.end(),
                    {number(tolerance.value_or(0), options.digits),
                     number_or_infinity(score, options.digits)});
    }
    return result;
  });
}

Number consistency(const Schedule& schedule, const Advice& advice, Objective objective,
                   int digits) {
  return translated([&] {
    return number_or_infinity(
        inner_consistency(schedule, Access::inner(advice), inner_objective(objective)), digits);
  });
}

Number consistency_if_early(const Schedule& schedule, const Advice& advice, Objective objective,
                            int digits) {
  const AnySchedule* unending = Access::unending(schedule);
  return consistency(unending != nullptr
                         ? Access::outer(unending->scaled(early_stretch()))
                         : Access::outer(Access::finite(schedule)->scaled(early_stretch())),
                     advice, objective, digits);
}

Number worst_within(const Schedule& schedule, const Advice& advice, std::string_view tolerance,
                    int digits) {
  return translated([&] {
    const consched::Advice& inner = Access::inner(advice);
    const auto worst = inner_worst_case(schedule, inner, parse_radius(tolerance).of(inner));
    return number_or_infinity(worst ? std::optional(worst->ratio) : std::nullopt, digits);
  });
}

Number distance(const Advice& a, const Advice& b, int digits) {
  return translated([&] { return number(emd(Access::inner(a), Access::inner(b)), digits); });
}

std::string plan_certificate(const Advice& advice, const PlanOptions& options) {
  return translated([&] {
    const consched::Advice exact = certifiable(Access::inner(advice), "a certificate");
    const PlanRequest request = settled_request(Access::outer(exact), options);
    return certificate_text(*exact.discrete(), claims_of(make_plan(exact, request), request));
  });
}

std::string schedule_certificate(const Schedule& schedule, const Advice& advice,
                                 Objective objective, const std::optional<std::string>& tolerance) {
  return translated([&] {
    const consched::Advice exact = certifiable(Access::inner(advice), "a certificate");
    const consched::Objective inner = inner_objective(objective);
    const AnySchedule* unending = Access::unending(schedule);
    CertifiedClaims claims = unending != nullptr
                                 ? claims_on(*unending, inner)
                                 : CertifiedClaims{*Access::finite(schedule), inner};
    claims.consistency = inner_consistency(schedule, exact, inner);
    if (tolerance) {
      const Real radius = parse_radius(*tolerance).of(exact);
      require_sensible({.objective = inner, .tolerance = radius});
      claims.tolerance = {radius, inner_worst_case(schedule, exact, radius)};
    }
    return certificate_text(*exact.discrete(), claims);
  });
}

std::string distance_certificate(const Advice& a, const Advice& b) {
  return translated([&] {
    const consched::Advice from = certifiable(Access::inner(a), "a certificate");
    const consched::Advice to = certifiable(Access::inner(b), "a certificate");
    return certificate_text(*from.discrete(), *to.discrete(), emd(from, to));
  });
}

std::string_view version() { return CONSCHED_VERSION; }

}  // namespace consched::v1
