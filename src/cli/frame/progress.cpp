#include "cli/frame/progress.hpp"

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <iostream>
#include <memory>
#include <mutex>
#include <utility>

namespace consched::cli {
namespace {

class ProgressLine {
 public:
  explicit ProgressLine(std::string label) : label_(std::move(label)) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  void show(std::size_t done, std::size_t total) {
    const std::scoped_lock guard(lock_);
    if (done >= total) {
      erase();
    } else if (Clock::now() >= next_) {
      std::cerr << '\r' << label_ << ' ' << 100 * done / total << "%\033[K" << std::flush;
      next_ = Clock::now() + std::chrono::milliseconds(100);
      visible_ = true;
    }
  }

 private:
  using Clock = std::chrono::steady_clock;

  void erase() {
    if (std::exchange(visible_, false)) {
      std::cerr << "\r\033[K" << std::flush;
    }
  }

  std::string label_;
  std::mutex lock_;
  Clock::time_point next_ = Clock::now() + std::chrono::milliseconds(300);
  bool visible_ = false;
};

}  // namespace

Progress terminal_progress(std::string label) {
  if (isatty(STDERR_FILENO) == 0) {
    return {};
  }
  return [line = std::make_shared<ProgressLine>(std::move(label))](
             std::size_t done, std::size_t total) { line->show(done, total); };
}

Progress logged_progress(std::string label) {
  if (Progress on_terminal = terminal_progress(label)) {
    return on_terminal;
  }
  return [label, shown = std::make_shared<std::atomic<std::size_t>>()](std::size_t done,
                                                                       std::size_t total) {
    const std::size_t tenths = 10 * done / total;
    if (std::size_t before = *shown;
        tenths > before && shown->compare_exchange_strong(before, tenths)) {
      std::cerr << label + " " + std::to_string(10 * tenths) + "%\n";
    }
  };
}

}  // namespace consched::cli
