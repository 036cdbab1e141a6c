#pragma once

#include "consched/run/store/run_log.hpp"

namespace consched {

/// Where a run of this command into this file takes up, by the log of earlier ones and the file's
/// label. A log that does not exist yet is empty. Throws InputError if it is not their log.
Resumption read_resumption(const std::string& path, const CommandTemplate& command,
                           const ResultFile& result, const Warn& warn);

}  // namespace consched
