#pragma once

#include <functional>

#include "consched/run/process/descriptor.hpp"
#include "consched/run/process/lineage.hpp"

namespace consched {

/// A process that outlives a runner that is killed outright, to kill the run's programs and tidy
/// up. The kernel's parent-death signal would reach only a contract's first process. It learns of
/// the runner's end, whatever the cause, from a closed pipe.
class Guardian {
 public:
  explicit Guardian(const std::function<void()>& tidy_up);
  Guardian(const Guardian&) = delete;
  Guardian& operator=(const Guardian&) = delete;
  ~Guardian();

  const Lineage& lineage() const { return lineage_; }
  /// Names a process group to kill with the lineage. Safe after fork().
  void watch(pid_t group) const { send_number(orders_.number(), group); }
  void forget(pid_t group) const { send_number(orders_.number(), -group); }

 private:
  Lineage lineage_;
  Descriptor orders_;
  pid_t process_ = 0;
};

}  // namespace consched
