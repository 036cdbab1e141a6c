#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/input/cell.hpp"

namespace consched::input {

/// A positive value as digits and an exponent, if they fit.
std::optional<Decimal> as_decimal(const Rational& value);

/// Holds the times that were read: in eight bytes where it can, else as fractions.
class Store {
 public:
  /// `too_many` is asked at the first time that needs a fraction, whether all rows would be more
  /// than the limit on those.
  explicit Store(std::function<bool()> too_many) : too_many_(std::move(too_many)) {}

  /// Both throw InputError past the limits on rows held as fractions.
  void add(Rational time, const Row& row);
  void add(Rational time, Rational weight);
  void absorb(PointsBuilder rows);

  /// Leaves the store empty.
  Points take_points();

 private:
  std::function<bool()> too_many_;
  PointsBuilder rows_;
  std::size_t fractions_ = 0;
  /// Where the first time stands that is no short decimal.
  std::string first_fraction_;
};

[[noreturn]] void refuse_rows(bool weighted);

}  // namespace consched::input
