#include <algorithm>
#include <csignal>
#include <exception>

#include "cli/frame/command.hpp"
#include "cli/frame/help.hpp"
#include "cli/frame/parse_arguments.hpp"
#include "cli/frame/programs.hpp"
#include "cli/frame/terminal.hpp"
#include "consched/number/environment.hpp"
#include "consched/number/parse.hpp"
#include "consched/output/output.hpp"
#include "consched/support/suggestion.hpp"

namespace consched::cli {
namespace {

std::vector<std::string> command_names(const std::vector<Command>& all) {
  std::vector<std::string> names(all.size());
  std::ranges::transform(all, names.begin(), &Command::name);
  return names;
}

const Command& command_named(const std::vector<Command>& all, const std::string& name) {
  if (const auto found = std::ranges::find(all, name, &Command::name); found != all.end()) {
    return *found;
  }
  std::vector<std::string> names = command_names(all);
  const std::string choose = "; choose " + alternatives_text(names);
  names.insert(names.end(), {"--help", "--version"});
  const std::string suggestion = did_you_mean(name, names);
  throw InputError("unknown command " + in_quotes(name) +
                   (suggestion.empty() ? choose : suggestion));
}

Exit dispatch(const std::vector<std::string>& words) {
  const std::vector<Command> all = commands();
  if (words.empty()) {
    throw InputError("name a command: " + alternatives_text(command_names(all)) +
                     "; see consched --help");
  }
  const std::string& first = words.front();
  if (first == "--version") {
    write_standard_output(version_text() + '\n');
  } else if (first == "--help" || first == "-h" || first == "help") {
    write_standard_output(words.size() > 1 ? command_help(command_named(all, words[1]))
                                           : overall_help(all));
  } else {
    const Command& command = command_named(all, first);
    if (const auto arguments = parse_arguments(command, {words.begin() + 1, words.end()})) {
      return command.run(*arguments);
    }
    write_standard_output(command_help(command));
  }
  return Exit::done;
}

/// For an allocation that fails where no exception may leave.
void exit_if_out_of_memory() {
  try {
    if (const std::exception_ptr failure = std::current_exception()) {
      std::rethrow_exception(failure);
    }
  } catch (const std::bad_alloc&) {
    exit_out_of_memory();
  } catch (...) {
    return;
  }
}

int fail_with(const char* message, Exit status) {
  tell(Style::bad, message);
  return static_cast<int>(status);
}

}  // namespace

int consched_main(int argc, char** argv) {
  // A closed pipe or a file size limit must surface as a failed write, with a message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  static const std::terminate_handler usual = std::set_terminate([] {
    exit_if_out_of_memory();
    usual();
  });
  try {
    const ArithmeticEnvironment environment;
    return static_cast<int>(dispatch({argv + std::min(argc, 1), argv + argc}));
  } catch (const UndecidedError& error) {
    return fail_with(error.what(), Exit::undecided);
  } catch (const std::bad_alloc&) {
    exit_out_of_memory();
  } catch (const std::exception& error) {
    return fail_with(error.what(), Exit::bad_input);
  }
}

}  // namespace consched::cli
