#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <set>
#include <string>

#include "consched/input/columns.hpp"
#include "consched/input/load.hpp"
#include "consched/input/number_column.hpp"
#include "consched/input/store.hpp"
#include "consched/input/unit_column.hpp"

namespace consched::input {

/// Turns rows, from text or from JSON, into advice and the account of what was read.
class Collector {
 public:
  /// Calls `read`, which must hand every row to the collector: once more for each column that turns
  /// out to have decimal commas.
  static LoadedAdvice collect(const TableHead& head, const Selection& selection,
                              const ReadOptions& options,
                              const std::function<void(Collector&)>& read);

  /// Whether the filters keep the row; if not, it is counted.
  bool keeps(const Row& row);
  /// Uses or skips a row that the filters keep and that has the selected columns. `total` is the
  /// text that labels it as a total, or null.
  void add(const Row& row, const std::string* total);
  void skip(const std::string& reason, std::size_t count = 1);
  /// Gives at most one warning on a topic.
  void warn(const std::string& topic, const std::function<std::string()>& message);

  /// Takes over what the fast path read.
  void absorb(PointsBuilder samples, std::size_t excluded);
  DecimalMark time_mark() const { return numbers_.time.mark(); }

 private:
  struct NumberColumns {
    NumberColumn time;
    NumberColumn start;
    NumberColumn weight;
  };
  struct Instant {
    Rational value;
    enum class Kind { number, local, zoned } kind = Kind::number;
  };

  Collector(const TableHead& head, const Selection& selection, const ReadOptions& options,
            NumberColumns& numbers);

  bool skips_missing(const std::string& cell);
  void use(const Row& row, const std::string& cell, const std::string& start);
  Rational time_in(const Row& row, const std::string& cell);
  Rational with_unit(Rational number, const Row& row);
  Instant instant_in(const Row& row, const std::string& cell, NumberColumn& numbers) const;
  /// Nothing if an end is a placeholder.
  std::optional<Rational> span_in(const Row& row, const std::string& start, const std::string& end);
  Rational weight_in(const Row& row);

  bool comma_likely() const;
  [[noreturn]] void refuse_empty_result() const;
  LoadedAdvice finish();

  const TableHead& head_;
  const Selection& selection_;
  const ReadOptions& options_;
  NumberColumns& numbers_;
  bool watches_totals_;
  std::optional<UnitColumn> units_;
  Store store_;
  Reading reading_;
  std::set<std::string> topics_;
  /// Where the first number without a unit stands.
  std::string first_bare_;
};

}  // namespace consched::input
