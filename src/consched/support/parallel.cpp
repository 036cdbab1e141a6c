#include "consched/support/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "consched/support/error.hpp"

namespace consched {
namespace {

std::atomic<std::size_t> chosen_thread_count{0};
thread_local bool inside_parallel_for = false;
thread_local std::stop_token own_stop;

}  // namespace

std::size_t thread_count() {
  static const auto cores = std::clamp<std::size_t>(std::thread::hardware_concurrency(), 1, 8);
  const std::size_t chosen = chosen_thread_count;
  return chosen == 0 ? cores : chosen;
}

void set_thread_count(std::size_t count) { chosen_thread_count = count; }

void until_stopped(const std::stop_token& stop, const std::function<void()>& work) {
  const auto restore = [](std::stop_token* before) { own_stop = *before; };
  std::stop_token before = std::exchange(own_stop, stop);
  const std::unique_ptr<std::stop_token, decltype(restore)> guard(&before);
  check_cancelled();
  work();
}

void check_cancelled() {
  if (own_stop.stop_requested()) {
    throw Cancelled();
  }
}

void parallel_for(std::size_t count,
                  const std::function<void(std::size_t index, std::size_t worker)>& task) {
  const std::size_t workers = inside_parallel_for ? 1 : std::min(thread_count(), count);
  if (workers <= 1) {
    for (std::size_t index = 0; index < count; ++index) {
      check_cancelled();
      task(index, 0);
    }
    return;
  }
  std::atomic<std::size_t> next{0};
  std::mutex lock;
  std::size_t failed_index = count;
  std::exception_ptr failure;
  const auto work = [&, stop = own_stop](std::size_t worker) {
    own_stop = stop;
    inside_parallel_for = true;
    for (std::size_t index = next++; index < count; index = next++) {
      try {
        check_cancelled();
        task(index, worker);
      } catch (...) {
        const std::scoped_lock guard(lock);
        next = count;
        if (index < failed_index) {
          failed_index = index;
          failure = std::current_exception();
        }
      }
    }
    inside_parallel_for = false;
  };
  {
    std::vector<std::jthread> threads;
    for (std::size_t worker = 1; worker < workers; ++worker) {
      try {
        threads.emplace_back(work, worker);
      } catch (const std::exception&) {
        break;  // Threads or memory ran out. Those that did start do all the work.
      }
    }
    work(0);
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

Progress part_of(const Progress& progress, double from, double until) {
  if (!progress) {
    return {};
  }
  constexpr std::size_t whole = 1000;
  return [=, state = std::make_shared<std::pair<std::mutex, std::size_t>>()](std::size_t done,
                                                                             std::size_t total) {
    const double share = static_cast<double>(done) / static_cast<double>(total);
    const double part = done < total ? from + (until - from) * share : until;
    auto& [lock, reached] = *state;
    const std::scoped_lock guard(lock);
    reached = std::max(reached, static_cast<std::size_t>(part * whole));
    progress(reached, whole);
  };
}

}  // namespace consched
