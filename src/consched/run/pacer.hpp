#pragma once

#include <deque>
#include <optional>

#include "consched/run/problem_pace.hpp"

namespace consched {

/// Hands each processor its contracts, with budgets that are decided from the times that it is
/// told. It reads no clock.
///
/// A processor never waits for a planned start: a result that comes early does no harm.
class Pacer {
 public:
  /// `from` has an entry for each problem, or none. A timetable without `next` has no contracts.
  Pacer(Timetable timetable, const Pacing& pacing, std::vector<Resumption> from = {});

  /// The next contract of a free processor, with the longest budget that should still end by its
  /// planned finish. Nothing if it has none for now.
  std::optional<PacedContract> next(std::size_t processor, const Rational& now);
  void record(const ContractRecord& record);

  /// The end of the pause before a retry.
  const Rational& ready(std::size_t processor) const { return processors_[processor].ready; }
  /// The longest of the problem's contracts that are running or come next.
  Rational next_length(std::size_t problem);
  const ProblemPace& pace(std::size_t problem) const { return problems_[problem]; }
  /// Whether every problem is solved, or has a program that has stopped using its time.
  bool is_over() const;

 private:
  struct Turn {
    long number;
    Slot slot;
    /// It is the first of its problem.
    bool opens;
    bool has_result = false;
  };
  struct Processor {
    /// The first may be running.
    std::deque<Turn> turns;
    Rational ready;
    bool is_busy = false;
  };

  bool read_slot();
  Turn* current_turn(std::size_t processor);
  void drop_turn(Processor& processor);

  Timetable timetable_;
  std::vector<Processor> processors_;
  std::vector<ProblemPace> problems_;
  std::vector<bool> opened_;
  long numbered_ = 0;
  std::size_t queued_ = 0;
};

}  // namespace consched
