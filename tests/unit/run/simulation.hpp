// A run on given times: no clock is read, and no program is started.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "consched/run/clock.hpp"
#include "consched/run/pacer.hpp"

namespace consched::simulation {

/// Lengths that double from a tiny one on, and finish at twice their length.
inline Timetable doubling_through(const Rational& length) {
  return {[next = length / 4096]() mutable {
    next *= 2;
    return Slot{next, 2 * next, 2 * next};
  }};
}

/// These lengths back to back and then doubling, each due a fiftieth, or a second, early.
inline Timetable listed(const std::vector<Rational>& lengths) {
  return {[lengths, index = std::size_t{0}, slot = Slot()]() mutable {
    slot.length = index < lengths.size() ? lengths[index++] : 2 * slot.length;
    slot.finish += slot.length;
    slot.due = slot.finish - std::min(slot.length / 50, Rational(1));
    return slot;
  }};
}

/// Contract i finishes at base^i, and goes to the processors and the problems in turn.
inline Timetable round_robin(std::size_t processors, std::size_t problems, const Rational& base) {
  const auto next = [=, index = std::size_t{0}]() mutable {
    const Rational finish = floor_to(pow(base, static_cast<long>(++index)), nanosecond());
    const Rational start = ceil(finish / pow(base, static_cast<long>(processors)) * 1000) / 1000;
    return Slot{finish - start, finish, finish, index % processors, index % problems};
  };
  return {next, processors, problems};
}

struct Ending {
  Rational after;
  ContractOutcome outcome = ContractOutcome::finished;
};
using Program = std::function<Ending(const PacedContract&)>;

/// The tries in the order of their ends, until there are `count` or the run is over.
inline std::vector<ContractRecord> run(Pacer pacer, std::size_t count, const Program& program,
                                       std::size_t processors = 1) {
  std::vector<ContractRecord> records;
  std::vector<std::optional<ContractRecord>> running(processors);
  for (Rational now; records.size() < count;) {
    std::optional<Rational> event;
    for (std::size_t index = 0; index < processors; ++index) {
      std::optional<ContractRecord>& record = running[index];
      if (record && record->end == now) {
        pacer.record(*record);
        records.push_back(*record);
        record.reset();
      }
      if (const auto contract = record ? std::nullopt : pacer.next(index, now)) {
        Ending ending =
            contract->budget.sign() > 0 ? program(*contract) : Ending{0, ContractOutcome::skipped};
        if (contract->patience && ending.after > *contract->patience) {
          ending = {*contract->patience, ContractOutcome::hung};
        }
        record = {*contract, ending.outcome, now + ending.after};
      }
      if (record || pacer.ready(index) > now) {
        const Rational time = record ? record->end : pacer.ready(index);
        event = std::min(event.value_or(time), time);
      }
    }
    if (!event) {
      break;
    }
    now = *event;
  }
  return records;
}

}  // namespace consched::simulation
