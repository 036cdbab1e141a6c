// Every option of plan, evaluate and distance, declared once: its help, and what it sets.

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "consched/input/duration.hpp"
#include "consched/number/parse.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/service/request.hpp"
#include "consched/support/error.hpp"
#include "consched/support/suggestion.hpp"

namespace consched {
namespace {

using Text = const std::string&;

struct DeclaredOption {
  std::vector<Task> tasks;
  Option option;
  /// Empty if it is enough to know the text.
  std::function<void(Request&, Text)> set;
};

/// Any number may be written with powers, as `verify` prints them.
Radical radical_in(Text text) {
  return text.find('^') != std::string::npos ? parse_radical(text) : parse_rational(text);
}

Rational number_in(Text text) {
  const std::optional<Rational> value = radical_in(text).rational();
  if (!value) {
    throw InputError(in_quotes(text) + " is irrational, and this takes a fraction or a decimal");
  }
  return *value;
}

Rational time_in(Text text) {
  return text.find('^') != std::string::npos ? number_in(text) : parse_duration(text);
}

void set_objective(Request& request, Text name) {
  for (const Objective objective : {Objective::worst, Objective::average}) {
    request.problem.objective = name == name_of(objective) ? objective : request.problem.objective;
  }
}

/// "1%" or "0.01".
Rational parse_share(Text text) {
  return text.ends_with('%') ? number_in(text.substr(0, text.size() - 1)) / 100 : number_in(text);
}

void set_tolerance(Request& request, Text text) {
  const bool share = text.ends_with('%');
  request.chooses_tolerance = text == "auto";
  Radius& radius = request.problem.tolerance.emplace();
  if (!request.chooses_tolerance) {
    radius = {share ? parse_share(text) : time_in(text), share};
  }
  if (radius.amount.sign() < 0) {
    throw InputError("a distance must be at least 0, but is " + in_quotes(text));
  }
}

void set_margin(Request& request, Text text) {
  request.problem.margin = parse_share(text);
  if (request.problem.margin < 0 || request.problem.margin >= 1) {
    throw InputError("it must be a share from 0 to below 1, such as 1% or 0.01, but is " +
                     in_quotes(text));
  }
}

void set_elapsed(Request& request, Text text) {
  const Rational& time = request.elapsed.emplace(time_in(text));
  require_parameter(time.sign() >= 0, "elapsed time", "at least 0", time);
}

void set_overhead(Request& request, Text text) {
  const Rational& time = request.overhead.emplace(time_in(text));
  require_parameter(time.sign() >= 0, "overhead", "at least 0", time);
}

void set_contracts(Request& request, Text text) {
  std::istringstream items(text + ",");
  for (std::string item; std::getline(items, item, ',');) {
    request.lengths.push_back(time_in(item));
  }
}

void set_most_no_result(Request& request, Text text) {
  const Rational share = parse_share(text);
  if (share < 0 || share > 1) {
    throw InputError("it must be a share from 0 to 1, such as 5% or 0.05, but is " +
                     in_quotes(text));
  }
  request.limits["chance of no result"] = share;
}

auto limit_on(const char* quantity) {
  return [quantity](Request& r, Text t) { r.limits[quantity] = radical_in(t); };
}

std::vector<DeclaredOption> declare_options() {
  const std::vector planning{Task::plan, Task::run};
  const std::vector judging{Task::plan, Task::run, Task::evaluate};
  const std::vector certified{Task::plan, Task::evaluate, Task::distance};
  const std::vector plan{Task::plan};
  const std::vector evaluate{Task::evaluate};
  const std::vector naming{Task::evaluate, Task::run};
  std::vector<DeclaredOption> all{
      {naming, {"--plan", "FILE", "The schedule that plan --format json printed into this file"}},
      {naming,
       {"--finish-at", "T", "The geometric schedule that finishes a contract at T"},
       [](Request& r, Text t) {
         r.finish_at = t.find('^') != std::string::npos ? radical_in(t) : time_in(t);
       }},
      {naming,
       {"--lambda", "L", "The geometric schedule X(L), for L from 0 to below 1"},
       [](Request& r, Text t) { r.lambda = number_in(t); }},
      {naming,
       {"--base", "B", "The factor by which that schedule grows (default 2 on one processor)"},
       [](Request& r, Text t) { r.base = radical_in(t); }},
      {naming,
       {"--contracts", "A,B,...", "The schedule with these contract lengths"},
       set_contracts},
      {judging,
       {"--objective",
        "NAME",
        "The ratio that counts (default expected)",
        {"expected", "worst", "average"}},
       set_objective},
      {judging,
       {"--tolerance", "ETA",
        "Allow for advice that is wrong by this earth mover's distance: a time, or a percentage of "
        "the mean"},
       set_tolerance},
      {judging,
       {"--elapsed", "T", "The machine has already lasted for T; times count from now"},
       set_elapsed},
      {judging,
       {"--processors", "M", "M contracts run at once"},
       [](Request& r, Text t) {
         r.problem.platform.processors = parse_whole(t, 1, largest_platform);
       }},
      {{Task::plan, Task::evaluate},
       {"--problems", "N", "The profit is that of the least served of N problems"},
       [](Request& r, Text t) {
         r.problem.platform.problems = parse_whole(t, 1, largest_platform);
       }},
      {planning,
       {"--first", "T",
        "Plan a real run, whose first contract is at most T long; with several problems, each has "
        "a result by T"},
       [](Request& r, Text t) { r.first = time_in(t); }},
      {judging,
       {"--robustness", "R",
        "The ratio allowed at any time after the first result: with --first, by default the least "
        "that is possible, which on one processor is 4; with --contracts, it continues the list "
        "for ever"},
       [](Request& r, Text t) { r.robustness = number_in(t); }},
      {judging,
       {"--quality", "FILE",
        "A table of budget and quality, or the log of a run with --score: aim at, or report, the "
        "expected quality"}},
      {judging, {"--overhead", "T", "Each contract takes T beyond its budget"}, set_overhead},
      {planning,
       {"--margin", "P", "Plan for times that come earlier by the share P, such as 1%"},
       set_margin},
      {planning,
       {"--portfolio", "N", "Choose among N evenly spaced schedules: the paper's SEL_N"},
       [](Request& r, Text t) {
         r.problem.among = Portfolio{parse_whole(t, 1, largest_portfolio)};
       }},
      {planning,
       {"--epsilon", "E", "Use the least portfolio whose guarantee is within E of 4 ln 2"},
       [](Request& r, Text t) { r.epsilon = number_in(t); }},
      {planning,
       {"--gap", "G",
        "The relative gap at which a search may stop (default 1e-6, or 1e-3 with --first)"},
       [](Request& r, Text t) { r.problem.gap = number_in(t); }},
      {plan,
       {"--folds", "K", "Also estimate the consistency on new rows, from K held-out folds"},
       [](Request& r, Text t) { r.folds = parse_whole(t, 2, 1000000000); }},
      {plan, {"--front", "", "List the schedules that trade the worst against the average ratio"}},
      {plan, {"--plot", "FILE", "Draw the advice, the plan and its rivals as SVG; needs gnuplot"}},
      {evaluate,
       {"--max-consistency", "C", "Exit with status 1 if the consistency exceeds C"},
       limit_on("consistency")},
      {evaluate,
       {"--max-robustness", "R", "Exit with status 1 if the robustness exceeds R"},
       limit_on("robustness")},
      {evaluate,
       {"--max-worst-case", "W",
        "Exit with status 1 if the worst case within --tolerance exceeds W"},
       limit_on("worst case")},
      {evaluate,
       {"--max-no-result", "P",
        "Exit with status 1 if the chance of an interruption before the first result exceeds P"},
       set_most_no_result},
      {certified,
       {"--certificate", "FILE", "Write a certificate of the result, for consched-check"},
       [](Request& r, Text) { r.certify = true; }},
      {certified,
       {"--write-times", "FILE", "Write the advised times and weights, for consched-check"}},
      {{Task::distance}, {"--write-times2", "FILE", "The same for ADVICE2"}}};
  for (const Option& option : ReadOptions::declared()) {
    all.push_back({{Task::plan, Task::evaluate, Task::distance, Task::run}, option});
  }
  return all;
}

const std::vector<DeclaredOption>& declared_options() {
  static const std::vector<DeclaredOption> all = declare_options();
  return all;
}

}  // namespace

std::string_view name_of(Task task) {
  return std::array{"plan", "evaluate", "distance", "run"}.at(static_cast<std::size_t>(task));
}

Options options_of(Task task) {
  Options options;
  for (const DeclaredOption& declared : declared_options()) {
    if (std::ranges::count(declared.tasks, task) > 0) {
      options.push_back(declared.option);
    }
  }
  return options;
}

void Request::set(const std::string& name, const std::string& value) {
  const auto found = std::ranges::find_if(declared_options(), [&](const DeclaredOption& declared) {
    return declared.option.name == name && std::ranges::count(declared.tasks, task) > 0;
  });
  if (found == declared_options().end()) {
    std::vector<std::string> names;
    std::ranges::transform(options_of(task), std::back_inserter(names), &Option::name);
    throw InputError(fmt::format("{} has no option {}{}", name_of(task), in_quotes(name),
                                 did_you_mean(name, names)));
  }
  if (!given.insert_or_assign(name, value).second && !found->option.repeatable) {
    throw InputError(name + " is given more than once");
  }
  found->option.require_choice(value);
  if (std::ranges::count(ReadOptions::declared(), name, &Option::name) > 0) {
    reading.set(name, value);
  } else if (found->set) {
    about({name}, [&] { found->set(*this, value); });
  }
}

void Request::about(const std::vector<std::string>& names,
                    const std::function<void()>& check) const {
  try {
    check();
  } catch (const InputError& error) {
    constexpr std::size_t longest_quoted = 60;
    const std::string cause = error.what();
    std::string typed;
    for (const std::string& name : names) {
      if (const std::string value = text(name); has(name)) {
        const bool quote = value.size() <= longest_quoted && cause.find('\'') == std::string::npos;
        typed += (typed.empty() ? "" : ", ") + name + (quote ? " " + in_quotes(value) : "");
      }
    }
    throw InputError(typed.empty() ? cause : typed + ": " + cause);
  }
}

}  // namespace consched
