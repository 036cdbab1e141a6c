#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "consched/input/formats/json/scanner.hpp"
#include "consched/input/rows/columns/columns.hpp"

// A JSON value as a row. Its cells are named by their dotted paths, or in an array by number.

namespace consched::input {

/// The kind of a row, and for an array its length.
using JsonShape = std::pair<JsonToken::Kind, std::size_t>;

/// Throws PlacedError unless a row is null or has the usual shape, if there is one.
void require_shape(JsonShape shape, const std::optional<JsonShape>& usual, Place place);

/// Appends a key to a path. Throws PlacedError past the limit on its length.
void extend_path(std::string& path, std::string_view key, std::size_t line);

/// Finds the columns, in the order in which they turn up, and keeps the first rows.
class JsonColumns {
 public:
  struct Found {
    std::string path;
    /// What learn was told, and whether the column is a list or lies inside one.
    std::size_t source;
    bool listed;
    bool inner;
    std::vector<std::string> cells;
  };

  explicit JsonColumns(const ReadOptions& options) : wanted_(requested_names(options)) {}

  /// Passes over one value, which is a row or a part of it. Their items count from 1.
  JsonShape learn(JsonScanner& scanner, std::string path, Place place, std::size_t source = 0);
  /// Whether every column that the options name has turned up.
  bool has_all();
  /// Whether the options name this member, or a path through it.
  bool is_wanted(std::string_view path) const;
  /// Whether an object leads from names to times, or to `any_text`, and so is no record.
  bool is_map(std::string_view object, bool any_text) const;

  /// Ends the learning. The columns inside lists go last.
  TableHead head();
  const Found& operator[](std::size_t column) const { return found_[column]; }
  std::vector<std::string> paths() const;

 private:
  void note(std::string_view path, JsonToken token, Place place, std::size_t source, bool inner);

  std::vector<std::string> wanted_;
  std::map<std::string, std::size_t, std::less<>> indices_;
  std::vector<Found> found_;
  std::vector<Place> places_;
  /// The number of columns when has_all last failed.
  std::optional<std::size_t> lacking_;
};

/// Takes the chosen cells of rows into a batch.
class JsonPicker {
 public:
  JsonPicker(const std::vector<std::string>& paths, const TableHead& head,
             const ChosenColumns& chosen, Batch& batch);

  /// Starts a row. `key` is its name in an object of rows. If `labelled`, it may be a total.
  void start(Place place, std::string_view key, bool labelled);
  /// Passes over one value, which is the row or a part of it.
  void pick(JsonScanner& scanner, std::string_view path, const std::optional<JsonShape>& usual);
  /// Adds the row, or one for each element if the times are lists.
  void finish() { has_lists_ ? open_lists() : add_row(); }

 private:
  struct Cell : JsonToken {
    /// For a list: how much of the column's name led to it, or 0 if it is not to be taken apart.
    std::size_t reached = 0;
  };

  void take_cell(std::string_view path, JsonToken token);
  void try_label(std::string_view path, std::string_view text);
  Cell inside(std::size_t slot, const Cell& list, JsonToken element) const;
  void open_lists();
  void add_rows(std::size_t driver);
  void add_row();
  std::string_view cell_of(std::size_t slot) const;

  const std::vector<std::string>& paths_;
  const ChosenColumns& chosen_;
  Batch& batch_;
  /// The slots of the times and the starts, if they are in lists.
  std::vector<std::size_t> listed_;
  /// For each slot of the batch.
  std::vector<std::string_view> names_;
  std::vector<Cell> tokens_;
  std::vector<std::string_view> cells_;
  std::string path_;
  Place place_;
  bool has_lists_ = false;
  bool seeks_label_ = false;
  std::optional<std::string_view> total_;
};

}  // namespace consched::input
