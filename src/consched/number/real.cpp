#include "consched/number/real.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <utility>

#include "consched/support/error.hpp"
#include "consched/support/parallel.hpp"

namespace consched {
namespace {

/// A sum of more radicals keeps its enclosures, and its product with another such is a recipe.
constexpr std::size_t few_terms = 8;

/// One non-zero term for each set of roots.
std::vector<Radical> collected(const std::vector<Radical>& terms) {
  std::map<Radical::Roots, std::vector<Rational>> by_roots;
  for (const Radical& term : terms) {
    by_roots[term.roots()].push_back(term.coefficient());
  }
  std::vector<Radical> result;
  for (auto& [roots, coefficients] : by_roots) {
    Rational total = sum(std::move(coefficients));
    if (total.sign() != 0) {
      result.push_back(Radical::of(std::move(total), roots));
    }
  }
  return result;
}

template <typename Term>
Interval enclosed_sum(const std::vector<Term>& terms, Bits bits) {
  Interval total(bits);
  for (const Term& term : terms) {
    total += term.enclose(bits);
  }
  return total;
}

}  // namespace

struct Real::State {
  std::vector<Radical> terms;
  Recipe recipe;
  std::mutex lock;
  std::map<Bits, Interval> known;
};

Real::Real() : state_(std::make_shared<State>()) {}
Real::Real(const Rational& value) : Real(Radical(value)) {}

Real::Real(const Radical& value) : Real() {
  if (value.coefficient().sign() != 0) {
    state_->terms.push_back(value);
  }
}

Real::Real(const std::vector<Radical>& terms) : Real() { state_->terms = collected(terms); }

Real Real::from_recipe(Recipe recipe) {
  Real result;
  result.state_->recipe = std::move(recipe);
  return result;
}

Real Real::ln2() { return from_recipe(Interval::ln2); }

Interval Real::enclose(Bits bits) const {
  if (!state_->recipe && state_->terms.size() <= few_terms) {
    return enclosed_sum(state_->terms, bits);
  }
  check_cancelled();
  const std::scoped_lock guard(state_->lock);
  auto found = state_->known.find(bits);
  if (found == state_->known.end()) {
    Interval fresh = state_->recipe ? state_->recipe(bits) : enclosed_sum(state_->terms, bits);
    found = state_->known.emplace(bits, std::move(fresh)).first;
  }
  return found->second;
}

Interval Real::tighten(Bits accuracy) const {
  const Bits cap = std::max(Precision().cap, accuracy + 16);
  for (Bits bits = accuracy + 16;; bits = std::min(2 * bits, cap)) {
    Interval result = enclose(bits);
    const bool enormous = less(Interval(), result) == Truth::yes &&
                          result.lower_end().magnitude() > largest_fraction_exponent;
    if (bits == cap || enormous || result.is_tight(accuracy)) {
      return result;
    }
  }
}

std::optional<Radical> Real::radical() const {
  if (state_->recipe || state_->terms.size() > 1) {
    return std::nullopt;
  }
  return state_->terms.empty() ? Radical() : state_->terms.front();
}

std::optional<Rational> Real::rational() const {
  const auto single = radical();
  return single ? single->rational() : std::nullopt;
}

double Real::approximate() const { return tighten(54).approximate(); }

Interval shared_enclosure(const Real& value, Bits bits) {
  return value.enclose((bits + 63) / 64 * 64).with_bits(bits);
}

Real sum(const std::vector<Real>& terms) {
  std::vector<Radical> exact;
  std::vector<Real> recipes;
  for (const Real& term : terms) {
    if (term.state_->recipe) {
      recipes.push_back(term);
    } else {
      exact.insert(exact.end(), term.state_->terms.begin(), term.state_->terms.end());
    }
  }
  if (recipes.empty()) {
    return Real(exact);
  }
  if (!exact.empty()) {
    recipes.push_back(Real(exact));
  }
  if (recipes.size() == 1) {
    return recipes.front();
  }
  return Real::from_recipe([recipes](Bits bits) { return enclosed_sum(recipes, bits); });
}

Real operator*(const Real& a, const Real& b) {
  if (!a.state_->recipe && !b.state_->recipe &&
      std::min(a.state_->terms.size(), b.state_->terms.size()) <= few_terms) {
    std::vector<Radical> products;
    for (const Radical& x : a.state_->terms) {
      for (const Radical& y : b.state_->terms) {
        products.push_back(x * y);
      }
    }
    return Real(products);
  }
  if (a.rational() == 0 || b.rational() == 0) {
    return {};
  }
  if (a.rational() == 1 || b.rational() == 1) {
    return a.state_->recipe ? a : b;
  }
  return Real::from_recipe([a, b](Bits bits) { return a.enclose(bits) * b.enclose(bits); });
}

Real operator+(const Real& a, const Real& b) { return sum(std::vector{a, b}); }
Real operator-(const Real& a) { return a * Real(-1); }
Real operator-(const Real& a, const Real& b) { return a + -b; }

Real operator/(const Real& a, const Real& b) {
  if (const auto divisor = b.radical()) {
    return a * Real(Radical(1) / *divisor);
  }
  // A quotient of two sums is rational only if they are proportional, term by term.
  if (const auto &above = a.state_->terms, &below = b.state_->terms;
      !below.empty() && above.size() == below.size()) {
    const Rational factor = above.front().coefficient() / below.front().coefficient();
    if (std::ranges::equal(above, below, {}, {}, [&](const Radical& x) { return x * factor; })) {
      return factor;
    }
  }
  return Real::from_recipe([a, b](Bits bits) { return a.enclose(bits) / b.enclose(bits); });
}

Real sqrt(const Real& x) {
  return Real::from_recipe([x](Bits bits) { return sqrt(max(x.enclose(bits), Interval(bits))); });
}

Real log(const Real& x) {
  if (x.rational() == 1) {
    return {};
  }
  return Real::from_recipe([x](Bits bits) { return log(x.enclose(bits)); });
}

std::optional<int> sign(const Real& x, Precision precision) {
  if (const auto exact = x.radical()) {
    return exact->coefficient().sign();
  }
  const Interval zero;
  for (Bits bits = precision.start;; bits = std::min(2 * bits, precision.cap)) {
    const Interval enclosure = x.enclose(bits);
    if (less(zero, enclosure) == Truth::yes) {
      return 1;
    }
    if (less(enclosure, zero) == Truth::yes) {
      return -1;
    }
    if (bits >= precision.cap) {
      return std::nullopt;
    }
  }
}

Truth less(const Real& a, const Real& b, Precision precision) {
  const auto side = sign(a - b, precision);
  return side ? truth(*side < 0) : Truth::undecided;
}

bool is_below(const Real& a, const Real& b) {
  const auto [x, y] = std::pair(a.radical(), b.radical());
  const Truth below = x && y ? truth(*x < *y) : less(a, b);
  if (below == Truth::undecided) {
    throw UndecidedError("two ratios are too close to tell which is larger");
  }
  return below == Truth::yes;
}

Truth at_most(const Real& a, const Real& b, Precision precision) {
  const auto side = sign(a - b, precision);
  return side ? truth(*side <= 0) : Truth::undecided;
}

Truth equal(const Real& a, const Real& b, Precision precision) {
  const auto side = sign(a - b, precision);
  return side ? truth(*side == 0) : Truth::undecided;
}

}  // namespace consched
