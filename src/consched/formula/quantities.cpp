// plan, evaluate, distance and mean in a formula. Each fills in a Request, as a command does.

#include <fmt/format.h>

#include <filesystem>

#include "consched/formula/formula.hpp"
#include "consched/input/cursor.hpp"
#include "consched/number/print.hpp"
#include "consched/service/answer.hpp"

namespace consched::formula {
namespace {

/// `mean` needs only the options for reading, which are nearly all that a distance has.
const std::map<std::string, Task>& quantity_tasks() {
  static const std::map<std::string, Task> all{{"plan", Task::plan},
                                               {"evaluate", Task::evaluate},
                                               {"distance", Task::distance},
                                               {"mean", Task::distance}};
  return all;
}

std::string with_sign(std::string name, char from, char to) {
  std::ranges::replace(name, from, to);
  return name;
}

/// These write a file, or add a list or a limit to an answer. They change no figure.
bool is_for_commands(const Option& option) {
  return input::is_one_of(option.name, "--certificate --plot --front") ||
         option.name.starts_with("--write-") || option.name.starts_with("--max-");
}

/// A task's options, by their keywords.
const std::map<std::string, Option>& keywords_of(Task task) {
  static const Memo<Task, std::map<std::string, Option>> known;
  return known(task, [&] {
    std::map<std::string, Option> all;
    for (const Option& option : options_of(task)) {
      all[with_sign(option.name.substr(2), '-', '_')] = option;
    }
    return all;
  });
}

/// The best that the class allows lies between what a search reached and what its gap leaves open.
Real with_gap(const Real& reached, const Real& possible) {
  return Real::from_recipe([=](Bits bits) {
    // No gap is so small that more bits would narrow this.
    bits = std::min<Bits>(bits, 256);
    return hull(reached.enclose(bits), possible.enclose(bits));
  });
}

/// The figure that a plan with these options makes as good as it can.
Figure figure_in(const Answer& answer) {
  if (answer.distance) {
    return answer.distance;
  }
  // With a margin the gap is for other times, and the figure is that of the schedule chosen.
  const bool open =
      answer.plan && answer.plan->gap.sign() > 0 && answer.request.problem.margin.sign() == 0;
  if (const auto& quality = answer.quality) {
    return open && quality->bound ? with_gap(quality->expected, *quality->bound)
                                  : quality->expected;
  }
  Figure figure = answer.consistency;
  if (answer.tolerance) {
    figure = answer.worst_case ? Figure(answer.worst_case->ratio) : std::nullopt;
  }
  if (figure && open) {
    return with_gap(*figure, *figure / (1 + answer.plan->gap));
  }
  return figure;
}

std::size_t cost_of(const Request& request) {
  std::size_t rows = 0;
  std::size_t families = 0;
  for (const AdviceSource& source : request.advice) {
    const Advice& advice = std::get<LoadedAdvice>(source).advice;
    rows += advice.points() != nullptr ? advice.points()->size() : 0;
    families += advice.components().size();
  }
  const bool plans = request.task == Task::plan;
  std::size_t cost = 1 + std::min(rows / 8, 50 + rows / 5000) + families * (plans ? 35U : 5U);
  cost += request.problem.portfolio() != nullptr ? 1U : 0U;
  if (plans && request.first) {
    const bool parallel =
        request.problem.platform.processors * request.problem.platform.problems > 1;
    cost += parallel ? 3000U : 40U;
  }
  cost *= request.problem.tolerance ? (plans ? 20U : 3U) : 1U;
  return cost * request.folds.value_or(request.chooses_tolerance ? 10U : 1U);
}

}  // namespace

Scope::Scope(const Context& context, const Text& whole, const Assignment& at)
    : context_(&context),
      at_(&at),
      vocabulary_{context.variables,
                  {"plan", "evaluate", "distance", "mean"},
                  [this](const Term& term) { return value_of(term); },
                  [this](const Term& term, const std::string& name) { return file(term, name); }},
      interpreter_(*whole, vocabulary_) {}

Figure Scope::figure(const Term& term) {
  const bool is_quantity = term.kind == Term::Kind::call && quantity_tasks().contains(term.name());
  return is_quantity ? quantity(term) : interpreter_.number(term);
}

Value Scope::value_of(const Term& term) {
  if (term.kind == Term::Kind::name) {
    const auto& names = context_->variables;
    return at_->at(static_cast<std::size_t>(std::ranges::find(names, term.text) - names.begin()))
        .value;
  }
  if (Figure found = quantity(term)) {
    return std::move(*found);
  }
  throw InputError(in_quotes(term.text) + " is unbounded, so no arithmetic applies to it");
}

Figure Scope::quantity(const Term& call) {
  if (std::ranges::any_of(context_->variables,
                          [&](const std::string& name) { return occurs_in(call, name); })) {
    return worked_out(call);
  }
  const std::size_t before = cost;
  const Context::Constant& constant = context_->constants(std::string(call.text), [&] {
    std::vector<std::string> earlier = std::exchange(warnings, {});
    Figure found = worked_out(call);
    return Context::Constant{std::move(found), std::exchange(warnings, std::move(earlier))};
  });
  cost = before;
  add_warnings(warnings, constant.warnings);
  return constant.figure;
}

Figure Scope::worked_out(const Term& call) {
  const std::string name = call.name();
  Request request{.task = quantity_tasks().at(name), .compare = false};
  std::vector<const Term*> sides;
  for (const Term& part : call.parts) {
    if (part.kind == Term::Kind::keyword) {
      set_option(request, part);
    } else {
      sides.push_back(&part);
    }
  }
  const std::size_t wanted = name == "distance" ? 2 : 1;
  interpreter_.require_count(call, wanted == 2 ? "advice,advice" : "advice", sides.size(), wanted,
                             wanted);

  const Request* const outer = std::exchange(reading_for_, &request);
  const bool outer_read = std::exchange(read_file_, false);
  for (const Term* side : sides) {
    interpreter_.in_seconds = false;
    Advice advice = interpreter_.advice(*side);
    request.advice.emplace_back(
        LoadedAdvice{std::move(advice), {.in_seconds = interpreter_.in_seconds}});
  }
  reading_for_ = outer;
  if (std::exchange(read_file_, outer_read)) {
    request.reading = {};
  }
  if (name == "mean") {
    return std::get<LoadedAdvice>(request.advice.front()).advice.mean();
  }
  const Observer observer{.warn = [&](const std::string& text) { add_warnings(warnings, {text}); }};
  const Answer answer = answer_to(request, observer);
  if (answer.plan && 100 * answer.plan->gap > 1 && request.problem.margin.sign() == 0) {
    observer.warn(
        "a search left a gap of over 1%, so the enclosure of its plan is wide; a single value or a "
        "plot shows only its middle");
  }
  cost += cost_of(request);
  return figure_in(answer);
}

std::string Scope::option_text(const Term& term) {
  const auto& names = context_->variables;
  if (term.kind == Term::Kind::literal ||
      (term.kind == Term::Kind::name && std::ranges::count(names, term.text) == 0)) {
    return std::string(term.text);
  }
  if (term.kind == Term::Kind::percent) {
    return option_text(term.parts.front()) + "%";
  }
  if (term.kind == Term::Kind::list) {
    std::string text;
    for (const Term& item : term.parts) {
      text += (text.empty() ? "" : ",") + option_text(item);
    }
    return text;
  }
  const Value value = interpreter_.value(term);
  if (const auto* word = std::get_if<std::string>(&value)) {
    return *word;
  }
  if (!std::holds_alternative<Real>(value)) {
    interpreter_.refuse_kind(term, "a number or a text");
  }
  if (const auto exact = std::get<Real>(value).radical()) {
    return exact->rational() ? to_exact_text(exact->coefficient()) : exact->str();
  }
  interpreter_.refuse_irrational(term);
}

void Scope::set_option(Request& request, const Term& keyword) {
  const auto& known = keywords_of(request.task);
  const auto found = known.find(keyword.name());
  if (found == known.end()) {
    std::vector<std::string> names;
    names.reserve(known.size());
    for (const auto& [name, option] : known) {
      names.push_back(name);
    }
    interpreter_.refuse(keyword, "unknown option " + in_quotes(keyword.name()),
                        did_you_mean(keyword.name(), names));
  }
  const Option& option = found->second;
  if (is_for_commands(option)) {
    interpreter_.refuse(keyword, found->first + " has no part in the value of a formula");
  }
  const Term& given = keyword.parts.front();
  const bool repeats = option.repeatable && given.kind == Term::Kind::list;
  for (const Term& term : repeats ? std::span(given.parts) : std::span(&given, 1)) {
    const std::string text = option_text(term);
    if (std::error_code ignored;
        option.value == "FILE" &&
        (text == "-" || !std::filesystem::is_regular_file(text, ignored))) {
      interpreter_.refuse(term, "expected a file that can be read again at every point",
                          ", but " + in_quotes(text) + " is none");
    }
    try {
      request.set(option.name, text);
    } catch (const InputError& error) {
      // A value that a variable gave is only out of range here, unless it is a root or a stray
      // name.
      const auto& names = context_->variables;
      if (std::ranges::any_of(names, [&](const std::string& x) { return occurs_in(term, x); }) &&
          text.find_first_not_of("0123456789.,/e-%") == std::string::npos) {
        throw;
      }
      const bool stray = term.kind == Term::Kind::name && option.choices.empty();
      interpreter_.refuse(term, error.what(), stray ? did_you_mean(text, names) : "");
    }
  }
}

Advice Scope::file(const Term& term, const std::string& name) {
  const Request plain;
  const Request& request = reading_for_ != nullptr ? *reading_for_ : plain;
  std::string key = name;
  for (const Option& option : ReadOptions::declared()) {
    key += '\0' + (option.repeatable ? "" : request.text(option.name));
  }
  for (const auto* filters : {&request.reading.where, &request.reading.events}) {
    for (const RowFilter& filter : *filters) {
      key += fmt::format("{}\n{}\n{}\n", filter.column, filter.negated, filter.value);
    }
    key += '\0';
  }
  for (const std::string& word : request.reading.missing) {
    key += word + '\0';
  }
  const std::scoped_lock guard(context_->reading);
  auto found = context_->files.find(key);
  if (found == context_->files.end()) {
    try {
      found = context_->files.emplace(key, load_advice(name, request.reading)).first;
    } catch (const InputError& error) {
      interpreter_.refuse(term, "the file cannot be used", std::string(": ") + error.what());
    }
  }
  const auto& [advice, reading] = found->second;
  add_warnings(warnings, reading.warnings);
  interpreter_.in_seconds = interpreter_.in_seconds || reading.in_seconds;
  read_file_ = true;
  return advice;
}

}  // namespace consched::formula
