#include "cli/frame/command.hpp"

namespace consched::cli {

std::vector<Command> commands() {
  return {verify_command(),   plan_command(),   evaluate_command(),
          distance_command(), report_command(), run_command()};
}

}  // namespace consched::cli
