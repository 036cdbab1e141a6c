#pragma once

#include <string>
#include <vector>

#include "cli/frame/command.hpp"

namespace consched::cli {

std::string man_page(const std::vector<Command>& all);
std::string bash_completion(const std::vector<Command>& all);
std::string zsh_completion(const std::vector<Command>& all);
std::string fish_completion(const std::vector<Command>& all);

}  // namespace consched::cli
