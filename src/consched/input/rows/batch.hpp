#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "consched/input/bytes/lines.hpp"
#include "consched/input/message.hpp"

// What every format hands to the row rules.

namespace consched::input {

struct Place {
  std::size_t line = 0;
  /// In a JSON list, from 1; 0 in a text table.
  std::size_t item = 0;

  /// "line 7", or "line 1, item 7".
  std::string str() const {
    return fmt::format(fmt::runtime(item == 0 ? "line {}" : "line {}, item {}"), line, item);
  }
  friend Place operator+(Place a, Place b) { return {a.line + b.line, a.item + b.item}; }
  friend auto operator<=>(const Place& a, const Place& b) = default;
};

/// An error whose place may still be counted from the start of a batch.
class PlacedError : public InputError {
 public:
  /// `rest` follows the place in the message.
  PlacedError(Place place, const std::string& rest)
      : InputError(place.str() + rest), place_(place) {}
  /// The same with its place counted from `origin`. An item of 0 stays unnamed.
  PlacedError from(Place origin) const {
    origin.item = place_.item == 0 ? 0 : origin.item;
    return {origin + place_, std::string(what()).substr(place_.str().size())};
  }

 private:
  Place place_;
};

class Batch;

/// The place of a row in a batch, which is worked out only when it is needed.
struct RowPlace {
  const Batch* batch;
  std::size_t row;

  operator Place() const;
};

/// The first cell that showed something. Each worker meets its rows in their order.
struct Witness {
  std::optional<Place> place;
  std::string cell;

  explicit operator bool() const { return place.has_value(); }
  void see(RowPlace here, std::string_view text) {
    if (!place) [[unlikely]] {
      set(here, text);
    }
  }
  [[gnu::noinline]] void set(Place here, std::string_view text) {
    *this = {here, std::string(text)};
  }
  void merge(const Witness& other) {
    if (other && (!place || other.place < place)) {
      *this = other;
    }
  }
  std::string where() const { return place.value_or(Place()).str(); }
  /// If there is one: its place, and a text in which {} stands for the cell.
  void warn_of(std::vector<std::string>& warnings, const std::string& text) const {
    if (place) {
      warn(warnings, "{}: {}", where(), fmt::format(fmt::runtime(text), shown(cell)));
    }
  }
};

void merge_each(auto& own, const auto& others) {
  for (std::size_t i = 0; i < own.size(); ++i) {
    own[i].merge(others[i]);
  }
}

/// A column that is read: its index in the table, and among the cells of a row in a batch.
struct Column {
  std::size_t index = 0;
  std::size_t slot = 0;
};

struct Row {
  const std::string_view* cells;
  RowPlace place;

  std::string_view operator[](Column column) const { return cells[column.slot]; }
};

/// Some consecutive rows, with the trimmed cells of the chosen columns only.
class Batch {
 public:
  explicit Batch(std::size_t width) : width_(width) {}

  void clear() {
    size_ = 0;
    runs_.clear();
    found = {};
  }
  /// Returns the new row's cells, which must all be set to text in `window`.
  std::string_view* add(Place place) {
    std::string_view* cells = room(1);
    add_run(place, 1);
    return cells;
  }
  /// The cells of so many rows to come, which add_run then adds: those of lines that follow each
  /// other, from `place` on.
  std::string_view* room(std::size_t rows) {
    if (size_ + rows > capacity_) [[unlikely]] {
      cells_.resize(width_ * (capacity_ = 2 * (size_ + rows)));
    }
    return &cells_[width_ * size_];
  }
  [[gnu::always_inline]] void add_run(Place place, std::size_t rows) {
    if (runs_.empty() || place != runs_.back().at(size_)) {
      runs_.push_back({size_, place});
    }
    size_ += rows;
  }
  /// Says that the row which was added last is labelled as a total.
  void label_total(std::string_view label) { found.totals.emplace_back(size_ - 1, label); }

  std::size_t size() const { return size_; }
  const std::string_view* cells(std::size_t row) const { return &cells_[width_ * row]; }
  Row operator[](std::size_t row) const { return {cells(row), {this, row}}; }
  [[gnu::noinline]] Place place(std::size_t row) const {
    return origin + std::prev(std::ranges::upper_bound(runs_, row, {}, &Run::first))->at(row);
  }

  struct Found {
    /// Where the first row begins, or nothing if that could not be guessed; and the next after
    /// these.
    std::optional<std::size_t> begin;
    std::size_t end = 0;
    /// The lines and items between the two.
    Place length;
    std::vector<std::pair<std::size_t, std::string_view>> totals;
    /// Lines that are no rows, but are to be counted.
    std::size_t commented_out = 0;
    std::size_t other_records = 0;
    /// The first row of an odd width, with the rest of the warning about it.
    Witness ragged;
  };

  Window window;
  Found found;
  /// Places are counted from here.
  Place origin;

 private:
  /// Rows whose lines follow each other, as do their items if they have any.
  struct Run {
    std::size_t first;
    Place place;

    Place at(std::size_t row) const {
      return place + Place{row - first, place.item == 0 ? 0 : row - first};
    }
  };

  std::size_t width_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  std::vector<std::string_view> cells_;
  std::vector<Run> runs_;
};

inline RowPlace::operator Place() const { return batch->place(row); }

/// The rows that begin at positions from `from` and below `until`.
struct Stretch {
  std::size_t from = 0;
  std::size_t until = 0;
  /// A row begins at `from`. Otherwise the source guesses where the first does; a wrong guess is
  /// noticed, and costs only time.
  bool sure = false;
};

/// The rows of a table in some format. Positions are byte offsets, or whatever else it counts in.
struct RowSource {
  std::size_t begin = 0;
  std::size_t end = 0;
  Place first;
  /// Called on several threads at once. Throws PlacedError, leaving the rows above the error.
  std::function<void(Stretch, Batch&)> fill;
  /// Counts without reading, so that a hopeless file is refused at once. It says no in doubt.
  std::function<bool(std::size_t limit)> has_more_rows_than = [](std::size_t) { return false; };
  /// About the bytes that one position stands for.
  std::size_t position_bytes = 1;
};

}  // namespace consched::input
