#pragma once

#include <memory>
#include <string>
#include <vector>

#include "consched/advice/samples.hpp"
#include "consched/number/rational.hpp"

namespace consched {

struct Atom {
  Rational time;
  Rational weight = 1;
  friend bool operator==(const Atom& a, const Atom& b) = default;
};

/// Discrete advice: weighted times. The worst-case objective reads it as a prediction set.
/// It is immutable, and copies share their data.
class Points {
 public:
  /// Times must be positive and weights not negative. Atoms of weight 0 are dropped, and at least
  /// one must be left.
  explicit Points(std::vector<Atom> atoms);
  /// Each sample has weight 1. With `others`, every sample becomes an atom at once.
  explicit Points(Samples samples, std::vector<Atom> others = {});
  static Points equally_likely(const std::vector<Rational>& times);

  /// Distinct times in rising order. The weights are not normalised. For samples the list is built
  /// on first use, which the fast paths avoid.
  const std::vector<Atom>& atoms() const;
  /// The compact form, or null.
  const Samples* samples() const;

  const Rational& total_weight() const;
  const Rational& mean() const;
  const Rational& earliest() const;
  const Rational& latest() const;
  /// An expression that reads back as the same advice.
  std::string text() const;

 private:
  struct Data;
  std::shared_ptr<Data> data_;
};

/// digits·10^exponent.
Rational sample_time(std::uint64_t digits, int exponent);

}  // namespace consched
