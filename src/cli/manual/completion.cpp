#include <fmt/format.h>

#include <algorithm>

#include "cli/manual/manual.hpp"

namespace consched::cli {
namespace {

enum class Offer { nothing, choices, files, folders, program };

Offer offer_for(const Option& option) {
  if (option.after_dashes) {
    return Offer::program;
  }
  if (!option.choices.empty()) {
    return Offer::choices;
  }
  if (option.value == "DIR") {
    return Offer::folders;
  }
  return option.is_advice() || option.value.starts_with("FILE") ? Offer::files : Offer::nothing;
}

std::string spaced(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) {
    text += (text.empty() ? "" : " ") + word;
  }
  return text;
}

std::string with_backslashes(std::string_view text, std::string_view special) {
  std::string result;
  for (const char c : text) {
    if (special.find(c) != std::string_view::npos) {
      result += '\\';
    }
    result += c;
  }
  return result;
}

/// The same in all three shells, but for the backquote, which our texts do not use.
std::string double_quoted(std::string_view text) {
  return '"' + with_backslashes(text, "\\\"$") + '"';
}

std::string bash_offer(const Option& option) {
  switch (offer_for(option)) {
    case Offer::choices:
      return fmt::format("offer=(-W '{}')", spaced(option.choices));
    case Offer::files:
      return "offer=(-f)";
    case Offer::folders:
      return "offer=(-d)";
    default:
      return "offer=(-W '')";
  }
}

std::string bash_case(const Command& command) {
  std::string names = "--help";
  std::string values;
  std::string positional = bash_offer({});
  for (const Option& option : command.options) {
    if (!option.is_positional()) {
      names += " " + option.name;
      if (!option.value.empty()) {
        values += fmt::format("        {}:*) {} ;;\n", option.name, bash_offer(option));
      }
    } else if (!option.after_dashes) {
      positional = bash_offer(option);
    }
  }
  return fmt::format(R"(    {})
      case $previous:$word in
{}        *:-*) offer=(-W '{}') ;;
        *) {} ;;
      esac
      ;;
)",
                     command.name, values, names, positional);
}

std::string zsh_spec(const Option& option) {
  std::string action = " ";
  if (const Offer offer = offer_for(option); offer == Offer::choices) {
    action = "(" + with_backslashes(spaced(option.choices), ":") + ")";
  } else if (offer != Offer::nothing) {
    action = offer == Offer::folders ? "_files -/" : "_files";
  }
  const std::string many = option.repeatable ? "*" : "";
  if (option.is_positional()) {
    return fmt::format("{}:{}:{}", many, option.name, action);
  }
  const std::string help = "[" + with_backslashes(option.help, "[]:") + "]";
  if (option.value.empty()) {
    return option.name + help;
  }
  return fmt::format("{}{}={}:{}:{}", many, option.name, help, option.value, action);
}

std::string fish_line(const Command& command, const Option& option) {
  std::string line = "complete -c consched -n '__consched_in " + command.name + "'";
  if (!option.is_positional()) {
    line += " -l " + option.name.substr(2) + " -d " + double_quoted(option.help) +
            (option.value.empty() ? "" : " -r");
  }
  switch (offer_for(option)) {
    case Offer::choices:
      return line + " -f -a '" + spaced(option.choices) + "'\n";
    case Offer::files:
      return line + " -F\n";
    case Offer::folders:
      return line + " -f -a '(__fish_complete_directories)'\n";
    case Offer::program:
      return "complete -c consched -n 'contains -- -- (commandline -opc)' -F\n";
    default:
      return line + " -f\n";
  }
}

}  // namespace

std::string bash_completion(const std::vector<Command>& all) {
  std::string names;
  std::string cases;
  for (const Command& command : all) {
    names += command.name + " ";
    cases += bash_case(command);
  }
  return fmt::format(R"sh(# shellcheck shell=bash
_consched() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} offer=(-W '') i
  # Bash makes three words of --option=value.
  if [[ $word == = ]]; then
    word=
  elif [[ $previous == = ]]; then
    previous=${{COMP_WORDS[COMP_CWORD - 2]}}
  fi
  case ${{COMP_WORDS[1]}} in
{}  esac
  ((COMP_CWORD > 1)) || offer=(-W '{}--help --version')
  for ((i = 2; i < COMP_CWORD; i++)); do
    if [[ ${{COMP_WORDS[i]}} == -- ]]; then
      offer=(-f)
      ((i + 1 < COMP_CWORD)) || offer=(-c)
      break
    fi
  done
  [[ ${{offer[0]}} == -W ]] || compopt -o filenames 2>/dev/null
  mapfile -t COMPREPLY < <(compgen "${{offer[@]}}" -- "$word")
}}
complete -F _consched consched
)sh",
                     cases, names);
}

std::string zsh_completion(const std::vector<Command>& all) {
  std::string names;
  std::string cases;
  for (const Command& command : all) {
    names += "\n    " + double_quoted(command.name + ":" + command.summary);
    cases += fmt::format("  {})\n    _arguments '--help[Show the help]'", command.name);
    for (const Option& option : command.options) {
      if (!option.after_dashes) {
        cases += " \\\n      " + double_quoted(zsh_spec(option));
      }
    }
    cases += "\n    ;;\n";
  }
  return fmt::format(R"sh(#compdef consched
if ((CURRENT == 2)); then
  local -a subcommands=({}
    '--help:Show the help' '--version:Show the version')
  _describe command subcommands
  return
fi
local -i dashes=${{words[(ie)--]}}
if ((dashes < CURRENT)); then
  shift $dashes words
  ((CURRENT -= dashes))
  _normal
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)sh",
                     names, cases);
}

std::string fish_completion(const std::vector<Command>& all) {
  std::string script = R"(function __consched_in
    set -l words (commandline -opc)
    test "$words[2]" = "$argv[1]"; and not contains -- -- $words
end
complete -c consched -f
complete -c consched -l help -d 'Show the help'
complete -c consched -n __fish_use_subcommand -l version -d 'Show the version'
)";
  for (const Command& command : all) {
    script += fmt::format("complete -c consched -n __fish_use_subcommand -a {} -d {}\n",
                          command.name, double_quoted(command.summary));
    for (const Option& option : command.options) {
      script += fish_line(command, option);
    }
  }
  return script;
}

}  // namespace consched::cli
