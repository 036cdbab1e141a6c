#include "command.hpp"

namespace consched::cli {

std::vector<Command> commands() { return {}; }

}  // namespace consched::cli
