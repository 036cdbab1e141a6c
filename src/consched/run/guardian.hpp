#pragma once

#include <sys/types.h>

#include <filesystem>

#include "consched/run/descriptor.hpp"

namespace consched {

/// A process that outlives a runner that is killed outright, to kill the running contract's process
/// group and remove the scratch folder. The kernel's parent-death signal would reach only the
/// contract's first process. It learns of the runner's end, whatever the cause, from a closed pipe.
class Guardian {
 public:
  explicit Guardian(const std::filesystem::path& scratch);
  Guardian(const Guardian&) = delete;
  Guardian& operator=(const Guardian&) = delete;
  ~Guardian();

  /// Names the group to kill, or 0 for none. Safe after fork().
  void watch(pid_t group) const { send_number(orders_.number(), group); }

 private:
  Descriptor orders_;
  pid_t process_ = 0;
};

}  // namespace consched
