#include "consched/input/json_columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "consched/input/encoding.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/totals.hpp"
#include "consched/support/error.hpp"

namespace consched::input {

std::string member_path(const std::string& path, const std::string& key, std::size_t line) {
  constexpr std::size_t most_path_bytes = 4096;
  if (path.size() + key.size() > most_path_bytes) {
    throw InputError(
        fmt::format("line {}: the path to a JSON member is longer than the limit of {}", line,
                    most_path_bytes));
  }
  return path.empty() ? key : path + "." + key;
}

namespace {

/// Calls visit(path, text) for each cell of a row. Only an array that is the row itself is taken
/// apart.
template <typename Visit>
void for_each_cell(const JsonValue& value, const std::string& path, bool row, Visit visit) {
  if (value.kind == JsonValue::Kind::scalar || (value.kind == JsonValue::Kind::array && !row)) {
    visit(path, value.kind == JsonValue::Kind::scalar ? value.text : "[...]");
    return;
  }
  std::size_t position = 0;
  for (const JsonValue& child : value.children) {
    const std::string key =
        value.kind == JsonValue::Kind::array ? std::to_string(++position) : child.key;
    for_each_cell(child, member_path(path, key, child.line), false, visit);
  }
}

}  // namespace

void JsonColumns::learn(const JsonValue& value, const std::string& path) {
  if (value.is_null()) {
    return;
  }
  for_each_cell(value, path, true, [&](const std::string& name, const std::string&) {
    if (indices_.emplace(name, paths_.size()).second) {
      paths_.push_back(name);
    }
    if (paths_.size() > most_columns) {
      throw InputError(fmt::format("has more columns than the limit of {}", most_columns));
    }
  });
}

void JsonColumns::select(const std::vector<std::size_t>& columns,
                         const std::vector<SampleRow>& sample) {
  constexpr std::size_t most_labels = 8;
  selected_.resize(paths_.size());
  for (const std::size_t column : columns) {
    selected_[column] = true;
  }
  for (std::size_t column = 0; column < paths_.size(); ++column) {
    const auto has_text = [&](const Row& row) {
      return kind_of(row.cells[column]) == CellKind::text;
    };
    if (labels_.size() < most_labels && std::ranges::any_of(sample, has_text)) {
      labels_.push_back(column);
    } else if (!selected_[column]) {
      indices_.erase(paths_[column]);
    }
  }
}

void JsonColumns::offer(const Row& row, const std::string& key, const Selection& selection,
                        Collector& collector) const {
  if (!collector.keeps(row)) {
    return;
  }
  const bool labelled = std::ranges::any_of(
      labels_, [&](std::size_t column) { return is_total_label(row.cells[column]); });
  const std::string* total = labelled ? total_label(row, selection) : nullptr;
  collector.add(row, is_total_label(key) ? &key : total);
}

void JsonColumns::clear(Row& row) const {
  row.cells.resize(paths_.size());
  for (const auto& [path, index] : indices_) {
    row.cells[index].clear();
  }
}

void JsonColumns::fill(const JsonValue& value, const std::string& path, Row& row) const {
  for_each_cell(value, path, true, [&](const std::string& name, const std::string& text) {
    if (const auto found = indices_.find(name); found != indices_.end()) {
      if (is_selected(found->second) && !row.cells[found->second].empty()) {
        throw InputError(fmt::format("{}: the key {} occurs twice", row.place(), shown(name)));
      }
      row.cells[found->second] = text;
    }
  });
  // A member that is an object here and a scalar elsewhere is not just missing.
  for (const JsonValue& child : value.children) {
    const auto found = child.kind == JsonValue::Kind::object && !selected_.empty()
                           ? indices_.find(member_path(path, child.key, child.line))
                           : indices_.end();
    if (found != indices_.end() && is_selected(found->second)) {
      row.cells[found->second] = "{...}";
    }
  }
}

}  // namespace consched::input
