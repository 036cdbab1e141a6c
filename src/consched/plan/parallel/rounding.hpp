#pragma once

// From a sequence in doubles to a schedule with exact times, and back.

#include "consched/plan/first/first_class.hpp"
#include "consched/plan/parallel/simulation.hpp"

namespace consched::annealing {

/// The same sequence with fewer contracts, shorter decimals and an earlier rule, wherever that
/// costs nothing.
Sequence simplified(const Model& model, Sequence sequence);

/// A schedule whose finishes are the sequence's deadlines exactly, and its other times to so many
/// digits. It may fall outside the class, which is for the caller to check. Nothing if a contract
/// is lost in the rounding.
std::optional<Schedule> rounded(const Model& model, const Sequence& sequence,
                                const FirstClass& among, int digits);

/// The listed contracts of a schedule.
Sequence sequence_of(const Model& model, const Schedule& schedule);

}  // namespace consched::annealing
