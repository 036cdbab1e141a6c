#define CONSCHED_IMPLEMENTATION
#include "consched/consched.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <mutex>
#include <nlohmann/json.hpp>

#include "consched/certificate/certificate.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/input/arrays.hpp"
#include "consched/input/duration.hpp"
#include "consched/input/expression.hpp"
#include "consched/number/environment.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/output/answer.hpp"
#include "consched/support/error.hpp"

namespace consched::v1 {

struct Advice::State : LoadedAdvice {};
struct Schedule::State : consched::Schedule {};
struct Request::State : consched::Request {};
struct Answer::State : consched::Answer {
  std::vector<std::string> messages;
};

/// Each public class is a shared pointer to its namesake inside.
struct Access {
  template <typename Outer>
  static const auto& inner(const Outer& outer) {
    return *outer.state_;
  }
  template <typename Outer, typename... Parts>
  static Outer outer(Parts... parts) {
    return Outer(
        std::make_shared<typename Outer::State>(typename Outer::State{std::move(parts)...}));
  }
};

namespace {

/// Runs `work` in our arithmetic, and turns the internal exceptions into the public ones.
template <typename Work>
auto translated(const Work& work) {
  try {
    const ArithmeticEnvironment environment;
    return work();
  } catch (const consched::InputError& error) {
    throw InputError(error.what());
  } catch (const consched::UndecidedError& error) {
    throw UndecidedError(error.what());
  } catch (const consched::Cancelled& error) {
    throw Cancelled(error.what());
  } catch (const consched::Error& error) {
    throw Error(error.what());
  }
}

int checked_digits(int digits) {
  if (digits < 1 || digits > most_printed_digits) {
    throw InputError(
        fmt::format("digits must be from 1 to {}, but is {}", most_printed_digits, digits));
  }
  return digits;
}

/// Infinite for nothing.
Number number_of(const std::optional<Real>& value, int digits) {
  checked_digits(digits);
  if (!value) {
    return {std::numeric_limits<double>::infinity(), "inf", "inf", {}};
  }
  const PrintedNumber printed = translated([&] { return print(*value, digits); });
  return {translated([&] { return value->approximate(); }), printed.lower, printed.upper,
          printed.exact ? std::optional(printed.exact->str()) : std::nullopt};
}

Schedule listed_schedule(const std::vector<std::string>& lengths,
                         std::optional<std::string_view> limit) {
  return translated([&] {
    std::vector<Rational> parsed;
    std::ranges::transform(lengths, std::back_inserter(parsed), parse_duration);
    return Access::outer<Schedule>(
        consched::Schedule(parsed, limit ? std::optional(parse_rational(*limit)) : std::nullopt));
  });
}

Advice advice_of(consched::Advice advice, Reading reading) {
  return Access::outer<Advice>(LoadedAdvice{std::move(advice), std::move(reading)});
}

Request request_of(Task task, const std::vector<Request::Source>& sources,
                   std::optional<consched::Schedule> schedule = {}) {
  consched::Request request{.task = task, .schedule = std::move(schedule)};
  for (const Request::Source& source : sources) {
    const auto* text = std::get_if<std::string>(&source);
    request.advice.push_back(
        text != nullptr ? AdviceSource(*text)
                        : AdviceSource(LoadedAdvice(Access::inner(std::get<Advice>(source)))));
  }
  return Access::outer<Request>(std::move(request));
}

// The functions that came before Request build one too.

using NamedTexts = std::vector<std::pair<const char*, std::optional<std::string>>>;

consched::Answer asked(Request request, Objective objective, const NamedTexts& options,
                       bool certify = false) {
  if (objective != Objective::expected) {
    request = request.with("objective", objective == Objective::worst     ? "worst"
                                        : objective == Objective::average ? "average"
                                                                          : "unknown");
  }
  for (const auto& [option, value] : options) {
    request = value ? request.with(option, *value) : request;
  }
  consched::Request inner = Access::inner(request);
  inner.certify = certify;
  inner.compare = false;
  return translated([&] { return answer_to(inner); });
}

consched::Answer planned(Request request, const PlanOptions& options, bool certify = false) {
  checked_digits(options.digits);
  // PlanOptions may hold a gap that no search needs.
  const bool searches =
      !options.portfolio && (options.first || options.objective == Objective::expected);
  return asked(options.portfolio ? request.with("portfolio", *options.portfolio) : request,
               options.objective,
               {{"tolerance", options.tolerance},
                {"first", options.first},
                {"robustness", options.robustness},
                {"gap", searches ? options.gap : std::nullopt}},
               certify);
}

}  // namespace

Advice::Advice(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Advice Advice::parse(std::string_view expression) {
  return translated([&] {
    input::Expression parsed = input::parse_expression(expression);
    return advice_of(std::move(parsed.advice), {.source = std::string(expression),
                                                .used = parsed.points,
                                                .censored = parsed.censored,
                                                .in_seconds = parsed.in_seconds});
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
      if (!(times[i] > 0 && weight > 0) || std::isinf(times[i]) || std::isinf(weight)) {
        // A weight of 0 is dropped, and anything else is refused by name.
        rows.add(parse_rational(fmt::format("{}", times[i])),
                 parse_rational(fmt::format("{}", weight)));
      } else if (weights.empty()) {
        rows.add(shortest_decimal(times[i]));
      } else {
        rows.add(shortest_decimal(times[i]), shortest_decimal(weight));
      }
    }
    return advice_of(Points(std::move(rows)), {.used = times.size()});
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
    return Access::outer<Advice>(load_advice((misread ? "." / file : file).string(), how));
  });
}

Advice Advice::after(std::string_view elapsed) const {
  return translated([&] {
    return advice_of(consched::after(state_->advice, parse_duration(elapsed)), state_->reading);
  });
}

Summary Advice::summary(int digits) const {
  return translated([&] {
    const auto& [advice, reading] = static_cast<const LoadedAdvice&>(*state_);
    Summary result{{},
                   reading.used,
                   reading.censored,
                   reading.skipped,
                   reading.excluded,
                   number_of(advice.earliest(), digits),
                   number_of(advice.mean(), digits)};
    if (!reading.column_name.empty()) {
      result.column = reading.column_name;
    }
    if (const auto latest = advice.latest()) {
      result.latest = number_of(*latest, digits);
    }
    if (const auto share = share_beyond(advice, reading)) {
      result.beyond_latest = number_of(share, digits);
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
    return Access::outer<Schedule>(consched::Schedule(Geometric::finishing_at(
        time.find('^') != std::string_view::npos ? parse_radical(time) : parse_duration(time))));
  });
}

Schedule Schedule::finite(const std::vector<std::string>& lengths) {
  return listed_schedule(lengths, {});
}

Schedule Schedule::endless(const std::vector<std::string>& lengths, std::string_view robustness) {
  return listed_schedule(lengths, robustness);
}

Number Schedule::robustness(int digits) const { return number_of(state_->robustness(), digits); }

Number Schedule::phase(int digits) const {
  const auto& geometric = state_->geometric();
  if (!geometric) {
    throw InputError("a schedule with a first contract has no phase");
  }
  return number_of(geometric->phase(), digits);
}

std::vector<Contract> Schedule::contracts(std::string_view earliest, std::string_view latest,
                                          int digits) const {
  return translated([&] {
    const auto [from, until] = std::pair(parse_duration(earliest), parse_duration(latest));
    require_parameter(from > 0 || !state_->geometric(), "earliest finish", "positive", from);
    require_parameter(until > 0, "latest finish", "positive", until);
    std::vector<Contract> result;
    for (const consched::Contract& contract : state_->contracts(from, until)) {
      result.push_back({number_of(contract.length, digits), number_of(contract.finish, digits)});
    }
    return result;
  });
}

Answer::Answer(std::shared_ptr<const State> state) : state_(std::move(state)) {}

std::string Answer::json(int digits) const {
  return translated([&] { return answer_json(*state_, checked_digits(digits)); });
}

std::string Answer::text(std::optional<int> digits) const {
  checked_digits(digits.value_or(1));
  return translated([&] { return answer_text(*state_, digits); });
}

std::optional<Number> Answer::number(std::string_view path, int digits) const {
  const nlohmann::json fields =
      translated([&] { return nlohmann::json::parse(json(digits)).flatten(); });
  const auto part = [&](const char* name) {
    return fields.value(fmt::format("/{}/{}", path, name), nlohmann::json());
  };
  if (part("lower").is_null()) {
    return std::nullopt;
  }
  return Number{
      part("value").is_null() ? HUGE_VAL : part("value").get<double>(), part("lower"),
      part("upper"),
      part("exact").is_null() ? std::nullopt : std::optional(part("exact").get<std::string>())};
}

Schedule Answer::schedule() const {
  if (state_->distance) {
    throw InputError("a distance has no schedule");
  }
  return Access::outer<Schedule>(state_->schedule);
}

Answer::Status Answer::status() const {
  return state_->holds == Truth::yes  ? Status::done
         : state_->holds == Truth::no ? Status::violated
                                      : Status::undecided;
}

const std::vector<std::string>& Answer::messages() const { return state_->messages; }

Request::Request(std::shared_ptr<const State> state) : state_(std::move(state)) {}
Request Request::plan(const Source& advice) { return request_of(Task::plan, {advice}); }
Request Request::evaluate(const Source& advice) { return request_of(Task::evaluate, {advice}); }
Request Request::distance(const Source& a, const Source& b) {
  return request_of(Task::distance, {a, b});
}
Request Request::evaluate(const Source& advice, const Schedule& schedule) {
  return request_of(Task::evaluate, {advice}, Access::inner(schedule));
}

Request Request::with(std::string_view option, const Value& value) const {
  consched::Request more = *state_;
  const std::string text =
      std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
  translated([&] { more.set(fmt::format("--{}", option), text); });
  return Access::outer<Request>(std::move(more));
}

Answer Request::answer(const Progress& progress, const std::stop_token& stop) const {
  consched::Answer found;
  std::vector<std::string> messages;
  std::mutex lock;
  const auto stage_progress = [&](const std::string& stage) {
    return [&, stage](std::size_t done, std::size_t total) {
      const std::scoped_lock guard(lock);
      if (progress) {
        // Whatever the caller's function does to the rounding is undone.
        const ArithmeticEnvironment environment;
        progress(stage, done, total);
      }
      check_cancelled();
    };
  };
  const Observer observer{stage_progress,
                          [&](const std::string& text) { messages.push_back("warning: " + text); }};
  translated([&] { until_stopped(stop, [&] { found = answer_and_write(*state_, observer); }); });
  messages.insert(messages.end(), found.shortfalls.begin(), found.shortfalls.end());
  return Access::outer<Answer>(std::move(found), std::move(messages));
}

Plan plan(const Advice& advice, const PlanOptions& options) {
  const consched::Plan found =
      planned(Request::plan(advice), options).plan.value_or(consched::Plan());
  const auto number = [&](const std::optional<Real>& value) {
    return number_of(value, options.digits);
  };
  return {Access::outer<Schedule>(found.schedule),
          number(found.consistency),
          number(found.guarantee ? std::optional(found.guarantee->bound) : std::nullopt),
          options.portfolio ? std::nullopt : std::optional(number(found.gap)),
          found.index,
          found.worst_case ? std::optional(number(found.worst_case->ratio)) : std::nullopt};
}

std::vector<HeldOut> held_out(const Advice& advice, const PlanOptions& options,
                              std::optional<std::size_t> folds) {
  const Points* points = Access::inner(advice).advice.discrete();
  const std::size_t count =
      folds.value_or(std::clamp<std::size_t>(points != nullptr ? points->log_size() : 0, 2, 10));
  const auto found = planned(Request::plan(advice).with("folds", std::to_string(count)), options)
                         .held_out.value_or(consched::HeldOut());
  std::vector<HeldOut> result;
  for (const auto& [tolerance, score] : found.trials) {
    result.insert(result.size() == found.best ? result.begin() : result.end(),
                  {number_of(tolerance, options.digits), number_of(score, options.digits)});
  }
  return result;
}

Number consistency(const Schedule& schedule, const Advice& advice, Objective objective,
                   int digits) {
  return number_of(asked(Request::evaluate(advice, schedule), objective, {}).consistency, digits);
}

Number consistency_if_early(const Schedule& schedule, const Advice& advice, Objective objective,
                            int digits) {
  return consistency(Access::outer<Schedule>(as_if_early(Access::inner(schedule))), advice,
                     objective, digits);
}

Number worst_within(const Schedule& schedule, const Advice& advice, std::string_view tolerance,
                    int digits) {
  const auto worst = asked(Request::evaluate(advice, schedule), Objective::expected,
                           {{"tolerance", std::string(tolerance)}})
                         .worst_case;
  return number_of(worst ? std::optional(worst->ratio) : std::nullopt, digits);
}

Number distance(const Advice& a, const Advice& b, int digits) {
  return number_of(asked(Request::distance(a, b), Objective::expected, {}).distance, digits);
}

std::string plan_certificate(const Advice& advice, const PlanOptions& options) {
  return planned(Request::plan(advice), options, true).certificate;
}

std::string schedule_certificate(const Schedule& schedule, const Advice& advice,
                                 Objective objective, const std::optional<std::string>& tolerance) {
  return asked(Request::evaluate(advice, schedule), objective, {{"tolerance", tolerance}}, true)
      .certificate;
}

std::string distance_certificate(const Advice& a, const Advice& b) {
  return asked(Request::distance(a, b), Objective::expected, {}, true).certificate;
}

std::string_view version() { return CONSCHED_VERSION; }

}  // namespace consched::v1
