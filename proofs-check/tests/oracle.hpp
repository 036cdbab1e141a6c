#pragma once

#include <sys/types.h>

#include <string>

namespace consched {

/// The model extracted from Coq, as a child process that answers each query with one line.
class Oracle {
 public:
  /// Throws if the program cannot be started.
  explicit Oracle(std::string program);
  Oracle(const Oracle&) = delete;
  Oracle& operator=(const Oracle&) = delete;
  ~Oracle();

  /// Sends whole lines that need no answer.
  void tell(const std::string& lines) const;
  /// Throws if the model has stopped.
  std::string ask(const std::string& lines) const;

 private:
  int socket_ = -1;
  pid_t child_ = 0;
};

}  // namespace consched
