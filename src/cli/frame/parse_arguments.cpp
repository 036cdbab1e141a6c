#include "cli/frame/parse_arguments.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "consched/number/parse.hpp"
#include "consched/support/suggestion.hpp"

namespace consched::cli {
namespace {

/// CLI11 only sorts the words. The checks are below, where a message can suggest a remedy.
void declare_option(CLI::App& parser, const Option& option) {
  if (!option.is_positional() && option.value.empty()) {
    parser.add_flag(option.name)->disable_flag_override();
    return;
  }
  CLI::Option* added = parser.add_option(option.name);
  if (!option.is_positional()) {
    added->take_all();
  } else if (option.repeatable) {
    added->take_all()->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args();
  }
}

std::vector<std::string> option_names(const Command& command) {
  std::vector<std::string> names{"--help"};
  for (const Option& option : command.options) {
    if (!option.is_positional()) {
      names.push_back(option.name);
    }
  }
  return names;
}

/// CLI11 would take the next option's name for the missing value.
void refuse_missing_values(const Command& command, const std::vector<std::string>& words) {
  const std::vector<std::string> names = option_names(command);
  for (std::size_t i = 0; i < words.size() && words[i] != "--"; ++i) {
    const bool ends_in_equals = words[i].ends_with('=');
    const auto option = std::ranges::find(
        command.options, words[i].substr(0, words[i].size() - (ends_in_equals ? 1 : 0)),
        &Option::name);
    if (option == command.options.end() || option->is_positional() || option->value.empty()) {
      continue;
    }
    if (ends_in_equals || i + 1 == words.size() || words[i + 1].empty() || words[i + 1] == "--" ||
        std::ranges::count(names, words[i + 1].substr(0, words[i + 1].find('='))) > 0) {
      throw InputError(fmt::format("{0} needs a value: {0} {1}", option->name, option->value));
    }
  }
}

void refuse_leftovers(const Command& command, std::vector<std::string> words, bool lacks_dashes) {
  std::erase(words, "--");
  if (words.empty()) {
    return;
  }
  const std::string& word = words.front();
  std::string hint = fmt::format("; see consched {} --help", command.name);
  if (lacks_dashes) {
    hint = "; put -- before the program to run";
  }
  if (word.size() < 2 || !word.starts_with('-')) {
    throw InputError("unexpected argument " + in_quotes(word) + hint);
  }
  const std::string name = word.substr(0, word.find('='));
  const std::string suggestion = did_you_mean(name, option_names(command));
  throw InputError(fmt::format("{} has no option {}{}", command.name, in_quotes(name),
                               suggestion.empty() ? hint : suggestion));
}

void check_values(const Command& command, const Option& option,
                  const std::vector<std::string>& values) {
  if (option.required && values.empty()) {
    throw InputError(fmt::format("{} needs {}{}{}; for example: {}", command.name,
                                 option.after_dashes ? "-- " : "", option.name,
                                 option.value.empty() ? "" : " " + option.value, command.example));
  }
  if (values.size() > 1 && !option.repeatable && !option.value.empty()) {
    throw InputError(option.name + " is given more than once");
  }
  for (const std::string& value : values) {
    option.require_choice(value);
  }
}

}  // namespace

std::optional<Arguments> parse_arguments(const Command& command, std::vector<std::string> words) {
  const auto dashes = std::ranges::find(words, "--");
  if (std::any_of(words.begin(), dashes,
                  [](const std::string& word) { return word == "--help" || word == "-h"; })) {
    return std::nullopt;
  }
  const bool takes_tail = std::ranges::any_of(command.options, &Option::after_dashes);
  const bool lacks_dashes = takes_tail && dashes == words.end();
  std::vector<std::string> tail;
  if (takes_tail && !lacks_dashes) {
    tail.assign(dashes + 1, words.end());
    words.erase(dashes, words.end());
  }
  refuse_missing_values(command, words);

  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  for (const Option& option : command.options) {
    if (!option.after_dashes) {
      declare_option(parser, option);
    }
  }
  try {
    parser.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  refuse_leftovers(command, parser.remaining(), lacks_dashes);

  Arguments arguments;
  for (const Option& option : command.options) {
    const std::vector<std::string>& values =
        option.after_dashes ? tail : parser.get_option(option.name)->results();
    check_values(command, option, values);
    if (!values.empty()) {
      arguments.set(option.name, values);
    }
  }
  return arguments;
}

}  // namespace consched::cli
