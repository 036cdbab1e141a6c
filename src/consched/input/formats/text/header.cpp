#include "consched/input/bytes/encoding.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/formats/text/layout.hpp"
#include "consched/input/rows/columns/columns.hpp"
#include "consched/input/rows/columns/heading.hpp"

namespace consched::input {
namespace {

/// "12x", "~5" or "inf" was meant as a number, not as a name.
bool is_failed_number(std::string_view cell) {
  const std::string text = lower_case(plain_cell(cell));
  std::string_view rest = text;
  take_while(rest, [](char c) { return contains("+-.,~<>=$'\" ", c); });
  return rest.empty() || is_digit(rest.front()) || rest.starts_with('#') ||
         is_one_of(rest, "inf infinity \u221e");
}

bool has_time_word(const SampleRow& row) {
  return std::ranges::any_of(row.cells, [](const std::string& cell) {
    return Heading(cell).has(
        "time times duration durations elapsed runtime walltime lifetime uptime "
        "seconds secs minutes hours budget");
  });
}

bool reads_like_title(const SampleRow& row) {
  const std::string& text = row.cells.front();
  const auto spaces = std::ranges::count(text, ' ');
  return spaces >= 3 || (spaces > 0 && std::ranges::any_of(text, is_digit)) ||
         (spaces == 2 && !has_time_word(row));
}

bool is_unit_label(std::string_view cell) {
  const bool bracketed = (cell.starts_with('(') && cell.ends_with(')')) ||
                         (cell.starts_with('[') && cell.ends_with(']'));
  // "(5)" is how accountants write a negative number.
  return read_unit(plain_cell(cell)) || (bracketed && std::ranges::any_of(cell, is_letter)) ||
         lower_case(cell) == "hh:mm:ss";
}

class HeaderFinder {
 public:
  HeaderFinder(const Sample& sample, const ReadOptions& options)
      : sample_(sample), rows_(sample.rows), wanted_(requested_names(options)) {
    find_value_columns();
    find_first_full_row(0);
    pass_over_preamble();
  }

  Header find() const {
    std::optional<std::size_t> index = by_name();
    const SampleRow* comment = naming_comment();
    if (!index && (comment == nullptr || !has_wanted_names(*comment))) {
      index = by_shape();
    }
    if (index) {
      const bool units = *index + 1 < rows_.size() && is_unit_row(rows_[*index + 1]);
      return {rows_[*index], *index, *index + (units ? 2 : 1)};
    }
    std::size_t first = 0;
    while (first < first_full_ && is_title(rows_[first])) {
      ++first;
    }
    return {comment != nullptr ? std::optional<SampleRow>(*comment) : std::nullopt, first, first};
  }

 private:
  template <typename Predicate>
  bool in_a_value_column(const SampleRow& row, Predicate holds) const {
    return std::ranges::any_of(value_columns_, [&](std::size_t i) {
      return i < row.cells.size() && holds(row.cells[i], row.kinds[i]);
    });
  }

  void find_value_columns() {
    const auto first = std::ranges::find_if(rows_, &SampleRow::has_value);
    const std::span<const SampleRow> body(first, rows_.end());
    for (std::size_t i = 0; i < sample_.width; ++i) {
      const ColumnCounts counts = count_kinds(body, i);
      if (!sample_.has_values || counts.mostly(counts.times + counts.timestamps)) {
        value_columns_.push_back(i);
      }
    }
  }

  /// The first row that is surely data, and not a line such as "Exported:,2024-05-01".
  void find_first_full_row(std::size_t from) {
    const std::size_t usual = rows_.empty() ? 0 : rows_[rows_.size() * 3 / 4].filled();
    const auto full = std::find_if(
        rows_.begin() + static_cast<long>(from), rows_.end(), [&](const SampleRow& row) {
          return row.cells.size() >= std::min(usual, sample_.width) && 2 * row.filled() > usual &&
                 (!row.cells.front().ends_with(':') || rows_.back().cells.front().ends_with(':')) &&
                 in_a_value_column(row, [](const auto&, CellKind kind) { return is_value(kind); });
        });
    first_full_ = static_cast<std::size_t>(full - rows_.begin());
  }

  /// Lines such as "Generated,2026-01-01" are no data if a header that is wider than all of them,
  /// or that is set apart and alone speaks of time, stands below.
  void pass_over_preamble() {
    std::size_t widest = 0;
    bool timed = false;
    for (std::size_t i = 0; i + 1 < std::min<std::size_t>(rows_.size(), 20); ++i) {
      const SampleRow& row = rows_[i];
      const bool wider = row.filled() > widest && (row.after_gap || has_time_word(row));
      const bool apart = row.after_gap && has_time_word(row) && !timed && row.filled() > 1;
      if (i > first_full_ && could_name_columns(row) && (wider || apart)) {
        find_first_full_row(i + 1);
        return;
      }
      widest = std::max(widest, row.filled());
      timed = timed || (has_time_word(row) && row.filled() > 1 && !row.has_value());
    }
  }

  bool has_header_width(const SampleRow& row) const {
    return sample_.dialect.aligned() ? row.cells.size() == sample_.width
                                     : row.cells.size() > 1 || sample_.width == 1;
  }

  bool could_name_columns(const SampleRow& row) const {
    return has_header_width(row) && !row.has_value() &&
           in_a_value_column(row, [](const std::string& cell, CellKind kind) {
             return kind == CellKind::text && !is_failed_number(cell);
           });
  }

  bool has_wanted_names(const SampleRow& row) const {
    return !wanted_.empty() && has_header_width(row) &&
           std::ranges::all_of(wanted_, [&](const std::string& name) {
             return !matching_columns(row.cells, name).empty();
           });
  }

  bool is_unit_row(const SampleRow& row) const {
    return !row.has_value() && in_a_value_column(row, [](const std::string& cell, CellKind kind) {
      return kind == CellKind::text && is_unit_label(cell);
    });
  }

  bool is_title(const SampleRow& row) const {
    return !row.has_value() && row.cells.size() != sample_.width;
  }

  std::optional<std::size_t> by_name() const {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < rows_.size() && (!best || i < first_full_); ++i) {
      // Rows above a name far down are data, unless a blank line sets them apart.
      const bool placed = i <= first_full_ || rows_[i].after_gap || (i < 8 && sample_.width > 1);
      if (placed && has_wanted_names(rows_[i]) &&
          (!best || rows_[i].filled() > rows_[*best].filled())) {
        best = i;
      }
    }
    return best;
  }

  /// Of two rows that could be the header, the upper one is, unless it reads like a title.
  bool supersedes(const SampleRow& lower, const SampleRow& upper) const {
    if (lower.filled() != upper.filled()) {
      return lower.filled() > upper.filled() &&
             (upper.cells.size() != sample_.width || lower.filled() > upper.filled() + 1 ||
              has_time_word(lower));
    }
    return has_time_word(lower) || reads_like_title(upper) ||
           (lower.after_gap && (contains(upper.cells.front(), ' ') || !has_time_word(upper)));
  }

  std::optional<std::size_t> by_shape() const {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < first_full_; ++i) {
      const bool units = best && *best + 1 == i && is_unit_row(rows_[i]);
      const bool subtitle = best && !has_time_word(rows_[*best]) && reads_like_title(rows_[i]) &&
                            i + 1 < first_full_ && could_name_columns(rows_[i + 1]);
      if (!units && could_name_columns(rows_[i]) &&
          (!best || subtitle || supersedes(rows_[i], rows_[*best]))) {
        best = i;
      }
    }
    // Names such as "time,2023,2024": text above a column of values, beside numbers.
    if (!best && first_full_ == 0 && rows_.size() > 1 && has_time_word(rows_[0]) &&
        in_a_value_column(rows_[0], [](const std::string& cell, CellKind kind) {
          return kind == CellKind::text && has_time_word({{cell}, {}}) && !contains(cell, ' ') &&
                 !is_failed_number(cell);
        })) {
      best = 0;
    }
    return best;
  }

  /// A comment such as "# time weight" above the data, as numpy.savetxt writes it.
  const SampleRow* naming_comment() const {
    const SampleRow* found = nullptr;
    for (const SampleRow& comment : sample_.comments) {
      if (first_full_ < rows_.size() && comment.place < rows_[first_full_].place &&
          comment.cells.size() == sample_.width && !comment.has_value() &&
          (sample_.width > 1 || has_wanted_names(comment))) {
        found = &comment;
      }
    }
    return found;
  }

  const Sample& sample_;
  const std::vector<SampleRow>& rows_;
  std::vector<std::string> wanted_;
  std::vector<std::size_t> value_columns_;
  std::size_t first_full_ = 0;
};

}  // namespace

Header find_header(const Sample& sample, const ReadOptions& options) {
  return HeaderFinder(sample, options).find();
}

}  // namespace consched::input
