#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>
#include <sstream>

#include "command.hpp"
#include "consched/report/output.hpp"

namespace consched::cli {
namespace {

void declare(CLI::App& parser, const Option& option) {
  const bool positional = !option.name.starts_with('-');
  if (!positional && option.value.empty()) {
    parser.add_flag(option.name)->description(option.help);
    return;
  }
  CLI::Option* added = parser.add_option(option.name)->description(option.help);
  added->type_name(option.value)->required(option.required);
  if (option.repeatable) {
    added->take_all()->expected(1, positional ? CLI::detail::expected_max_vector_size : 1);
  }
  if (!option.choices.empty()) {
    added->check(CLI::IsMember(option.choices));
  }
}

Exit dispatch(int argc, char** argv) {
  CLI::App parser("Certified contract scheduling with advice about the interruption", "consched");
  parser.set_version_flag("--version", "consched " CONSCHED_VERSION);
  parser.require_subcommand(1);
  const std::vector<Command> all = commands();
  for (const Command& command : all) {
    CLI::App* subparser = parser.add_subcommand(command.name, command.summary);
    subparser->footer("Example:\n  " + command.example);
    for (const Option& option : command.options) {
      declare(*subparser, option);
    }
  }
  try {
    parser.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    parser.exit(request, text);
    write_standard_output(text.str());
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  const CLI::App* chosen = parser.get_subcommands().front();
  const Command& command = *std::ranges::find(all, chosen->get_name(), &Command::name);
  Arguments arguments;
  for (const Option& option : command.options) {
    if (const CLI::Option* given = chosen->get_option(option.name); given->count() > 0) {
      arguments.set(option.name, given->results());
    }
  }
  return command.run(arguments);
}

int fail(const char* message, Exit status) {
  std::cerr << "consched: " << message << '\n';
  return static_cast<int>(status);
}

}  // namespace
}  // namespace consched::cli

int main(int argc, char** argv) {
  using consched::cli::Exit;
  using consched::cli::fail;
  // A closed pipe or a file size limit must surface as a failed write, with a message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return static_cast<int>(consched::cli::dispatch(argc, argv));
  } catch (const consched::UndecidedError& error) {
    return fail(error.what(), Exit::undecided);
  } catch (const std::bad_alloc&) {
    return fail("out of memory", Exit::bad_input);
  } catch (const std::exception& error) {
    return fail(error.what(), Exit::bad_input);
  }
}
