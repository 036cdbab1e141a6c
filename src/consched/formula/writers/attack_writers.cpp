#include <fmt/format.h>

#include "consched/formula/writers/writers.hpp"
#include "consched/input/cursor.hpp"
#include "consched/output/junit.hpp"
#include "consched/output/number_text.hpp"

namespace consched::formula {
namespace {

std::string_view verdict_name(Truth holds) {
  if (holds == Truth::undecided) {
    return "undecided";
  }
  return holds == Truth::no ? "refuted" : "not_refuted";
}

std::string shell_word(const std::string& text) {
  const auto plain = [](char c) {
    return input::is_letter(c) || input::is_digit(c) || input::contains("=./_-", c);
  };
  if (std::ranges::all_of(text, plain) && !text.starts_with('-')) {
    return text;
  }
  // With a blank before it, a minus does not make the word an option.
  std::string word = text.starts_with('-') ? "' " : "'";
  for (const char c : text) {
    word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  }
  return word + "'";
}

std::string replay_of(const Finding& finding) {
  std::string command = "consched attack " + shell_word(finding.statement.inequality);
  for (std::size_t i = 0; i < finding.variables.size(); ++i) {
    command += " --for " + shell_word(finding.variables[i] + "=" + finding.closest.at[i].text());
  }
  return command;
}

std::string_view outcome_text(const Finding& finding) {
  if (finding.closest.holds == Truth::undecided) {
    return "undecided: at the closest point the two sides cannot be told apart";
  }
  return finding.closest.refutes() ? "refuted" : "no counterexample found";
}

std::string finding_text(const Finding& finding, int digits) {
  const Trial& closest = finding.closest;
  const std::string& name = finding.statement.name;
  std::string text = fmt::format("{}{}{}\n", name, name.empty() ? "" : ": ", outcome_text(finding));
  const auto line = [&](std::string_view label, const std::string& value) {
    text += fmt::format("  {:<12}{}\n", label, value);
  };
  line("conjecture", finding.statement.inequality);
  for (std::size_t i = 0; i < closest.at.size(); ++i) {
    const char* const label = closest.refutes() ? "at" : "closest at";
    line(i == 0 ? label : "", finding.variables[i] + " = " + closest.at[i].text());
  }
  line("left", closest.left ? number_and_fraction(*closest.left, digits) : "unbounded");
  line("right", closest.right ? number_and_fraction(*closest.right, digits) : "unbounded");
  if (closest.margin) {
    line("margin", figure_text(closest.margin, digits));
  }
  if (finding.tried > 1) {
    line("tried", fmt::format("{} points{}", finding.tried,
                              finding.exhaustive ? ", which are all that there are" : ""));
  }
  if (finding.skipped > 0) {
    line("skipped",
         fmt::format("{} of them as undefined; {}", finding.skipped, finding.first_skipped));
  }
  line("replay", replay_of(finding));
  return text;
}

std::size_t count_with(const Attack& attack, Truth holds) {
  return static_cast<std::size_t>(std::ranges::count_if(
      attack.findings, [&](const Finding& finding) { return finding.closest.holds == holds; }));
}

std::string attack_text(const Attack& attack, int digits) {
  if (!attack.is_of_file()) {
    return finding_text(attack.findings.front(), digits);
  }
  std::string text;
  for (const Finding& finding : attack.findings) {
    text += finding_text(finding, digits) + "\n";
  }
  return text + fmt::format(
                    "{} refuted, {} undecided, {} with no counterexample found (effort {}, "
                    "seed {}).\n",
                    count_with(attack, Truth::no), count_with(attack, Truth::undecided),
                    count_with(attack, Truth::yes), name_of(attack.options.effort),
                    attack.options.seed);
}

Json with_finding(Json json, const Finding& finding, int digits) {
  const Trial& closest = finding.closest;
  json.set("conjecture", finding.statement.inequality)
      .set("verdict", verdict_name(closest.holds))
      .set("at", assignment_json(finding.variables, closest.at))
      .set("left", figure_json(closest.left, digits))
      .set("relation", symbol_of(finding.relation))
      .set("right", figure_json(closest.right, digits))
      .set("margin", closest.margin ? figure_json(closest.margin, digits) : Json())
      .set("tried", finding.tried)
      .set("skipped", finding.skipped)
      .set("exhaustive", finding.exhaustive)
      .set("replay", replay_of(finding));
  return json;
}

std::string attack_json(const Attack& attack, int digits) {
  Json json = Json::object(
      {{"schema", 1}, {"seed", attack.options.seed}, {"effort", name_of(attack.options.effort)}});
  if (!attack.is_of_file()) {
    return with_finding(json, attack.findings.front(), digits).text();
  }
  std::vector<Json> list;
  list.reserve(attack.findings.size());
  for (const Finding& finding : attack.findings) {
    list.push_back(with_finding(Json::object({{"name", finding.statement.name}}), finding, digits));
  }
  return json.set("verdict", verdict_name(attack.stands())).set("conjectures", list).text();
}

std::string attack_junit(const Attack& attack, int digits) {
  TestSuite suite{"conjectures",
                  {{"seed", std::to_string(attack.options.seed)},
                   {"effort", std::string(name_of(attack.options.effort))}}};
  for (const Finding& finding : attack.findings) {
    const Statement& statement = finding.statement;
    const Truth holds = finding.closest.holds;
    suite.cases.push_back({attack.is_of_file() ? statement.name : statement.inequality,
                           TestCase::outcome_of(holds),
                           std::string(holds == Truth::yes ? "" : outcome_text(finding)),
                           finding_text(finding, digits)});
  }
  return junit_document("consched attack", {suite});
}

}  // namespace

std::string written(const Attack& attack, std::string_view format, int digits) {
  if (format == "junit") {
    return attack_junit(attack, digits);
  }
  return format == "json" ? attack_json(attack, digits) : attack_text(attack, digits);
}

}  // namespace consched::formula
