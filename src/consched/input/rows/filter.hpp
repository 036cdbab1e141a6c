#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "consched/input/bytes/scan.hpp"
#include "consched/input/rows/columns/table.hpp"
#include "consched/input/values/amount.hpp"

namespace consched::input {

/// A value that the user gave, to be compared with cells.
class Pattern {
 public:
  explicit Pattern(std::string_view value);

  const std::string& text() const { return text_; }
  /// The same but for case, accents' composition or encoding, or the same number.
  bool resembles(std::string_view cell) const;
  /// For a value that ends in '*': whether the cell starts with what comes before.
  bool starts(std::string_view cell) const;

 private:
  std::string text_;
  std::string folded_;
  std::optional<Amount> number_;
};

/// "; did you mean NAME?" if one of the names is near and fit to print.
std::string nearest(const std::string& wanted, std::vector<std::string> names);

/// What --where or --event asks of one column, and what the column has shown so far.
class Filter {
 public:
  Filter(const TableHead& head, Column column, std::string_view flag)
      : head_(&head), column_(column), flag_(flag) {}
  void add(std::string_view value, bool negated);

  Column column() const { return column_; }
  /// Whether it says which rows to take, and not only which to leave.
  bool names_rows() const { return names_rows_; }

  [[gnu::always_inline]] bool passes(const Row& row) {
    const std::string_view cell = row[column_];
    if (cell.size() - 1 >= 16) {
      return (verdict_ = look_up(cell, row.place)).passes;
    }
    const std::array<std::uint64_t, 2> words = as_words(cell);
    Recent& recent = recent_[(words[0] * 31 + words[1]) * 0x9E3779B97F4A7C15U >> 56U];
    if (recent.words[0] != words[0] || recent.words[1] != words[1] || recent.size != cell.size())
        [[unlikely]] {
      recent = {words, cell.size(), look_up(cell, row.place)};
    }
    return (verdict_ = recent.verdict).passes;
  }
  /// Whether the cell that it judged last was empty or NA.
  bool saw_no_value() const { return verdict_.no_value; }

  void merge(const Filter& other);
  /// A '*' that some cell has too stands for itself from now on. Returns whether that is news.
  bool learn(const Filter& earlier);
  void add_warnings(std::vector<std::string>& warnings) const;
  /// "column 2 has values such as ...", and the nearest to one that matched nothing.
  std::string examples() const;

 private:
  struct Value {
    Pattern pattern;
    /// Without punctuation; empty unless it is a word.
    std::string bare;
    bool negated = false;
    bool prefix = false;
    bool matched = false;
    bool met_as_written = false;
  };
  struct Verdict {
    bool passes = false;
    bool no_value = false;
  };
  struct Seen {
    Place first;
    Verdict verdict;
  };
  /// A short cell that was judged lately.
  struct Recent {
    std::array<std::uint64_t, 2> words{};
    std::size_t size = 0;
    Verdict verdict;
  };
  /// Verdicts are kept for the first distinct cells.
  static constexpr std::size_t remembered = 2000;

  Verdict look_up(std::string_view cell, RowPlace place);
  bool matches(Value& value, std::string_view cell, RowPlace place);
  std::vector<std::string> cells() const;
  std::string hint(const Value& value) const;

  const TableHead* head_;
  Column column_;
  std::string_view flag_;
  std::vector<Value> values_;
  bool names_rows_ = false;
  struct Hash {
    std::size_t operator()(std::string_view s) const { return std::hash<std::string_view>()(s); }
    using is_transparent = void;
  };
  std::unordered_map<std::string, Seen, Hash, std::equal_to<>> seen_;
  std::vector<Recent> recent_ = std::vector<Recent>(256);
  Verdict verdict_;
  Witness loose_;
  Witness near_miss_;
};

/// Every filter sees every row, so that it knows which of its values occur.
[[gnu::always_inline]] inline bool pass_all(std::vector<Filter>& filters, const Row& row) {
  bool all = true;
  for (Filter& filter : filters) {
    all &= filter.passes(row);
  }
  return all;
}

}  // namespace consched::input
