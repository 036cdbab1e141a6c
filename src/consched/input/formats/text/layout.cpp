#include "consched/input/formats/text/layout.hpp"

#include <utility>

#include "consched/input/bytes/lines.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/message.hpp"

namespace consched::input {
namespace {

/// Excel's "sep=;" on the first line.
void take_separator_line(Region& region, ReadOptions& options) {
  LineReader lines(region);
  std::string text = lower_case(lines.next().value_or(Line()).text);
  std::erase(text, '"');
  if (text.size() >= 5 && text.starts_with("sep=") && contains(",;|\t :^~", text[4]) &&
      text.find_first_not_of(",;|\t ", 5) == std::string::npos) {
    options.delimiter = options.delimiter.value_or(text[4]);
    region = lines.rest();
  }
}

std::size_t filled_width(const SampleRow& row) {
  const auto last =
      std::find_if_not(row.cells.rbegin(), row.cells.rend(), std::mem_fn(&std::string::empty));
  return static_cast<std::size_t>(row.cells.rend() - last);
}

/// pandas names columns 0, 1, 2, ... if nobody else does.
bool is_numbering(const SampleRow& row) {
  int number = 0;
  const auto is_next = [&](const std::string& cell) { return cell == std::to_string(number++); };
  return row.cells.size() > 1 &&
         std::all_of(row.cells.begin() + (row.cells[0].empty() ? 1 : 0), row.cells.end(), is_next);
}

void warn_of_surroundings(const Sample& sample, const Header& header,
                          std::vector<std::string>& warnings) {
  const std::vector<SampleRow>& rows = sample.rows;
  if (header.title_end > 0) {
    const std::size_t first = rows.front().place.line;
    const std::size_t last = rows[header.title_end - 1].place.line;
    warn(warnings, "{} not read, as a title above the table",
         first == last ? fmt::format("line {} is", first)
                       : fmt::format("lines {} to {} are", first, last));
  }
  if (header.names && sample.row_names == Sample::RowNames::guessed) {
    warn(warnings, "{} has one name too few, so column 1 is taken as row names",
         header.names->place.str());
  }
  if (!header.names && header.first_data < rows.size() && is_numbering(rows[header.first_data])) {
    warn(warnings,
         "line {0} is read as data; if it only numbers the columns, give --skip-lines {0}",
         rows[header.first_data].place.line);
  }
}

/// From just below the header, so that a first row which is commented out counts as one.
Region data_region(const Region& region, const Sample& sample, const Header& header) {
  if (header.first_data >= sample.rows.size()) {
    return region.from(region.end, 1);
  }
  if (header.first_data > 0) {
    const SampleRow& above = sample.rows[header.first_data - 1];
    return region.from(above.end, above.place.line + above.lines);
  }
  const bool fields = sample.dialect.kind == Dialect::Kind::delimited && sample.width > 1;
  return fields || !sample.dialect.record.empty()
             ? region
             : region.from(sample.rows[0].offset, sample.rows[0].place.line);
}

/// A row that cannot be split says more than the doubt about the columns that it would cause.
void require_splitting(const Layout& layout, const TableHead& head) {
  const auto row = std::ranges::find_if(head.rows, &SampleRow::faulty);
  try {
    if (Batch batch(1); row != head.rows.end()) {
      text_rows(layout, head, {.indices = {0}}).fill({row->offset, row->offset + 1, true}, batch);
    }
  } catch (const PlacedError& error) {
    throw error.from(row->place);
  }
}

Table table_of(const Region& region, const Sample& sample, const Header& header, TableHead head,
               const ReadOptions& options) {
  Layout layout{sample.dialect, data_region(region, sample, header), sample.width};
  layout.data.end = find_footer(layout.data, sample, options.totals != Totals::keep, head);
  std::ranges::copy_if(std::span(sample.rows).subspan(header.first_data),
                       std::back_inserter(head.rows),
                       [&](const SampleRow& row) { return row.offset < layout.data.end; });
  head.names = header.names ? header.names->cells : std::vector<std::string>(sample.width);
  head.semicolons = sample.dialect.delimiter == ';';
  head.cuts_cells = sample.dialect.aligned();
  layout.named = header.names.has_value();
  layout.filled = header.names ? filled_width(*header.names) : 0;
  for (const SampleRow& row : head.rows) {
    layout.filled = std::max(layout.filled, std::min(filled_width(row), head.names.size()));
  }
  require_splitting(layout, head);
  return {std::move(head), [layout](const TableHead& own, const ChosenColumns& chosen) {
            return text_rows(layout, own, chosen);
          }};
}

}  // namespace

Table text_table(Region region, ReadOptions options, const std::optional<Dialect>& known) {
  take_separator_line(region, options);
  if (auto format = known || options.delimiter ? std::nullopt : known_format(region)) {
    Header header;
    if (!format->head.names.empty()) {
      header.names.emplace(format->head.names, Place());
    }
    Sample sample = take_sample(sample_region(format->data, format->dialect), format->dialect);
    sample.width = std::max<std::size_t>(sample.width, 1);
    return table_of(format->data, sample, header, std::move(format->head), options);
  }
  TableHead head;
  const Sample sample = known ? take_sample(sample_region(region, *known), *known)
                              : sniff(region, options, head.warnings);
  const Header header = find_header(sample, options);
  warn_of_surroundings(sample, header, head.warnings);
  if (header.first_data == header.title_end + 2) {
    head.units = sample.rows[header.title_end + 1];
  }
  return table_of(region, sample, header, std::move(head), options);
}

}  // namespace consched::input
