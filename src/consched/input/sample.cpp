#include "consched/input/sample.hpp"

#include <map>
#include <optional>
#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/rows.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

void split_sample(const Region& head, Sample& sample) {
  RowSplitter splitter(sample.dialect);
  LineReader lines(head);
  Row row;
  std::optional<Row> comment;
  for (bool gap = false; sample.rows.size() < sample_rows;) {
    try {
      if (!splitter.next(lines, row)) {
        break;
      }
    } catch (const InputError&) {
      // The dialect may be the wrong one. If it is chosen, reading the table meets the error again.
      lines = LineReader(head.from(row.offset, row.line));
      row.cells.assign(1, std::string(lines.next().value_or(Line()).text));
    }
    if (row.cells.size() > most_columns) {
      row.cells.resize(most_columns + 1);
    }
    if (row.comment) {
      comment = row.filled() > 0 ? row : comment;
    } else if (row.filled() == 0 && sample.dialect.kind != Dialect::Kind::single) {
      gap = true;
    } else {
      row.after_gap = std::exchange(gap, false) || row.after_gap;
      sample.rows.emplace_back(row);
      if (comment) {
        sample.comments.emplace_back(std::move(*comment));
        comment.reset();
      }
    }
  }
}

/// The commonest width, among those of rows with values if there are any.
void find_width(Sample& sample) {
  std::map<std::size_t, std::pair<bool, std::size_t>> widths;
  for (const SampleRow& row : sample.rows) {
    if (row.cells.size() > 1 || sample.dialect.kind == Dialect::Kind::single) {
      auto& [has_values, count] = widths[row.cells.size()];
      has_values = has_values || row.has_value();
      ++count;
    }
  }
  std::pair<bool, std::size_t> best;
  for (const auto& [width, merit] : widths) {
    if (merit >= best) {
      best = merit;
      sample.width = width;
    }
  }
  sample.has_values = best.first;
}

}  // namespace

SampleRow::SampleRow(Row row) : Row(std::move(row)) {
  for (const std::string& cell : cells) {
    kinds.push_back(kind_of(cell));
  }
}

bool SampleRow::has_value() const { return std::ranges::any_of(kinds, is_value); }

Region sample_region(const Region& region, bool comments) {
  constexpr std::size_t fewest_rows = 4;
  constexpr std::size_t enough_bytes = std::size_t{1} << 17U;
  LineReader lines(region);
  std::size_t rows = 0;
  std::size_t bytes = 0;
  while (rows < fewest_rows || (rows < sample_rows && bytes < enough_bytes)) {
    const auto line = lines.next();
    if (!line) {
      break;
    }
    const std::string_view text = trimmed(line->text);
    if (text.find_first_not_of(",;| \t\"") != std::string_view::npos &&
        !(comments && text.starts_with('#'))) {
      ++rows;
      bytes += text.size();
    }
  }
  return {region.source, region.begin, lines.rest().begin, region.first_line};
}

Sample take_sample(const Region& head, const Dialect& dialect) {
  Sample sample{dialect};
  split_sample(head, sample);
  find_width(sample);
  const auto fits = [&](const SampleRow& row) { return row.cells.size() == sample.width; };
  const auto first = std::ranges::find_if(sample.rows, [&](const SampleRow& row) {
    return fits(row) && (row.has_value() || !sample.has_values);
  });
  sample.body = static_cast<std::size_t>(std::count_if(first, sample.rows.end(), fits));
  sample.uniform = std::all_of(first, sample.rows.end(), fits);
  sample.headed = sample.body > 0 && first != sample.rows.begin() && fits(*(first - 1));
  return sample;
}

}  // namespace consched::input
