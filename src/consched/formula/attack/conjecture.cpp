#include "consched/formula/attack/conjecture.hpp"

#include <algorithm>
#include <cmath>

namespace consched::formula {
namespace {

Relation take_relation(input::Parser& parser) {
  using enum Relation;
  for (const Relation relation : {at_most, less, at_least, greater}) {
    if (parser.take(symbol_of(relation))) {
      return relation;
    }
  }
  if (!parser.take("==") && !parser.take("=")) {
    parser.expected("<=, <, >=, > or =");
  }
  return equal;
}

/// Whether a margin in this enclosure satisfies the relation. Only an exact 0 is equal to 0.
Truth satisfies(Relation relation, const Interval& margin) {
  const Interval zero;
  if (relation == Relation::less || relation == Relation::greater) {
    return less(zero, margin);
  }
  return worse_of(at_most(zero, margin),
                  relation == Relation::equal ? at_most(margin, zero) : Truth::yes);
}

double finite_size(const Interval& x) {
  constexpr double largest = 1e300;
  const double value = x.approximate();
  return std::isnan(value) ? largest : std::clamp(value, -largest, largest);
}

}  // namespace

bool Trial::is_closer_than(const Trial& other) const {
  const auto rank = [](const Trial& trial) {
    return std::tuple(trial.undefined.has_value(), trial.holds != Truth::no,
                      trial.holds != Truth::undecided, trial.room);
  };
  return rank(*this) < rank(other);
}

Conjecture::Conjecture(const Statement& statement)
    : whole_(kept(statement.inequality)), variables_(statement.variables) {
  input::Parser parser(*whole_);
  left_ = parser.formula();
  relation_ = take_relation(parser);
  right_ = parser.formula();
  parser.require_end();
}

std::vector<std::string> Conjecture::warnings() const {
  std::vector<std::string> all = variables_.warnings();
  warn_of_products(left_, variables_.names(), all);
  warn_of_products(right_, variables_.names(), all);
  return all;
}

void Conjecture::compare(Trial& trial, Bits cap) const {
  if (!trial.left && !trial.right) {
    throw InputError("both sides are unbounded");
  }
  const Real margin =
      trial.left && trial.right
          ? trial.margin.emplace(margin_of({"", *trial.left, relation_, *trial.right}))
          : margin_of({"", trial.left ? 0 : 1, relation_, trial.right ? 0 : 1}) * Real(1L << 62U);
  const Interval enclosure = narrowed(
      margin, cap, [&](const Interval& x) { return satisfies(relation_, x) != Truth::undecided; });
  trial.holds = satisfies(relation_, enclosure);
  trial.room =
      finite_size((relation_ == Relation::equal ? -abs(enclosure) : enclosure).upper_end());
  for (const Figure& side : {trial.left, trial.right}) {
    trial.scale = std::max(trial.scale, side ? finite_size(abs(side->enclose(64))) : 1);
  }
}

Trial Conjecture::trial(Assignment at, Bits cap) const {
  Trial trial{.at = std::move(at), .scale = std::numeric_limits<double>::min()};
  Scope scope(variables_.context(), whole_, trial.at);
  trial.undefined = attempt([&] {
    trial.left = scope.figure(left_);
    trial.right = scope.figure(right_);
    compare(trial, cap);
  });
  trial.cost = std::max<std::size_t>(scope.cost, 1);
  trial.warnings = std::move(scope.warnings);
  return trial;
}

}  // namespace consched::formula
