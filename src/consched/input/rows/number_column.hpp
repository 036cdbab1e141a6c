#pragma once

#include <array>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "consched/input/rows/columns/table.hpp"
#include "consched/input/values/numeral.hpp"
#include "consched/input/values/plain_decimal.hpp"
#include "consched/input/values/time_value.hpp"

namespace consched::input {

/// Reads the numbers and durations of one column, and notes what they show about its decimal mark.
/// A cell that either mark fits is read with the point, unless the comma was given or learnt.
class NumberColumn {
 public:
  explicit NumberColumn(std::optional<DecimalMark> given)
      : mark_(given.value_or(DecimalMark::point)), given_(given.has_value()) {}

  /// Takes a positive decimal that has nothing new to show. The cell must lie in a Window.
  [[gnu::always_inline]] bool read_quickly(std::string_view cell, Decimal& number) const {
    return (shape_of(cell, number) & shapes_seen_) != 0 && number.digits != 0;
  }

  /// Does that to one cell after the other, for as long as `take` accepts their numbers. Returns
  /// the first that is left.
  template <typename Take>
  const std::string_view* read_run(const std::string_view* cell, const std::string_view* end,
                                   const Take& take) const {
    for (Decimal number; cell != end && read_quickly(*cell, number) && take(number);) {
      if (cell++->size() > 16) {
        continue;
      }
      if (number.exponent == 0 && has_seen(Shape::whole)) {
        cell = read_alike<true>(cell, end, 0, take);
      } else if (number.exponent < 0 && number.exponent > -16 &&
                 (has_seen(Shape::decimal) ||
                  (number.exponent == -3 && has_seen(Shape::doubtful)))) {
        cell = read_alike<false>(cell, end, number.exponent, take);
      }
    }
    return cell;
  }

  /// Nothing if the cell, which must lie in a Window, is no time under either mark. Throws
  /// InputError if it does not fit the mark that was given.
  std::optional<TimeValue> read(std::string_view cell, RowPlace place);
  /// The same for a number without a unit, which may be a percentage.
  std::optional<Amount> read_share(std::string_view cell, RowPlace place);

  void merge(const NumberColumn& other);
  /// Takes the mark that earlier cells needed. Returns whether any of those was read wrongly.
  bool learn(const NumberColumn& earlier);
  /// Throws InputError if the cells contradict each other or leave the mark open.
  void conclude(const TableHead& head, std::vector<std::string>& warnings) const;

 private:
  bool has_seen(Shape shape) const { return (shapes_seen_ & static_cast<unsigned>(shape)) != 0; }

  [[gnu::always_inline]] unsigned shape_of(std::string_view cell, Decimal& number) const {
    Shape shape = read_fixed_point(cell.begin(), cell.end(), symbol_of(mark_), number);
    if (shape == Shape::other) [[unlikely]] {
      std::tie(shape, number) = read_scientific(cell, symbol_of(mark_));
    }
    return static_cast<unsigned>(shape);
  }

  /// Short numbers with as many decimals as the last, whose mark need not be looked for.
  template <bool Whole, typename Take>
  [[gnu::always_inline]] const std::string_view* read_alike(const std::string_view* cell,
                                                            const std::string_view* end,
                                                            int exponent, const Take& take) const {
    const unsigned decimals = Whole ? no_mark : static_cast<unsigned>(-exponent);
    // Until some cell has settled the mark, only those like 1.234 have nothing new to show.
    const bool doubtful = !Whole && !has_seen(Shape::decimal);
    const std::size_t fewest = Whole ? 1 : decimals + 2;
    const std::size_t spread = (Whole ? 16 : (doubtful ? 7 : 17)) - fewest;
    const char barred = doubtful ? '0' : '\n';
    const char mark = symbol_of(mark_);
    for (std::uint64_t digits = 0; cell != end; ++cell) {
      const std::string_view text = *cell;
      if (text.size() - fewest > spread ||
          (!Whole && (*(text.end() - decimals - 1) != mark || text[0] == barred)) ||
          !read_digits<1>(text.end(), static_cast<unsigned>(text.size()) - (Whole ? 0 : 1),
                          decimals, digits) ||
          digits == 0 || !take(Decimal{digits, exponent})) {
        break;
      }
    }
    return cell;
  }

  std::optional<TimeValue> read_plain(std::string_view cell, RowPlace place);
  Witness& needs(DecimalMark mark) { return needs_.at(static_cast<std::size_t>(mark)); }
  const Witness& needs(DecimalMark mark) const { return needs_.at(static_cast<std::size_t>(mark)); }

  DecimalMark mark_;
  bool given_;
  unsigned shapes_seen_ = 0;
  /// The first cell that only the point can read, and the same for the comma.
  std::array<Witness, 2> needs_;
  /// The first that both can read, to different values: with our mark in it, and with the other.
  Witness decimal_;
  Witness grouped_;
  /// The first like 2y17d, as kubectl and Prometheus write it.
  Witness years_;
  bool has_whole_ = false;
};

}  // namespace consched::input
