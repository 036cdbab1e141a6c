#pragma once

#include <string>

#include "consched/support/parallel.hpp"

namespace consched::cli {

/// Shows "label 42%" on standard error, if that is a terminal and the work takes a while. The line
/// is erased when the work is done or the last copy goes. Any thread may call it.
Progress terminal_progress(std::string label);
/// The same for work that takes minutes. A log cannot redraw a line, so it gets one for each tenth.
Progress logged_progress(std::string label);

}  // namespace consched::cli
