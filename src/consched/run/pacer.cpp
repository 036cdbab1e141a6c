#include "consched/run/pacer.hpp"

#include <algorithm>
#include <utility>

namespace consched {

Pacer::Pacer(Timetable timetable, const Pacing& pacing, std::vector<Resumption> from)
    : timetable_(std::move(timetable)),
      processors_(timetable_.processors),
      opened_(timetable_.problems) {
  from.resize(timetable_.problems);
  for (const Resumption& resumption : from) {
    problems_.emplace_back(pacing, timetable_, resumption);
  }
}

bool Pacer::is_over() const { return std::ranges::all_of(problems_, &ProblemPace::is_over); }

// The problems of one processor may all be over, so the search for its next contract needs an end.
bool Pacer::read_slot() {
  if (!timetable_.next || is_over() || queued_ > 64 * (processors_.size() + problems_.size())) {
    return false;
  }
  Slot slot = timetable_.next();
  const std::size_t problem = slot.problem;
  if (problems_[problem].wants(slot)) {
    processors_[slot.processor].turns.push_back({++numbered_, slot, !opened_[problem]});
    opened_[problem] = true;
    ++queued_;
  }
  return true;
}

void Pacer::drop_turn(Processor& processor) {
  processor.turns.pop_front();
  --queued_;
}

Pacer::Turn* Pacer::current_turn(std::size_t processor) {
  Processor& own = processors_[processor];
  do {
    while (!own.is_busy && !own.turns.empty() &&
           problems_[own.turns.front().slot.problem].is_over()) {
      drop_turn(own);
    }
  } while (own.turns.empty() && read_slot());
  return own.turns.empty() ? nullptr : &own.turns.front();
}

std::optional<PacedContract> Pacer::next(std::size_t processor, const Rational& now) {
  Processor& own = processors_[processor];
  while (const Turn* const turn = now < own.ready ? nullptr : current_turn(processor)) {
    PacedContract contract = problems_[turn->slot.problem].contract(turn->slot, now, turn->opens);
    if (contract.budget.sign() > 0 || !turn->has_result) {
      contract.number = turn->number;
      own.is_busy = true;
      return contract;
    }
    drop_turn(own);
  }
  return std::nullopt;
}

void Pacer::record(const ContractRecord& record) {
  const Slot& slot = record.contract.planned;
  Processor& own = processors_[slot.processor];
  own.is_busy = false;
  if (const std::optional<Rational> pause = problems_[slot.problem].record(record)) {
    // A pause must not take the time of the processor's next contract.
    own.ready = std::min(record.end + *pause, slot.due);
    own.turns.front().has_result |= gave_result(record.outcome);
  } else {
    drop_turn(own);
  }
}

Rational Pacer::next_length(std::size_t problem) {
  const auto is_its = [&](const Turn& turn) { return turn.slot.problem == problem; };
  Rational longest;
  for (std::size_t processor = 0; processor < processors_.size(); ++processor) {
    if (const Turn* const turn = current_turn(processor); turn != nullptr && is_its(*turn)) {
      longest = std::max(longest, turn->slot.length);
    }
  }
  // With more problems than processors, its next turn may come after those of others.
  while (longest.sign() == 0 && !problems_[problem].is_over()) {
    for (const Processor& processor : processors_) {
      if (const auto turn = std::ranges::find_if(processor.turns, is_its);
          turn != processor.turns.end()) {
        longest = std::max(longest, turn->slot.length);
      }
    }
    if (longest.sign() == 0 && !read_slot()) {
      break;
    }
  }
  return longest;
}

}  // namespace consched
