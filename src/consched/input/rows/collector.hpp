#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/input/reading.hpp"
#include "consched/input/rows/columns/columns.hpp"
#include "consched/input/rows/number_column.hpp"
#include "consched/input/rows/spans.hpp"
#include "consched/input/rows/unit_column.hpp"

namespace consched::input {

struct Times {
  PointsBuilder interruptions;
  PointsBuilder censored;
};

/// The rules that turn a row of any format into a time, or say why it gives none. Each worker has
/// its own. Whatever depends on several rows is only noted, and judged once the workers are merged,
/// so the outcome does not depend on who read what.
class Collector {
 public:
  Collector(const TableHead& head, const ChosenColumns& chosen, const ReadOptions& options);

  /// Throws InputError for a row that is wrong in itself.
  void add(const Batch& batch, Times& times);
  std::size_t used() const { return used_; }

  void merge(const Collector& other);
  /// Takes over what the rows of an earlier pass settled: decimal marks, the order of dates and the
  /// meaning of a '*'. Returns whether that pass read some row otherwise.
  bool learn(const Collector& earlier);
  /// The account of what was read. Throws InputError if the rows leave a doubt, or give no time.
  Reading conclude() const;

 private:
  enum Skip { zero, empty, na, unset, weightless, summary, header, step, comment, record, none };

  std::size_t add_run(const Batch& batch, std::size_t from, std::size_t until,
                      PointsBuilder& builder);
  std::size_t add_unfiltered(const Batch& batch, std::size_t from, std::size_t until,
                             PointsBuilder& builder);
  bool read_quickly(const Row& row, Decimal& time) const;
  void add_row(const Row& row, const std::string_view* total, Times& times);
  void add_any(const Row& row, const std::string_view* total, bool event, Times& times);
  PointsBuilder& count_used(const Row& row, bool censored, Times& times);
  Skip why_no_time(std::string_view cell) const;
  bool take_mark(const Row& row, std::string_view& cell, bool event);
  Amount time_in(const Row& row, std::string_view cell);
  Amount with_unit(const Amount& number, const Row& row);
  Amount weight_in(const Row& row, Column column);
  [[noreturn]] void refuse_time(const Row& row) const;
  Reading counts() const;
  void require_interruptions(const Reading& reading) const;

  const TableHead* head_;
  const ReadOptions* options_;
  ChosenColumns chosen_;
  /// The name above the times, unless it could be a time itself.
  std::string header_;
  std::vector<Pattern> missing_;
  /// No positive number is among them.
  bool numbers_count_ = true;
  std::optional<Amount> unit_;
  std::optional<ClockParts> clock_;
  /// What the general rules have cleared for the quick ones: bare numbers times this, unless it is
  /// zero, and clock times.
  Decimal usual_unit_;
  bool usual_clocks_ = false;
  /// The times that add_run has read, and is yet to add.
  std::vector<Decimal> run_ = std::vector<Decimal>(512);

  NumberColumn time_numbers_;
  NumberColumn weight_numbers_;
  Spans spans_;
  std::optional<UnitColumn> units_;

  std::size_t used_ = 0;
  std::size_t censored_ = 0;
  std::size_t excluded_ = 0;
  std::array<std::size_t, none> skipped_{};
  bool in_seconds_ = false;
  bool shows_minutes_ = false;
  enum Sign { bare, two_parts, ragged, marked_event, blank_event, signs };
  std::array<Witness, signs> first_;
};

}  // namespace consched::input
