#pragma once

#include "cli/frame/command.hpp"
#include "consched/service/answer.hpp"

namespace consched::cli {

/// The advice and those of the task's options that were typed.
Request request_in(const Arguments& arguments, Task task);
/// Shows progress on a terminal, and warnings on standard error.
Observer terminal_observer();

}  // namespace consched::cli
