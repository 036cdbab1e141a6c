#pragma once

#include <cstddef>
#include <functional>
#include <stop_token>

namespace consched {

/// The number of threads that parallel_for uses: the cores, at most 8, unless it was set.
std::size_t thread_count();
void set_thread_count(std::size_t count);

/// Calls task(index, worker) once for each index below `count`. Calls with the same `worker`, which
/// is below thread_count(), never overlap. Of several exceptions, that of the lowest index is
/// rethrown, so the outcome does not depend on timing. A nested call runs on its caller's thread.
void parallel_for(std::size_t count,
                  const std::function<void(std::size_t index, std::size_t worker)>& task);

/// Does the work on this thread. Once a stop is requested, the next task of any parallel_for in it,
/// and the next check_cancelled, throws Cancelled.
void until_stopped(const std::stop_token& stop, const std::function<void()>& work);
void check_cancelled();

/// Told how much of a long computation is done. It may be empty.
using Progress = std::function<void(std::size_t done, std::size_t total)>;
/// For work that takes a progress from one share of the whole to another. It never runs backward.
Progress part_of(const Progress& progress, double from, double until);

}  // namespace consched
