#include "consched/input/rows/read_rows.hpp"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>

#include "consched/input/limits.hpp"
#include "consched/input/message.hpp"
#include "consched/input/rows/collector.hpp"
#include "consched/input/rows/totals.hpp"

namespace consched::input {
namespace {

void require_row_limit(bool holds) {
  if (!holds) {
    refuse("has more rows than the limit of {}", most_rows);
  }
}

struct alignas(64) RowWorker {
  Collector collector;
  Batch batch;
  Times times;

  std::size_t long_bytes() const {
    return times.interruptions.long_bytes() + times.censored.long_bytes();
  }
};

/// One reading of the rows up to a position. Workers split their stretches at once, each from a
/// guess of where its first row begins. Then each waits for the stretch above, whose end shows
/// whether the guess was right and which line that is, and only then collects its rows.
class RowPass {
 public:
  RowPass(const RowSource& source, const ChosenColumns& chosen, const Collector& fresh)
      : source_(source), next_(source.begin), place_(source.first) {
    const bool alone = chosen.steps && chosen.steps->needs_order();
    while (workers_.size() < (alone ? 1 : thread_count())) {
      workers_.push_back({fresh, Batch(chosen.indices.size())});
    }
  }

  RowWorker read(std::size_t end, std::size_t step, const Progress& progress) {
    const std::size_t count = (end - source_.begin + step - 1) / step;
    const auto task = [&](std::size_t index, std::size_t worker) {
      const std::size_t from = source_.begin + index * step;
      take(index, {from, std::min(from + step, end), index == 0}, workers_[worker]);
      if (progress && worker == 0) {
        progress(index, count);
      }
    };
    if (workers_.size() > 1) {
      parallel_for(count, task);
    }
    for (std::size_t index = turn_; index < count; ++index) {
      task(index, 0);
    }
    RowWorker& all = workers_.front();
    for (; workers_.size() > 1; workers_.pop_back()) {
      all.collector.merge(workers_.back().collector);
      all.times.interruptions.absorb(std::move(workers_.back().times.interruptions));
      all.times.censored.absorb(std::move(workers_.back().times.censored));
    }
    return std::move(all);
  }

 private:
  /// An error must wait: it may come of a wrong guess, and the workers below need their turn.
  std::exception_ptr fill(Stretch stretch, Batch& batch) const {
    batch.clear();
    batch.found.end = stretch.from;
    try {
      if (stretch.from < stretch.until) {
        source_.fill(stretch, batch);
      }
      return nullptr;
    } catch (...) {
      return std::current_exception();
    }
  }

  void take(std::size_t index, Stretch stretch, RowWorker& worker) {
    Batch& batch = worker.batch;
    std::exception_ptr error = fill(stretch, batch);
    {
      std::unique_lock guard(lock_);
      turned_.wait(guard, [&] { return turn_ == index; });
      if (!stretch.sure && batch.found.begin != next_) {
        error = fill({next_, stretch.until, true}, batch);
      }
      batch.origin = place_;
      place_ = place_ + batch.found.length;
      next_ = error ? source_.end : batch.found.end;
      ++turn_;
    }
    turned_.notify_all();

    const std::size_t rows_before = worker.collector.used();
    const std::size_t bytes_before = worker.long_bytes();
    worker.collector.add(batch, worker.times);
    rows_ += worker.collector.used() - rows_before;
    long_bytes_ += worker.long_bytes() - bytes_before;
    require_row_limit(rows_ <= most_rows);
    if (long_bytes_ > most_long_bytes) {
      refuse("the numbers, held exactly, fill more than the limit of {} MiB",
             most_long_bytes >> 20U);
    }
    try {
      if (error) {
        std::rethrow_exception(error);
      }
    } catch (const PlacedError& placed) {
      throw placed.from(batch.origin);
    }
  }

  const RowSource& source_;
  std::deque<RowWorker> workers_;
  std::atomic<std::size_t> rows_ = 0;
  std::atomic<std::size_t> long_bytes_ = 0;

  std::mutex lock_;
  std::condition_variable turned_;
  /// The stretch whose turn it is, and where its first row begins.
  std::size_t turn_ = 0;
  std::size_t next_;
  Place place_;
};

}  // namespace

LoadedAdvice read_rows(const Table& table, const ReadOptions& options, const Progress& progress,
                       std::size_t batch_bytes) {
  const ChosenColumns chosen = choose_columns(table.head, options);
  const RowSource source = table.rows(table.head, chosen);
  // With a filter, only reading the rows can tell.
  require_row_limit(!chosen.where.empty() || !source.has_more_rows_than(most_rows));
  // The first rows nearly always settle how to read all of them. Only if a late cell shows that
  // 1.234, 01/02/2024 or a '*' above it meant something else does it take another pass.
  Collector fresh(table.head, chosen, options);
  const std::size_t first_rows = 8192 / source.position_bytes;
  fresh.learn(RowPass(source, chosen, fresh)
                  .read(std::min(source.end, source.begin + first_rows), first_rows, {})
                  .collector);
  const std::size_t step = std::max<std::size_t>(1, batch_bytes / source.position_bytes);
  while (true) {
    RowWorker all = RowPass(source, chosen, fresh).read(source.end, step, progress);
    if (!fresh.learn(all.collector)) {
      Reading reading = all.collector.conclude();
      Points points(std::move(all.times.interruptions), std::move(all.times.censored));
      if (options.totals != Totals::keep && reading.censored == 0 && !chosen.weight &&
          !chosen.start && ends_in_a_sum(points)) {
        reading.warnings.emplace_back(
            "the latest time is about the sum of all the others, and is read as data; if it is a "
            "total, remove its row or label it Total, and if not, give --totals keep");
      }
      if (!chosen.if_constant.empty() && reading.used > 1 && points.earliest() == points.latest()) {
        reading.warnings.push_back(chosen.if_constant);
      }
      return {std::move(points), std::move(reading)};
    }
  }
}

}  // namespace consched::input
