#define CONSCHED_IMPLEMENTATION
#include "consched/consched.hpp"

#include <fmt/core.h>

#include "consched/advice/distance/emd.hpp"
#include "consched/input/duration.hpp"
#include "consched/input/expression.hpp"
#include "consched/input/load.hpp"
#include "consched/input/radius.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/consistency.hpp"
#include "consched/plan/planner.hpp"
#include "consched/support/error.hpp"

namespace consched::v1 {

struct Advice::State {
  consched::Advice advice;
  Reading reading;
};

struct Schedule::State {
  consched::Schedule schedule;
};

struct Access {
  static const consched::Advice& inner(const Advice& advice) { return advice.state_->advice; }
  static const consched::Schedule& inner(const Schedule& schedule) {
    return schedule.state_->schedule;
  }
  static Advice outer(consched::Advice advice, Reading reading = {}) {
    return Advice(std::make_shared<Advice::State>(std::move(advice), std::move(reading)));
  }
  static Schedule outer(consched::Schedule schedule) {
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

Rational shortest_decimal(double value) { return parse_rational(fmt::format("{}", value)); }

Rational positive_time(std::string_view name, std::string_view text) {
  Rational time = parse_duration(text);
  if (time.sign() <= 0) {
    throw InputError(fmt::format("{} must be positive, but is {}", name, in_quotes(text)));
  }
  return time;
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
    std::vector<Atom> atoms;
    atoms.reserve(times.size());
    for (std::size_t i = 0; i < times.size(); ++i) {
      atoms.push_back(
          {shortest_decimal(times[i]), weights.empty() ? 1 : shortest_decimal(weights[i])});
    }
    return Access::outer(Points(std::move(atoms)));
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

std::size_t Advice::skipped() const { return state_->reading.skipped; }
const std::vector<std::string>& Advice::warnings() const { return state_->reading.warnings; }

Schedule::Schedule(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Schedule Schedule::finishing_at(std::string_view time) {
  return translated(
      [&] { return Access::outer(consched::Schedule::finishing_at(parse_duration(time))); });
}

Number Schedule::phase(int digits) const {
  return translated([&] { return number(state_->schedule.phase(), digits); });
}

std::vector<Contract> Schedule::contracts(std::string_view earliest, std::string_view latest,
                                          int digits) const {
  return translated([&] {
    const consched::Schedule& schedule = state_->schedule;
    const Radical from = positive_time("the earliest finish", earliest);
    const long last = schedule.last_finished(positive_time("the latest finish", latest));
    std::vector<Contract> result;
    for (long index = schedule.last_finished(from); index <= last; ++index) {
      if (schedule.finish(index) >= from) {
        result.push_back(
            {number(schedule.length(index), digits), number(schedule.finish(index), digits)});
      }
    }
    return result;
  });
}

Plan plan(const Advice& advice, const PlanOptions& options) {
  require_range("digits", options.digits, most_printed_digits);
  require_range("the portfolio", options.portfolio.value_or(1), largest_portfolio);
  return translated([&] {
    PlanRequest request;
    request.objective = inner_objective(options.objective);
    request.portfolio = options.portfolio;
    if (options.tolerance) {
      request.tolerance = parse_radius(*options.tolerance).of(Access::inner(advice));
    }
    const consched::Plan found = make_plan(Access::inner(advice), request);
    Plan result{Access::outer(found.schedule), number(found.consistency, options.digits),
                number(found.guarantee.bound, options.digits)};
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

Number consistency(const Schedule& schedule, const Advice& advice, Objective objective,
                   int digits) {
  return translated([&] {
    return number(consched::consistency(Access::inner(schedule), Access::inner(advice),
                                        inner_objective(objective)),
                  digits);
  });
}

Number distance(const Advice& a, const Advice& b, int digits) {
  return translated([&] { return number(emd(Access::inner(a), Access::inner(b)), digits); });
}

std::string_view version() { return CONSCHED_VERSION; }

}  // namespace consched::v1
