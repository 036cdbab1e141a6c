#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "consched/number/rational.hpp"

namespace consched::input {

/// The values that --where allows in one column.
class Filter {
 public:
  enum class Match {
    none,
    /// The same but for case, accents' composition or encoding, or the same number.
    loose,
    exact,
  };

  explicit Filter(std::size_t column) : column_(column) {}
  void allow(std::string_view value);

  std::size_t column() const { return column_; }
  bool matches_exactly(std::string_view cell) const;
  Match match(std::string_view cell) const;

 private:
  struct Value {
    std::string text;
    std::string folded;
    std::optional<Rational> number;
  };

  std::size_t column_;
  std::vector<Value> values_;
};

}  // namespace consched::input
