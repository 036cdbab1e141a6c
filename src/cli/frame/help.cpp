#include "cli/frame/help.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "cli/frame/terminal.hpp"

namespace consched::cli {
namespace {

constexpr std::size_t help_width = 80;
constexpr std::size_t meaning_column = 26;

/// The text filled into lines that start at `indent`; the caller has indented the first.
std::string filled_lines(const std::string& text, std::size_t indent) {
  std::istringstream words(text);
  std::string result;
  std::size_t column = indent;
  for (std::string word; words >> word;) {
    if (column > indent && column + 1 + word.size() > help_width) {
      result += '\n' + std::string(indent, ' ');
      column = indent;
    } else if (column > indent) {
      result += ' ';
      ++column;
    }
    result += word;
    column += word.size();
  }
  return result + '\n';
}

std::string help_heading(std::string_view title) {
  return '\n' + styled(Stream::output, Style::heading, title) + '\n';
}

std::string help_row(const HelpEntry& entry, std::size_t column) {
  const std::size_t used = 2 + entry.term.size();
  return "  " + styled(Stream::output, Style::name, entry.term) +
         (used + 2 <= column ? std::string(column - used, ' ') : '\n' + std::string(column, ' ')) +
         filled_lines(entry.meaning, column);
}

std::string help_section(std::string_view title, const std::vector<HelpEntry>& entries,
                         std::size_t column) {
  std::string text = help_heading(title);
  for (const HelpEntry& entry : entries) {
    text += help_row(entry, column);
  }
  return text;
}

std::string option_term(const Option& option) {
  if (option.is_positional()) {
    return (option.after_dashes ? "-- " : "") + option.name + (option.repeatable ? "..." : "");
  }
  return option.value.empty() ? option.name : option.name + " " + option.value;
}

}  // namespace

std::string version_text() { return "consched " CONSCHED_VERSION; }

std::string usage_line(const Command& command) {
  std::string line = "consched " + command.name;
  std::string tail;
  for (const Option& option : command.options) {
    if (option.after_dashes) {
      tail = " " + option_term(option);
    } else if (option.required) {
      line += " " + option_term(option);
    } else if (option.is_positional()) {
      line += " [" + option_term(option) + "]";
    }
  }
  return line + " [OPTION...]" + tail;
}

std::vector<HelpEntry> option_entries(const Command& command) {
  std::vector<HelpEntry> entries;
  for (const Option& option : command.options) {
    std::string meaning = option.help;
    if (!option.choices.empty()) {
      meaning += ". Choose " + alternatives_text(option.choices);
    }
    entries.push_back({option_term(option), meaning});
  }
  return entries;
}

std::vector<HelpEntry> advice_entries() {
  return {{"points(3,5,7)", "Predicted times; points(3:0.2,5:0.8) gives them weights"},
          {"uniform(a,b)",
           "Also exponential(mean), weibull(shape,scale), gamma(shape,scale) and "
           "pareto(alpha,minimum)"},
          {"normal(m,sigma)", "Conditioned on being positive; also lognormal(mu,sigma)"},
          {"hardest(D)", "The distribution on [D, 2D] under which no schedule beats 4 ln 2"},
          {"mix(0.3:A,0.7:B)", "A weighted mixture of expressions"},
          {"cap(A,T)",
           "Taken at T at the latest. Also shift(A,T), which is safe for its first T, and "
           "after(A,T), which has lasted for T"},
          {"FILE, or -",
           "One observed time a row, as a number or a duration like 90s, 1.5h or "
           "01:02:03; - is standard input"}};
}

std::vector<HelpEntry> exit_entries() {
  return {{"0", "Done, and everything holds"},
          {"1", "A claim or a limit is violated, or a run has no result"},
          {"2", "Bad usage or input"},
          {"3", "Undecided at the precision limit"}};
}

std::string overall_help(const std::vector<Command>& all) {
  constexpr std::size_t column = 12;
  std::string text = fmt::format("consched: {}\n", product_summary);
  text += help_heading("Usage:") +
          "  consched COMMAND [ARGUMENT...]\n  consched COMMAND --help\n  consched --version\n";
  text += help_heading("Commands:");
  for (const Command& command : all) {
    text += help_row({command.name, command.summary}, column);
  }
  text += help_heading("Examples:");
  for (const Command& command : all) {
    text += "  " + command.example + '\n';
  }
  return text + help_section("Exit status:", exit_entries(), 5);
}

std::string command_help(const Command& command) {
  std::string text = filled_lines(command.summary, 0);
  text += help_heading("Usage:") + "  " + usage_line(command) + '\n';
  std::vector<HelpEntry> entries = option_entries(command);
  entries.push_back({"-h, --help", "Show this help"});
  text += help_section("Arguments and options:", entries, meaning_column);
  if (std::ranges::any_of(command.options, &Option::is_advice)) {
    text += help_section("Advice:", advice_entries(), meaning_column);
  }
  return text + help_heading("Example:") + "  " + command.example + '\n';
}

}  // namespace consched::cli
