#pragma once

#include <cstddef>

namespace consched {

/// The cores that this process may run on, or fewer under a control group's quota.
std::size_t usable_cores();

/// Makes room for this many more open files. The usual limit of 1,024 is too low for the most
/// processors and problems. It is raised no further than needed, because programs inherit it.
void allow_open_files(std::size_t count);

}  // namespace consched
