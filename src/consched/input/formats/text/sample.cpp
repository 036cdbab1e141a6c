#include "consched/input/formats/text/sample.hpp"

#include <map>
#include <optional>
#include <set>
#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/input/formats/text/splitter.hpp"
#include "consched/input/rows/columns/heading.hpp"

namespace consched::input {
namespace {

void split_sample(const Region& head, Sample& sample) {
  Window window;
  const std::string_view text = window.load_lines(head, head.begin, head.end);
  const auto offset = [&](const char* at) {
    return std::min(head.end, head.begin + static_cast<std::size_t>(at - text.begin()));
  };
  RowSplitter splitter(sample.dialect, window);
  std::optional<SampleRow> comment;
  bool gap = false;
  for (LineCursor lines(text); !lines.done() && sample.rows.size() < sample_rows;) {
    const Place place{head.first_line + lines.count()};
    const std::string_view line = lines.next();
    const LineCursor below = lines;
    const RowSplitter::Outcome outcome = splitter.split(line, &lines);
    // The dialect may be the wrong one. If it is chosen, reading the table meets the fault again.
    const bool faulty = outcome >= RowSplitter::Outcome::misaligned;
    lines = faulty ? below : lines;
    SampleRow row(faulty ? std::vector{std::string(line)} : splitter.cells(), place);
    row.faulty = faulty;
    row.offset = offset(line.begin());
    row.end = offset(lines.at());
    row.lines = head.first_line + lines.count() - place.line;
    if (outcome == RowSplitter::Outcome::comment && row.filled() > 0) {
      comment = std::move(row);
      gap = true;
    } else if (!faulty && (outcome != RowSplitter::Outcome::row ||
                           (row.filled() == 0 && sample.dialect.kind != Dialect::Kind::single))) {
      gap = true;
    } else {
      row.after_gap = std::exchange(gap, false);
      sample.rows.push_back(std::move(row));
      if (comment) {
        sample.comments.push_back(std::move(*comment));
        comment.reset();
      }
    }
  }
}

/// Whether a header that is one field short lacks the name of a first column of row names. Unless
/// quotes show it, a field too many may as well be a decimal comma, or a name of two words.
Sample::RowNames find_row_names(const Region& head, const Sample& sample, const SampleRow& header,
                                std::span<const SampleRow> body) {
  const auto text = [&](const SampleRow& row) {
    return head.source->slice(row.offset, row.end - row.offset);
  };
  std::set<std::string_view> names;
  bool quoted = text(header).starts_with('"');
  bool counted = body.size() > 1;
  bool tight = true;
  for (const SampleRow& row : body) {
    names.insert(row.cells.front());
    quoted = quoted && text(row).starts_with('"');
    counted = counted && row.cells.front() == std::to_string(names.size());
    tight = tight && text(row).find("  ") == std::string::npos;
  }
  const bool blanks = sample.dialect.aligned() || sample.dialect.delimiter == '\t';
  if (header.cells.size() + 1 != sample.width || header.filled() + 1 != sample.width ||
      header.has_value() || body.front().after_gap || !tight || names.size() < body.size() ||
      std::ranges::all_of(body, [](const SampleRow& row) { return row.cells.back().empty(); })) {
    return Sample::RowNames::none;
  }
  // A last cell of text may be the second word of another.
  if (quoted || (counted && blanks && count_kinds(body, sample.width - 1).texts == 0)) {
    return Sample::RowNames::shown;
  }
  const auto has_value_after_name = [](const SampleRow& row) {
    return std::any_of(row.kinds.begin() + 1, row.kinds.end(), is_value);
  };
  const bool numbered = std::ranges::all_of(names, all_digits) &&
                        std::ranges::is_sorted(body, {}, [](const SampleRow& row) {
                          return std::pair(row.cells[0].size(), row.cell(0));
                        });
  const bool named = count_kinds(body, 0).texts == body.size();
  return sample.width > 2 && blanks && (numbered || named) &&
                 std::ranges::any_of(body, has_value_after_name)
             ? Sample::RowNames::guessed
             : Sample::RowNames::none;
}

/// The commonest width, among those of rows with values if there are any.
void find_width(Sample& sample) {
  std::map<std::size_t, std::pair<bool, std::size_t>> widths;
  for (const SampleRow& row : sample.rows) {
    if (row.cells.size() > 1 || sample.dialect.kind == Dialect::Kind::single ||
        sample.dialect.cells == 1) {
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

Region sample_region(const Region& region, const Dialect& dialect) {
  constexpr std::size_t fewest_rows = 4;
  constexpr std::size_t enough_bytes = std::size_t{1} << 17U;
  constexpr std::size_t most_sample_bytes = std::size_t{1} << 25U;
  LineReader lines(region);
  std::size_t rows = 0;
  std::size_t bytes = 0;
  while (rows < fewest_rows || (rows < sample_rows && bytes < enough_bytes)) {
    const auto line = lines.next();
    if (!line || line->offset > region.begin + most_sample_bytes) {
      break;
    }
    const std::string_view text = trimmed(line->text);
    if (text.find_first_not_of(",;| \t\"") != std::string_view::npos &&
        !text.starts_with(dialect.comment) && dialect.is_record(line->text)) {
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
  if (first != sample.rows.begin() && first != sample.rows.end() && sample.uniform) {
    SampleRow& header = *(first - 1);
    sample.row_names = find_row_names(head, sample, header, {first, sample.rows.end()});
    if (sample.row_names != Sample::RowNames::none) {
      header.cells.emplace(header.cells.begin());
      header.kinds.insert(header.kinds.begin(), CellKind::empty);
    }
  }
  sample.headed = sample.body > 0 && first != sample.rows.begin() && fits(*(first - 1));
  for (std::size_t i = 0; i < sample.width && sample.headed; ++i) {
    const bool agrees = is_value(first->kind(i)) && Heading((first - 1)->cell(i)).mentions_time();
    sample.agreeing += agrees ? 1U : 0U;
  }
  return sample;
}

}  // namespace consched::input
