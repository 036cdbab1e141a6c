#include "consched/formula/attack/simplify.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"

namespace consched::formula {
namespace {

using Atoms = std::vector<Atom>;
/// Fewer atoms, then a shorter text, then smaller numbers.
using Complexity = std::tuple<std::size_t, std::size_t, Rational>;

Complexity complexity_of(const Rational& x) { return {0, to_exact_text(x).size(), abs(x)}; }

Complexity complexity_of(const Atoms& atoms) {
  Complexity total{atoms.size(), 0, 0};
  const bool weighted = std::ranges::any_of(atoms, [](const Atom& a) { return a.weight != 1; });
  for (const auto& [time, weight] : atoms) {
    std::get<1>(total) += to_exact_text(time).size() + (weighted ? weight.str().size() + 1 : 0);
    std::get<2>(total) += time + weight;
  }
  return total;
}

/// Those that are simpler than `now`, or all, once each and the simplest first.
template <typename Item>
std::vector<Item> by_complexity(std::vector<Item> items, const Item* now = nullptr) {
  const auto limit = now != nullptr ? std::optional(complexity_of(*now)) : std::nullopt;
  std::multimap<Complexity, Item> sorted;
  for (Item& item : items) {
    const Complexity key = complexity_of(item);
    const auto [from, until] = sorted.equal_range(key);
    if ((!limit || key < *limit) &&
        std::none_of(from, until, [&](const auto& known) { return known.second == item; })) {
      sorted.emplace(key, std::move(item));
    }
  }
  items.clear();
  for (auto& [key, item] : sorted) {
    items.push_back(std::move(item));
  }
  return items;
}

/// The nearest numbers that the range holds.
std::vector<Rational> inside(const Range& range, std::vector<Rational> numbers) {
  for (Rational& x : numbers) {
    x = std::clamp(x, range.low, range.high);
    if (range.kind == Range::Kind::grid) {
      x = range.low + ceil((x - range.low) / abs(range.step)) * abs(range.step);
    }
  }
  return numbers;
}

/// About `count` whole numbers near 0, or tenths and so on where the range holds too few.
std::vector<Rational> round_numbers(const Range& range, long count) {
  std::vector<Rational> numbers{range.low, range.high};
  const Rational pivot = std::clamp(Rational(), range.low, range.high);
  for (Rational unit = 1; std::ssize(numbers) < count && unit > fraction(1, 1000000); unit /= 10) {
    for (long i = -count; i <= count; ++i) {
      if (Rational x = (floor(pivot / unit) + i) * unit; x > range.low && x < range.high) {
        numbers.push_back(std::move(x));
      }
    }
  }
  return inside(range, std::move(numbers));
}

/// Round numbers, `x` in fewer digits or as a short fraction, and steps from it towards 0.
std::vector<Rational> simpler_numbers(const Range& range, const Rational& x) {
  std::vector<Rational> numbers = round_numbers(range, 9);
  for (int digits = 1; digits <= 9 && abs(x) > pow(Rational(10), -1000); ++digits) {
    for (const Rounding way : {Rounding::down, Rounding::up}) {
      attempt([&] { numbers.push_back(parse_rational(to_decimal(x, digits, way))); });
    }
  }
  for (const long denominator : {1, 2, 3, 4, 6, 7, 9}) {
    numbers.push_back(floor(x * denominator + fraction(1, 2)) / denominator);
  }
  const Rational unit = range.kind == Range::Kind::grid ? abs(range.step) : 1;
  for (long halvings = 1; halvings <= 24; ++halvings) {
    numbers.push_back(x.sign() * (floor(abs(x) / unit) - ceil(ldexp(abs(x) / unit, -halvings))) *
                      unit);
  }
  return by_complexity(inside(range, std::move(numbers)), &x);
}

Rational nearest_whole(const Rational& x) {
  return std::max(floor(x + fraction(1, 2)), Rational(1));
}

/// Changes to all atoms at once. Most quantities hardly notice when every time is scaled.
void add_rescalings(const Atoms& atoms, std::vector<Atoms>& all) {
  const Rational& earliest = atoms.front().time;
  std::vector<Rational> factors;
  for (const long first : {1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11,  12,  13, 14,
                           15, 16, 17, 18, 20, 25, 30, 40, 50, 60, 100, 200, 500}) {
    factors.push_back(first / earliest);
  }
  for (long power = 0; power < 10; ++power) {
    factors.push_back(ldexp(Rational(1), power - octave(earliest)));
  }
  for (const Rational& factor : factors) {
    Atoms nearest = atoms;
    Atoms below = atoms;
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      nearest[i].time = nearest_whole(atoms[i].time * factor);
      below[i].time = std::max(ceil(atoms[i].time * factor) - 1, Rational(1));
    }
    all.insert(all.end(), {nearest, below});
  }
  const Rational heaviest = std::ranges::max(atoms, {}, &Atom::weight).weight;
  for (const long most : {1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 20, 50, 99, 999}) {
    for (Atom& atom : all.emplace_back(atoms)) {
      atom.weight = nearest_whole(atom.weight * most / heaviest);
    }
  }
}

std::vector<Atoms> simpler_atoms(const Range& range, const Atoms& atoms) {
  std::vector<Atoms> all;
  add_rescalings(atoms, all);
  const Range weights{Range::Kind::grid, 1, 1L << 62U, 1};
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    if (atoms.size() > 1) {
      std::erase(all.emplace_back(atoms), atoms[i]);
    }
    // Half the time has the same phase, and with twice the weight the same part of the mean.
    all.emplace_back(atoms)[i] = {atoms[i].time / 2, 2 * atoms[i].weight};
    all.emplace_back(atoms)[i].time /= 2;
  }
  all = by_complexity(std::move(all), &atoms);
  // Changes to one number are many, so they come last.
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    std::vector<Atoms> changed;
    for (const Rational& time : simpler_numbers(range, atoms[i].time)) {
      changed.emplace_back(atoms)[i].time = time;
    }
    for (const Rational& weight : simpler_numbers(weights, atoms[i].weight)) {
      changed.emplace_back(atoms)[i].weight = weight;
    }
    std::ranges::move(by_complexity(std::move(changed), &atoms), std::back_inserter(all));
  }
  return all;
}

/// Values of the range, the simplest first. Atoms are sets of its first few round numbers.
std::vector<Binding> simple_values(const Range& range) {
  std::vector<Binding> values = range.items;
  if (range.kind == Range::Kind::list) {
    return values;
  }
  const std::vector<Rational> numbers = by_complexity(round_numbers(range, 30));
  if (range.kind != Range::Kind::atoms) {
    std::ranges::transform(numbers, std::back_inserter(values),
                           [](const Rational& x) { return Binding{Real(x)}; });
    return values;
  }
  const std::size_t few = std::min<std::size_t>(numbers.size(), 9);
  for (int size = 1; size <= 3 && size <= range.count; ++size) {
    for (unsigned set = 1; set < 1U << few; ++set) {
      std::vector<Rational> times;
      for (std::size_t i = 0; i < few && std::popcount(set) == size; ++i) {
        times.insert(times.end(), set >> i & 1U, numbers[i]);
      }
      if (!times.empty()) {
        values.push_back({Advice(Points::equally_likely(times))});
      }
    }
  }
  return values;
}

/// Lists the assignments in which the values' ranks by simplicity have a given sum.
class SimplePoints {
 public:
  SimplePoints(const Variables& variables, std::size_t most)
      : variables_(&variables), most_(most), steps_left_(20 * most + 100) {}

  std::vector<Assignment> points;

  bool is_done() const { return points.size() >= most_ || steps_left_ == 0; }

  void extend(Assignment& at, std::size_t total) {
    --steps_left_;
    if (at.size() == variables_->size()) {
      points.push_back(at);
      return;
    }
    std::shared_ptr<const Range> range;
    if (attempt([&] { range = variables_->range_after(at); })) {
      return;
    }
    auto [known, fresh] = values_.try_emplace(range);
    if (fresh) {
      known->second = simple_values(*range);
    }
    const bool last = at.size() + 1 == variables_->size();
    for (std::size_t rank = last ? total : 0;
         rank <= total && rank < known->second.size() && !is_done(); ++rank) {
      at.push_back(known->second[rank]);
      extend(at, total - rank);
      at.pop_back();
    }
    // A range that was made for this call alone is not met again.
    if (range.use_count() <= 2) {
      values_.erase(known);
    }
  }

 private:
  const Variables* variables_;
  std::size_t most_;
  std::size_t steps_left_;
  std::map<std::shared_ptr<const Range>, std::vector<Binding>> values_;
};

class Simplifier {
 public:
  Simplifier(const Conjecture& conjecture, Trial trial, std::size_t budget)
      : best(std::move(trial)), conjecture_(&conjecture), budget_(budget), room_(best.room) {}

  Trial best;

  /// Cuts every number at once to the fewest digits that do, which takes only a few trials.
  void shorten() {
    const Variables& variables = conjecture_->variables();
    for (int digits = 1; digits <= 12; ++digits) {
      for (const int way : {-1, 1}) {
        const auto cut = [&](const Rational& x) { return way * rounded_up(way * x, digits); };
        Assignment at = best.at;
        for (std::size_t i = 0; i < at.size(); ++i) {
          if (variables.kind(i) == Range::Kind::reals) {
            at[i] = {Real(cut(at[i].fraction().value_or(0)))};
          } else if (variables.kind(i) == Range::Kind::atoms) {
            Atoms atoms = std::get<Advice>(at[i].value).discrete()->atoms();
            for (Atom& atom : atoms) {
              atom = {cut(atom.time), cut(atom.weight)};
            }
            at[i] = {Advice(Points(std::move(atoms)))};
          }
        }
        if (variables.text_of(at).size() < variables.text_of(best.at).size() && take(at)) {
          return;
        }
      }
    }
  }

  /// Whether a simpler value of this variable was taken.
  bool improve(std::size_t index) {
    const auto range = range_of(index);
    const Binding now = best.at[index];
    const auto takes = [&](const Binding& value) {
      Assignment at = best.at;
      at[index] = value;
      return take(at);
    };
    if (range->kind == Range::Kind::list) {
      return std::any_of(range->items.begin(),
                         std::ranges::find(range->items, now.text(), &Binding::text), takes);
    }
    if (range->kind != Range::Kind::atoms) {
      return std::ranges::any_of(simpler_numbers(*range, now.fraction().value_or(0)),
                                 [&](const Rational& x) { return takes({Real(x)}); });
    }
    return spent_ < budget_ &&
           std::ranges::any_of(
               simpler_atoms(*range, std::get<Advice>(now.value).discrete()->atoms()),
               [&](const Atoms& x) { return takes({Advice(Points(x))}); });
  }

  /// Whether reals could be scaled together, so that this one is round and all are shorter: either
  /// all of them, or those that are `alike` in having its range, as several weights do.
  bool rescale(std::size_t index, bool alike) {
    const Variables& variables = conjecture_->variables();
    const auto own = range_of(index);
    const auto is_real = [&](std::size_t i) {
      return variables.kind(i) == Range::Kind::reals &&
             (!alike || (range_of(i)->low == own->low && range_of(i)->high == own->high));
    };
    const Rational now = best.at[index].fraction().value_or(0);
    if (!is_real(index) || now.sign() == 0) {
      return false;
    }
    for (const long target : {1, 2, 3, 4, 5, 10, 100}) {
      for (int digits = 1; digits <= 4; ++digits) {
        Assignment at = best.at;
        for (std::size_t i = 0; i < at.size(); ++i) {
          if (is_real(i)) {
            at[i] = {Real(rounded_up(at[i].fraction().value_or(0) * target / abs(now), digits))};
          }
        }
        if (variables.text_of(at).size() < variables.text_of(best.at).size() && take(at)) {
          return true;
        }
      }
    }
    return false;
  }

 private:
  std::shared_ptr<const Range> range_of(std::size_t index) const {
    return conjecture_->variables().range_after(
        {best.at.begin(), best.at.begin() + static_cast<long>(index)});
  }

  bool take(const Assignment& wanted) {
    if (spent_ >= budget_) {
      return false;
    }
    // A range may depend on a value that has changed, and must still hold its own.
    Assignment at;
    for (const Binding& value : wanted) {
      std::optional<Binding> member;
      attempt([&] { member = conjecture_->variables().range_after(at)->member(value); });
      if (!member) {
        return false;
      }
      at.push_back(std::move(*member));
    }
    Trial trial = conjecture_->trial(std::move(at));
    spent_ += trial.cost;
    const bool as_close = !trial.undefined && trial.holds == best.holds &&
                          (trial.holds != Truth::yes || trial.room <= room_ * 1.001);
    if (!as_close && !trial.is_closer_than(best)) {
      return false;
    }
    room_ = std::min(room_, trial.room);
    best = std::move(trial);
    return true;
  }

  const Conjecture* conjecture_;
  std::size_t budget_;
  std::size_t spent_ = 0;
  double room_;
};

}  // namespace

std::vector<Assignment> simple_points(const Variables& variables, std::size_t most) {
  SimplePoints list(variables, variables.size() == 0 ? 1 : most);
  for (std::size_t total = 0; total < 200 && !list.is_done(); ++total) {
    Assignment at;
    list.extend(at, total);
  }
  return std::move(list.points);
}

Trial simplified(const Conjecture& conjecture, Trial trial, std::size_t budget) {
  Simplifier simplifier(conjecture, std::move(trial), budget);
  simplifier.shorten();
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t index = 0; index < conjecture.variables().size(); ++index) {
      changed = simplifier.improve(index) || simplifier.rescale(index, false) ||
                simplifier.rescale(index, true) || changed;
    }
  }
  return std::move(simplifier.best);
}

}  // namespace consched::formula
