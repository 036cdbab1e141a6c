#include "cli/frame/command.hpp"

namespace consched::cli {

std::vector<Command> commands() {
  return {verify_command(), plan_command(),  evaluate_command(), distance_command(),
          attack_command(), sweep_command(), report_command(),   run_command()};
}

}  // namespace consched::cli
