#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "consched/input/rows/number_column.hpp"
#include "consched/input/values/plain_clock.hpp"
#include "consched/input/values/timestamp.hpp"

namespace consched::input {

/// Reads the time between a start and an end, and notes what the dates show about their order.
class Spans {
 public:
  explicit Spans(const ReadOptions& options);

  /// Takes a positive span between ISO timestamps that are written as those before.
  [[gnu::always_inline]] bool read_quickly(std::string_view start, std::string_view end,
                                           Decimal& time) const {
    const std::size_t zone = 19 + (decimals_ > 0 ? decimals_ + 1 : 0);
    if (!zone_ || start.size() != zone + zone_->size() || end.size() != start.size()) {
      return false;
    }
    for (std::size_t i = 0; i < zone_->size(); ++i) {
      if (start[zone + i] != (*zone_)[i] || end[zone + i] != (*zone_)[i]) {
        return false;
      }
    }
    const long from = iso_seconds(start.begin());
    const long to = iso_seconds(end.begin());
    long span = to - from;
    std::array<std::uint64_t, 2> parts{};
    if (from < 0 || to < 0 ||
        (decimals_ > 0 && !(start[19] == '.' && end[19] == '.' &&
                            read_digits<1>(start.begin() + zone, decimals_, no_mark, parts[0]) &&
                            read_digits<1>(end.begin() + zone, decimals_, no_mark, parts[1])))) {
      return false;
    }
    span = span * scale_ + static_cast<long>(parts[1] - parts[0]);
    time = {static_cast<std::uint64_t>(span), -static_cast<int>(decimals_)};
    return span > 0;
  }

  /// In seconds, or nothing if an end is a placeholder. The cells must lie in a Window.
  std::optional<Amount> read(std::string_view start, std::string_view end, RowPlace place);

  void merge(const Spans& other);
  /// Takes the order and the marks that earlier cells showed. Returns whether any of those was read
  /// wrongly.
  bool learn(const Spans& earlier);
  /// Throws InputError if the order stayed open, or an end lies before its start.
  void conclude(const TableHead& head, std::vector<std::string>& warnings) const;

 private:
  void remember_form(std::string_view tail);
  std::optional<Timestamp> timestamp(std::string_view cell, RowPlace place);
  std::optional<Amount> between_numbers(std::string_view start, std::string_view end,
                                        RowPlace place);
  /// An end before its start is an error only once the order and the marks are settled.
  std::optional<Amount> span(const Amount& from, const Amount& to, std::string_view start,
                             std::string_view end, RowPlace place);

  std::optional<Amount> unit_;
  DateReading dates_;
  std::array<NumberColumn, 2> numbers_;
  /// The first date that has its day first, and the first that has its month first.
  std::array<Witness, 2> shows_;
  Witness ambiguous_;
  Witness short_year_;
  /// It holds the message.
  Witness reversed_;
  bool local_ = false;
  /// What followed the seconds of the last ISO timestamp: decimals, up to nine, and a zone.
  unsigned decimals_ = 0;
  long scale_ = 1;
  std::optional<std::string> zone_;
};

}  // namespace consched::input
