#include "consched/input/json_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "consched/input/collector.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/encoding.hpp"
#include "consched/input/json_columns.hpp"
#include "consched/input/json_extent.hpp"
#include "consched/input/json_values.hpp"
#include "consched/input/limits.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

using JsonKind = JsonValue::Kind;

/// Checks that the rows of a list are all of one kind, and arrays all of one length.
class RowShape {
 public:
  void check(const JsonValue& value, const Row& row) {
    if (value.is_null()) {
      return;
    }
    const std::pair shape(value.kind, value.kind == JsonKind::array ? value.children.size() : 0);
    if (shape != shape_.value_or(shape)) {
      throw InputError(
          fmt::format("{} does not have the shape of the rows before it", row.place()));
    }
    shape_ = shape;
  }

 private:
  std::optional<std::pair<JsonKind, std::size_t>> shape_;
};

/// Rows that are read one at a time.
class JsonRows {
 public:
  JsonRows(const Region& region, const ReadOptions& options)
      : region_(region), options_(options), array_(is_json_array(region)) {
    if (measure_json(region, array_, {0, most_held_json_values}).values > most_held_json_values) {
      refuse_json_values(region.first_line);
    }
    const std::vector<std::string> wanted = requested_names(options);
    std::size_t checked = SIZE_MAX;
    for_each_json_value(region, array_, [&](JsonValue& value) {
      columns_.learn(value, "");
      if (first_.size() < sample_rows) {
        first_.push_back(std::move(value));
        return true;
      }
      // A member that is asked for may first turn up far down.
      const std::vector<std::string>& paths = columns_.paths();
      return std::exchange(checked, paths.size()) == paths.size() || paths.empty() ||
             (!has_name_row() && std::ranges::any_of(wanted, [&](const std::string& name) {
               return matching_columns(paths, name).empty();
             }));
    });
  }

  /// The whole text, if that is one object.
  const JsonValue* document() const {
    return !array_ && first_.size() == 1 && first_[0].kind == JsonKind::object ? first_.data()
                                                                               : nullptr;
  }

  LoadedAdvice read(const Progress& progress) {
    const std::size_t header_rows = has_name_row() ? 1 : 0;
    TableHead head = table_head(header_rows);
    head.has_more_rows_than = [&](std::size_t limit) {
      limit += header_rows;
      return region_.size() / 2 > limit &&
             measure_json(region_, array_, {limit, SIZE_MAX}).rows > limit;
    };
    const Selection selection = select_columns(head, options_);
    columns_.select(selection.columns(), head.rows);
    return Collector::collect(head, selection, options_, [&](Collector& collector) {
      Row row;
      RowShape shape;
      const auto take = [&](const JsonValue& value) {
        row.line = value.line;
        ++row.item;
        shape.check(value, row);
        if (row.item > header_rows) {
          columns_.clear(row);
          columns_.fill(value, "", row);
          columns_.offer(row, "", selection, collector);
        }
        return true;
      };
      for_each_json_value(region_, array_, take, progress);
    });
  }

 private:
  /// [["name", "time"], ["a", 3], ...]
  bool has_name_row() const {
    const auto is_text = [](const JsonValue& value) {
      return value.kind == JsonKind::scalar && kind_of(value.text) == CellKind::text;
    };
    return first_.size() > 1 && first_[0].kind == JsonKind::array &&
           std::ranges::all_of(first_[0].children, is_text);
  }

  TableHead table_head(std::size_t header_rows) const {
    TableHead head{columns_.paths()};
    RowShape shape;
    for (std::size_t i = 0; i < first_.size(); ++i) {
      Row row{.line = first_[i].line, .item = i + 1};
      shape.check(first_[i], row);
      columns_.clear(row);
      columns_.fill(first_[i], "", row);
      if (i < header_rows) {
        head.names = row.cells;
      } else if (!head.names.empty()) {
        head.rows.emplace_back(std::move(row));
      }
      if (header_rows == 0 && first_[i].kind == JsonKind::array) {
        head.names.assign(head.names.size(), "");
      }
    }
    return head;
  }

  const Region& region_;
  const ReadOptions& options_;
  bool array_;
  JsonColumns columns_;
  std::vector<JsonValue> first_;
};

/// One object. Its lists stand side by side as columns, and a lone member is a list of one.
class JsonDocument {
 public:
  JsonDocument(const JsonValue& root, const ReadOptions& options) : options_(options) {
    find_lists(root, "");
    for (const List& list : lists_) {
      for (const JsonValue& item : list.items) {
        columns_.learn(item, list.path);
      }
      list_of_.resize(columns_.paths().size(), &list);
    }
  }

  LoadedAdvice read() {
    std::vector<const List*> all;
    all.reserve(lists_.size());
    for (const List& list : lists_) {
      all.push_back(&list);
    }
    const TableHead head{columns_.paths(), first_rows(all)};
    const Selection selection = select_columns(head, options_);
    const std::vector<const List*> lists = with_their_likes(selected_lists(selection));
    columns_.select(selection.columns(), first_rows(lists));
    return Collector::collect(head, selection, options_, [&](Collector& collector) {
      Row row;
      RowShape shape;
      for (std::size_t i = 0; i < lists.front()->items.size(); ++i) {
        columns_.clear(row);
        for (const List* list : lists) {
          fill(*list, i, row);
        }
        const JsonValue& item = lists.front()->items[i];
        row.line = item.line;
        shape.check(item, row);
        columns_.offer(row, lists.front()->items.size() > 1 ? item.key : "", selection, collector);
      }
    });
  }

 private:
  struct List {
    std::string path;
    std::span<const JsonValue> items;
  };

  /// pandas writes a list as {"0": ..., "1": ...}; after a filter the numbers have gaps, which
  /// only the user's choice of a column tells from a table of counts.
  bool is_indexed(const JsonValue& value, bool nested) const {
    std::size_t position = 0;
    return std::ranges::all_of(value.children, [&](const JsonValue& child) {
      return child.key == std::to_string(position++) ||
             (nested && !options_.column.empty() && !child.key.empty() &&
              std::ranges::all_of(child.key, is_digit));
    });
  }

  /// {"job1": {"time": 3}, "job2": {"time": 5}}
  bool is_keyed_records(const JsonValue& value) const {
    return value.children.size() > 1 &&
           std::ranges::all_of(value.children, [&](const JsonValue& child) {
             return child.kind == JsonKind::object && !is_indexed(child, true) &&
                    child.children[0].kind == JsonKind::scalar &&
                    child.children[0].key == value.children[0].children[0].key;
           });
  }

  void find_lists(const JsonValue& value, const std::string& path) {
    if (value.kind == JsonKind::scalar) {
      lists_.push_back({path, {&value, 1}});
    } else if (value.kind == JsonKind::array || is_indexed(value, !path.empty()) ||
               is_keyed_records(value)) {
      lists_.push_back({path, value.children});
    } else {
      for (const JsonValue& child : value.children) {
        find_lists(child, member_path(path, child.key, child.line));
      }
    }
    if (lists_.size() > most_columns) {
      throw InputError(fmt::format("has more columns than the limit of {}", most_columns));
    }
  }

  void fill(const List& list, std::size_t index, Row& row) const {
    if (index < list.items.size()) {
      row.line = list.items[index].line;
      row.item = index + 1;
      columns_.fill(list.items[index], list.path, row);
    }
  }

  std::vector<SampleRow> first_rows(const std::vector<const List*>& lists) const {
    std::vector<SampleRow> rows;
    for (std::size_t i = 0; i < sample_rows; ++i) {
      Row row;
      columns_.clear(row);
      for (const List* list : lists) {
        fill(*list, i, row);
      }
      if (row.item > 0 && !row.cells.empty()) {
        rows.emplace_back(std::move(row));
      }
    }
    return rows;
  }

  /// That of the times comes first.
  std::vector<const List*> selected_lists(const Selection& selection) const {
    std::vector<const List*> lists;
    for (const std::size_t column : selection.columns()) {
      const List* list = list_of_[column];
      if (std::ranges::count(lists_, list->path, &List::path) > 1) {
        throw InputError(fmt::format("the key {} occurs twice", shown(list->path)));
      }
      if (std::ranges::count(lists, list) == 0) {
        lists.push_back(list);
      }
      const bool keyed = list->items.size() > 1;
      if (list->items.size() != lists[0]->items.size() ||
          (keyed && !std::ranges::equal(list->items, lists[0]->items, {}, &JsonValue::key,
                                        &JsonValue::key))) {
        throw InputError(fmt::format("{} and {} do not have the same rows", shown(lists[0]->path),
                                     shown(list->path)));
      }
    }
    return lists;
  }

  /// Adds the other lists of the same length, one of which may label the rows.
  std::vector<const List*> with_their_likes(std::vector<const List*> lists) const {
    const std::vector<const List*> selected = lists;
    const std::size_t rows = lists.front()->items.size();
    for (const List& list : lists_) {
      if (rows > 1 && list.items.size() == rows && std::ranges::count(selected, &list) == 0) {
        lists.push_back(&list);
      }
    }
    return lists;
  }

  const ReadOptions& options_;
  std::vector<List> lists_;
  JsonColumns columns_;
  /// For each column.
  std::vector<const List*> list_of_;
};

}  // namespace

LoadedAdvice read_json(const Region& region, const ReadOptions& options, const Progress& progress) {
  JsonRows rows(region, options);
  if (const JsonValue* document = rows.document()) {
    return JsonDocument(*document, options).read();
  }
  return rows.read(progress);
}

}  // namespace consched::input
