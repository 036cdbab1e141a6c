// The inputs of the trials. Each function draws an ordinary or an adversarial one, which the type
// holds exactly. The templates are for up to 1 or 8 processors.
#pragma once

#include "consched/number/random.hpp"
#include "consched/schedule/geometric.hpp"
#include "consched/study/precision/textbook.hpp"

namespace consched {

Growth growth_in(const Problem& problem);
Geometric member_in(const Problem& problem);

template <long Processors = 1>
Problem member_and_time(Random& random, const Arithmetic& type, bool adversarial);
Problem member_and_scale(Random& random, const Arithmetic& type, bool adversarial);
template <long Processors = 1>
Problem weighted_times(Random& random, const Arithmetic& type, bool adversarial);
template <long Processors = 1>
Problem times_and_size(Random& random, const Arithmetic& type, bool adversarial);
Problem evenly_spaced_set(Random& random, const Arithmetic& type, bool adversarial);
Problem set_with_doubles(Random& random, const Arithmetic& type, bool adversarial);
Problem normal_problem(Random& random, const Arithmetic& type, bool adversarial);
Problem size_problem(Random& random, const Arithmetic& type, bool adversarial);
Problem epsilon_problem(Random& random, const Arithmetic& type, bool adversarial);
Problem collection_problem(Random& random, const Arithmetic& type, bool adversarial);
Problem early_problem(Random& random, const Arithmetic& type, bool adversarial);
Problem reach_problem(Random& random, const Arithmetic& type, bool adversarial);
Problem list_end_problem(Random& random, const Arithmetic& type, bool adversarial);
Problem one_time_problem(Random& random, const Arithmetic& type, bool adversarial);
Problem base_problem(Random& random, const Arithmetic& type, bool adversarial);

}  // namespace consched
