#pragma once

#include <vector>

#include "consched/advice/advice.hpp"
#include "consched/schedule/growth.hpp"

namespace consched {

/// Taylor expansions that bound the expected profit on a cell of phases from above.
///
/// With c = start·e^x, E[ℓ] = start·e^x·(h(start) − F(x)), where F adds up what each finish time
/// has lost in probability. Every term of F rises, so leaving some out gives a function that is at
/// least E[ℓ] and exceeds it by more and more. The terms that are analytic on the cell are expanded
/// in x, where they cancel as they do in truth.
class ProfitExpansion {
 public:
  /// Takes the terms that matter at this relative accuracy, and expands them to this degree.
  ProfitExpansion(std::vector<Advice::Component> components, Bits accuracy, std::size_t degree,
                  Growth growth = {});

  /// A polynomial in x that encloses that function on the whole cell: its last coefficient is
  /// Lagrange's remainder. Its derivative and its integral enclose the function's too. `height`
  /// encloses h(start).
  Series operator()(const Rational& start, const Rational& end, const Interval& height) const;

  /// The x of a phase.
  Interval position(const Rational& start, const Rational& phase) const {
    return log(Interval(phase / start, bits_));
  }

 private:
  struct Term {
    long index;
    Interval factor;
  };

  std::vector<Advice::Component> components_;
  Growth growth_;
  Bits bits_;
  std::size_t degree_;
  /// Those of each component.
  std::vector<std::vector<Term>> terms_;
};

}  // namespace consched
