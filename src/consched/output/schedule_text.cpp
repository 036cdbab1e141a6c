#include "consched/output/schedule_text.hpp"

#include <fmt/format.h>

#include "consched/number/print.hpp"
#include "consched/output/number_text.hpp"
#include "consched/output/table.hpp"

namespace consched {
namespace {

std::string counted(long count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// So many numbers in even steps, as in "2, 5, ..., 14".
std::string numbers_text(long first, long step, long count) {
  std::string text = std::to_string(first);
  for (long i = 1; i < count; ++i) {
    if (i == 2 && count > 4) {
      text += ", ...";
      i = count - 1;
    }
    text += fmt::format(", {}", first + i * step);
  }
  return text;
}

std::string growth_text(const Growth& growth, std::string_view which) {
  if (growth.doubles() && growth.platform().team().is_single()) {
    return fmt::format("each {} one is {} as long", which, which == "later" ? "twice" : "half");
  }
  const Rational round = 1 / (1 - growth.length_share());
  const std::string base =
      growth.base().rational()
          ? radical_text(growth.base())
          : fmt::format("{}^(1/{})", round.is_integer() ? round.str() : "(" + round.str() + ")",
                        growth.platform().team().processors);
  return fmt::format("{} ones finish a factor {} apart{}", which, base,
                     growth.platform().team().is_single() ? "" : ", in round robin");
}

/// What follows the last contract that is shown.
std::string sequel_text(const Schedule& schedule) {
  if (const auto& limit = schedule.limit(); limit && *limit != 4) {
    return fmt::format("after a length x that ends at S comes min(2x, {} x - S)",
                       to_exact_text(*limit));
  }
  const auto& geometric = schedule.geometric();
  return growth_text(geometric ? geometric->growth() : schedule.round_robin().value_or(Growth()),
                     "later");
}

/// Fractions are shown beside lengths that were cut, if they are short enough to copy.
bool needs_fractions(const Answer& answer, const std::function<std::string(const Real&)>& time) {
  constexpr std::size_t longest_copied = 32;
  return !answer.schedule.geometric() &&
         std::ranges::any_of(
             answer.contracts,
             [&](const Contract& c) { return time(c.length).find("...") != std::string::npos; }) &&
         std::ranges::all_of(answer.contracts, [](const Contract& c) {
           return radical_text(c.length).size() <= longest_copied;
         });
}

/// Empty if only a saved plan can name it.
std::string naming_options(const Answer& answer) {
  const Schedule& schedule = answer.schedule;
  const auto [processors, problems] = schedule.platform();
  if (schedule.geometric()) {
    const Radical mean = answer.advice.front().advice.mean().tighten(32).upper();
    // Of the finishes shown, the one that is shortest to write; of equals, the nearest to the mean.
    const Contract& plainest =
        *std::ranges::min_element(answer.contracts, {}, [&](const Contract& c) {
          return std::pair(radical_text(c.finish).size(),
                           std::max(c.finish / mean, mean / c.finish));
        });
    return fmt::format("--finish-at {1}{0}{1}{2}{3}", radical_text(plainest.finish),
                       plainest.finish.rational() ? "" : "'",
                       processors > 1 ? fmt::format(" --processors {}", processors) : "",
                       problems > 1 ? fmt::format(" --problems {}", problems) : "");
  }
  if (!schedule.platform().is_single() || !schedule.limit()) {
    return "";
  }
  std::string lengths;
  for (const Rational& length : schedule.lengths()) {
    lengths += (lengths.empty() ? "" : ",") + to_exact_text(length);
  }
  const Rational& overhead = answer.request.problem.overhead;
  return fmt::format("--contracts {} --robustness {}{}", lengths,
                     to_exact_text(schedule.limit().value_or(4)),
                     overhead.sign() > 0 ? " --overhead " + to_exact_text(overhead) : "");
}

}  // namespace

std::vector<std::string> schedule_lines(const Answer& answer, int digits) {
  const Schedule& schedule = answer.schedule;
  const Platform platform = schedule.platform();
  std::vector<std::string> lines;
  if (const auto& geometric = schedule.geometric()) {
    const Growth& growth = geometric->growth();
    // A lambda that is cut would put every finish a little late.
    const std::optional<Rational> lambda = geometric->lambda().rational();
    lines.push_back(fmt::format(
        "{} with phase {}{}",
        growth.doubles() ? "doubling"
                         : "geometric of base " + number_text(growth.base(), digits) + ",",
        number_text(geometric->phase(), digits), lambda ? " (lambda " + lambda->str() + ")" : ""));
  } else if (!answer.plan) {
    lines.push_back(counted(std::ssize(answer.contracts), "contract") + " from time 0" +
                    (schedule.ends() ? "" : ", continued for ever"));
  }
  if (!platform.is_single()) {
    lines.push_back(fmt::format("on {}, for {}", counted(platform.processors, "processor"),
                                counted(platform.problems, "problem")));
  }
  return lines;
}

std::string contracts_table(const Answer& answer,
                            const std::function<std::string(const Real&)>& time) {
  const Schedule& schedule = answer.schedule;
  const bool fractions = needs_fractions(answer, time);
  // The teams of a geometric schedule run the same contracts, so they share a row.
  const long teams = schedule.geometric() ? schedule.platform().teams() : 1;
  const auto stride = static_cast<std::size_t>(teams);
  const Platform team = schedule.platform().team();
  std::vector<TextRow> rows(answer.contracts.size() / stride + 1);
  const auto column = [&](bool wanted, const char* heading, const auto& cell) {
    for (std::size_t i = 0; wanted && i < rows.size(); ++i) {
      rows[i].push_back(i == 0 ? heading : cell(answer.contracts[(i - 1) * stride]));
    }
  };
  column(true, "Contract length", [&](const Contract& c) { return time(c.length); });
  column(true, "Finishes at", [&](const Contract& c) { return time(c.finish); });
  const Worth budget = answer.request.problem.budget();
  column(!budget.is_length(), "Budget", [&](const Contract& c) { return time(budget(c.length)); });
  column(schedule.platform().processors > 1, "Processor",
         [&](const Contract& c) { return numbers_text(c.processor + 1, team.processors, teams); });
  column(schedule.platform().problems > 1, "Problem",
         [&](const Contract& c) { return numbers_text(c.problem + 1, team.problems, teams); });
  column(fractions, "Exact length", [](const Contract& c) { return radical_text(c.length); });
  if (const auto& geometric = schedule.geometric()) {
    rows.insert(rows.begin() + 1, {"...", growth_text(geometric->growth(), "earlier")});
  }
  if (!schedule.ends()) {
    rows.push_back({"...", sequel_text(schedule)});
  }
  return aligned_table(rows);
}

std::string reuse_text(const Answer& answer) {
  constexpr std::size_t longest_typed = 240;
  const std::string options = naming_options(answer);
  if (options.empty() || options.size() > longest_typed) {
    return "To evaluate or run this schedule, save it with --format json > plan.json, and give "
           "--plan plan.json\n";
  }
  return fmt::format("To evaluate or run exactly this schedule, give:\n  {}\n", options);
}

}  // namespace consched
