#pragma once

#include <vector>

#include "consched/plan/first/search/fastest.hpp"
#include "consched/plan/first/search/scaled_worth.hpp"

namespace consched {

/// Which contract is to serve which times. Once that is fixed, the best lengths are a linear
/// program.
struct Assignment {
  struct Contract {
    /// It finishes between these two times.
    Rational soonest;
    Rational deadline;
    /// The probability that it finishes;
    double survival = 0;
    /// or for the objective `worst` the latest time that it serves, which is otherwise 0.
    Rational latest;
    /// Its worth is taken to be the least of these lines in its length.
    std::vector<Worth::Line> worth{{0, 1}};
  };

  /// The first of `contracts` has this index, and a scaled fastest schedule leads up to it.
  std::size_t index = 0;
  std::vector<Contract> contracts;
};

/// A schedule of the class, without the part of the fastest schedule that leads up to it.
struct Candidate {
  std::size_t index = 0;
  Rational first_finish;
  std::vector<Rational> lengths;

  Schedule completed(const Fastest& fastest) const;

  /// A finish, and in units of 2^unit its time and what it adds to the worth.
  struct Rise {
    Rational finish;
    double time;
    double profit;
  };
  /// Up to the first finish from `end` on.
  std::vector<Rise> rises(const Fastest& fastest, long unit, double end,
                          const ScaledWorth& worth = ScaledWorth()) const;
};

/// The best schedule that a search has found. Its profit is an estimate, which only steers.
struct Incumbent {
  Candidate candidate;
  double profit = 0;

  void offer(Incumbent other);
};

/// A schedule that meets the deadlines, with lengths chosen for the objective.
Candidate realise(const Assignment& assignment, const Fastest& fastest);

/// No schedule of the class that fits the assignment earns more from these contracts.
Rational profit_upper_bound(const Assignment& assignment, const Fastest& fastest);
/// Gives each contract lines that lie above the worth at all the lengths that its times allow.
void bound_worth(Assignment& assignment, const Fastest& fastest, const Worth& worth);

/// A schedule of the class that finishes no later than any target, and on them if they form one.
Schedule follow(std::vector<Rational> targets, const FirstClass& among);
/// The same for targets from the contract with this index on.
Schedule follow(std::vector<Rational> targets, const Fastest& fastest, std::size_t index);

/// A decimal with few digits in (low, high].
Rational short_decimal(const Rational& low, const Rational& high);

}  // namespace consched
