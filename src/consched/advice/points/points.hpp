#pragma once

#include <memory>
#include <string>
#include <vector>

#include "consched/advice/points/samples.hpp"
#include "consched/number/rational.hpp"

namespace consched {

struct Atom {
  Rational time;
  Rational weight = 1;
  friend bool operator==(const Atom& a, const Atom& b) = default;
};

/// digits·10^exponent.
struct Decimal {
  std::uint64_t digits = 0;
  int exponent = 0;
};

/// Gathers the rows of a Points, in any order. Each thread fills its own.
class PointsBuilder {
 public:
  /// Adds a row. Its time must be positive; a weight of 0 adds nothing. Any exponent will do.
  void add(Decimal time) {
    if (!samples_.add(time.digits, time.exponent)) {
      add(time, {1, 0});
    }
  }
  void add(Decimal time, Decimal weight);
  void add(const Rational& time, const Rational& weight = 1);
  /// Takes over another's rows without copying them.
  void absorb(PointsBuilder other);

  std::size_t size() const { return samples_.size() + others_.size(); }
  /// The memory held by the rows that do not fit machine words.
  std::size_t long_bytes() const { return long_bytes_; }

 private:
  friend class Points;
  Samples samples_;
  std::vector<Atom> others_;
  std::size_t long_bytes_ = 0;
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
  explicit Points(PointsBuilder rows);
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
