// plan, evaluate and distance: the words become a request, and its answer is printed.

#include "cli/requests.hpp"

#include "cli/frame/output_options.hpp"
#include "cli/frame/progress.hpp"
#include "cli/frame/terminal.hpp"
#include "consched/output/answer.hpp"
#include "consched/output/output.hpp"

namespace consched::cli {
namespace {

Exit print_answer(const Arguments& arguments, Task task) {
  const int digits = output_digits(arguments);
  const Answer answer = answer_and_write(request_in(arguments, task), terminal_observer());
  write_standard_output(
      output_format(arguments) == "json"
          ? answer_json(answer, digits)
          : answer_text(answer, arguments.has("--digits") ? std::optional(digits) : std::nullopt));
  for (const std::string& line : answer.shortfalls) {
    tell(Style::bad, line);
  }
  return exit_for(answer.holds);
}

Command command_for(Task task, std::string summary, std::string example) {
  Options advice{{.name = "ADVICE",
                  .help = "An expression such as normal(500,25), a file of times, or -",
                  .required = true}};
  if (task == Task::distance) {
    advice.push_back(
        {.name = "ADVICE2", .help = "The advice to compare it with", .required = true});
  }
  return {std::string(name_of(task)), std::move(summary), std::move(example),
          advice + options_of(task) + output_options(),
          [task](const Arguments& arguments) { return print_answer(arguments, task); }};
}

}  // namespace

Request request_in(const Arguments& arguments, Task task) {
  Request request{task};
  for (const char* side : {"ADVICE", "ADVICE2"}) {
    if (arguments.has(side)) {
      request.advice.emplace_back(arguments.text(side));
    }
  }
  for (const Option& option : options_of(task)) {
    for (const std::string& value : arguments.all(option.name)) {
      request.set(option.name, value);
    }
  }
  return request;
}

Observer terminal_observer() {
  return {terminal_progress,
          [](const std::string& text) { tell(Style::warning, "warning: " + text); }};
}

Command plan_command() {
  return command_for(Task::plan, "Find the best robust schedule for the advice",
                     "consched plan 'normal(500,25)' --tolerance 1%");
}

Command evaluate_command() {
  return command_for(Task::evaluate,
                     "Give the consistency and robustness of a schedule, and hold them to limits",
                     "consched evaluate 'points(3,5,7)' --contracts 1,2,4 --max-robustness 4");
}

Command distance_command() {
  return command_for(Task::distance, "Give the earth mover's distance between two pieces of advice",
                     "consched distance 'points(3,5,7)' 'uniform(2,8)'");
}

}  // namespace consched::cli
