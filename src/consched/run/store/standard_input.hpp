#pragma once

#include <filesystem>
#include <string>

#include "consched/run/store/workspace.hpp"

namespace consched {

/// A file that each contract can read from its start: the given one, or a copy in the workspace if
/// that can be read only once, like a pipe. "-" is the rest of this process's standard input.
std::filesystem::path rereadable(const std::string& name, Workspace& workspace);

}  // namespace consched
