#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "consched/input/collector.hpp"
#include "consched/input/json_values.hpp"

namespace consched::input {

/// The dotted path of a member. Throws InputError, with the line, past the limit on its length.
std::string member_path(const std::string& path, const std::string& key, std::size_t line);

/// Turns JSON values into rows. It numbers the columns in the order in which their paths turn up.
class JsonColumns {
 public:
  const std::vector<std::string>& paths() const { return paths_; }

  void learn(const JsonValue& value, const std::string& path);
  /// Keeps only these columns from now on, and the first few with text in the sample, which may
  /// label a total. Keeping all would make each row cost as much as the widest.
  void select(const std::vector<std::size_t>& columns, const std::vector<SampleRow>& sample);

  void clear(Row& row) const;
  void fill(const JsonValue& value, const std::string& path, Row& row) const;
  /// Hands a filled row to the collector. `key` is its name in an object of rows.
  void offer(const Row& row, const std::string& key, const Selection& selection,
             Collector& collector) const;

 private:
  bool is_selected(std::size_t column) const { return !selected_.empty() && selected_[column]; }

  std::map<std::string, std::size_t> indices_;
  std::vector<std::string> paths_;
  std::vector<bool> selected_;
  std::vector<std::size_t> labels_;
};

}  // namespace consched::input
