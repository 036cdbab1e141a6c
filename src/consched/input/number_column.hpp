#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "consched/input/cell.hpp"
#include "consched/input/duration.hpp"

namespace consched::input {

/// Reads the numbers of one column under one decimal mark, and notes what they show about it.
/// A column starts under the point. If a cell needs the comma, the table is read again.
class NumberColumn {
 public:
  /// Thrown once the column has switched to the comma; what was read before is void.
  struct ReadAgain {};

  explicit NumberColumn(std::optional<DecimalMark> given = std::nullopt)
      : mark_(given.value_or(DecimalMark::point)), given_(given.has_value()) {}

  DecimalMark mark() const { return mark_; }

  /// Nothing if the plain cell is no time under either mark. Throws InputError if it contradicts
  /// the rest of the column.
  std::optional<TimeValue> read(const std::string& cell, const Row& row);

  /// Throws InputError if the cells left the mark open. "1.234" alone counts as having a decimal
  /// point unless `comma_likely`.
  void finish(const std::function<bool()>& comma_likely, std::vector<std::string>& warnings) const;

 private:
  struct Witness {
    std::string place;
    std::string cell;
  };

  void note(const std::string& cell, const Row& row, const Rational& value);

  DecimalMark mark_;
  bool given_;
  /// The first cell that only this mark can read.
  std::optional<Witness> proof_;
  /// The first that both can read, to different values: with this mark, and with the other.
  std::optional<Witness> decimal_;
  std::optional<Witness> grouped_;
  bool has_whole_ = false;
};

}  // namespace consched::input
