#include "consched/input/table.hpp"

#include <fmt/core.h>

#include <utility>

#include "consched/input/collector.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/encoding.hpp"
#include "consched/input/fast_scan.hpp"
#include "consched/input/footer.hpp"
#include "consched/input/header.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/rows.hpp"
#include "consched/input/sniff.hpp"
#include "consched/input/totals.hpp"
#include "consched/support/error.hpp"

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

std::size_t filled_width(const Row& row) {
  std::size_t width = row.cells.size();
  while (width > 0 && row.cells[width - 1].empty()) {
    --width;
  }
  return width;
}

/// pandas names columns 0, 1, 2, ... if nobody else does.
bool is_numbering(const Row& row) {
  const std::size_t first = row.cells.front().empty() ? 1 : 0;
  for (std::size_t i = first; i < row.cells.size(); ++i) {
    if (row.cells[i] != std::to_string(i - first)) {
      return false;
    }
  }
  return row.cells.size() > 1;
}

std::string fields(std::size_t count) {
  return fmt::format("{} {}", count, count == 1 ? "field" : "fields");
}

class TableReader {
 public:
  TableReader(const Region& region, const ReadOptions& options, const Progress& progress)
      : options_(options), progress_(progress), sample_(sniff(region, options, warnings_)) {
    const Header header = find_header(sample_, options);
    const std::vector<SampleRow>& rows = sample_.rows;
    data_ = header.first_data < rows.size()
                ? region.from(rows[header.first_data].offset, rows[header.first_data].line)
                : region.from(region.end, 1);
    footer_ = find_footer(data_, sample_, options.totals != Totals::keep);
    data_.end = footer_.begin;
    std::copy_if(rows.begin() + static_cast<long>(header.first_data), rows.end(),
                 std::back_inserter(head_.rows),
                 [&](const Row& row) { return row.offset < data_.end; });
    named_ = header.names.has_value();
    head_.names = header.names ? header.names->cells : std::vector<std::string>(sample_.width);
    head_.semicolons = sample_.dialect.delimiter == ';';
    filled_ = header.names ? filled_width(*header.names) : 0;
    for (const Row& row : head_.rows) {
      filled_ = std::max(filled_, std::min(filled_width(row), head_.names.size()));
    }
    warn_of_surroundings(header);
    selection_ = select_columns(head_, options);
    needed_ = std::ranges::max(selection_.columns()) + 1;
  }

  LoadedAdvice read(std::size_t chunk_bytes) {
    head_.has_more_rows_than = [this](std::size_t limit) { return has_more_lines_than(limit); };
    LoadedAdvice loaded = collect(chunk_bytes);
    std::vector<std::string>& warnings = loaded.reading.warnings;
    warnings.insert(warnings.begin(), warnings_.begin(), warnings_.end());
    return loaded;
  }

 private:
  struct RowsAreNotLines {};

  void warn_of_surroundings(const Header& header) {
    if (header.title_end > 0) {
      const std::size_t first = sample_.rows.front().line;
      const std::size_t last = sample_.rows[header.title_end - 1].line;
      warnings_.push_back(fmt::format("{} not read, as a title above the table",
                                      first == last
                                          ? fmt::format("line {} is", first)
                                          : fmt::format("lines {} to {} are", first, last)));
    }
    if (header.first_data == header.title_end + 2) {
      warnings_.push_back(
          fmt::format("{} is taken as a row of units and not applied; --unit converts to seconds",
                      sample_.rows[header.title_end + 1].place()));
    }
    if (!named_ && !head_.rows.empty() && is_numbering(head_.rows.front())) {
      warnings_.push_back(
          fmt::format("line {0} is read as data; if it only numbers the columns, "
                      "give --skip-lines {0}",
                      head_.rows.front().line));
    }
    for (const std::string& summary : footer_.summaries) {
      warnings_.push_back(fmt::format("{} is skipped as a summary of the rows", shown(summary)));
    }
  }

  /// The length of the first lines spares most files the count.
  bool has_more_lines_than(std::size_t limit) const {
    const Row& last = head_.rows.back();
    const std::size_t line_bytes =
        (last.offset - data_.begin) / std::max<std::size_t>(1, last.line - data_.first_line);
    return data_.size() / std::max<std::size_t>(2, line_bytes) > limit &&
           count_lines(data_, limit) > limit;
  }

  LoadedAdvice collect(std::size_t chunk_bytes) const {
    try {
      return Collector::collect(head_, selection_, options_, [&](Collector& collector) {
        if (const auto plan = fast_plan(collector.time_mark(), chunk_bytes)) {
          read_fast(*plan, collector);
        } else {
          read_generally(collector);
        }
        collector.skip("summary", footer_.summaries.size());
      });
    } catch (const RowsAreNotLines&) {
      return collect(0);
    }
  }

  std::optional<FastPlan> fast_plan(DecimalMark mark, std::size_t chunk_bytes) const {
    const Dialect& dialect = sample_.dialect;
    const bool delimited = dialect.kind == Dialect::Kind::delimited;
    const auto unit = as_decimal(options_.unit.value_or(1));
    // Rows of the usual width must pass the checks of `take` as they are.
    const bool regular =
        sample_.width >= filled_ && sample_.width >= needed_ && sample_.width <= head_.names.size();
    if (chunk_bytes == 0 || dialect.aligned() || dialect.framed || selection_.weight ||
        selection_.start || !options_.unit_column.empty() || !unit || !regular ||
        (!delimited && !selection_.filters.empty())) {
      return std::nullopt;
    }
    return FastPlan{delimited ? std::optional(dialect.delimiter) : std::nullopt,
                    sample_.width,
                    &selection_,
                    mark == DecimalMark::point ? '.' : ',',
                    *unit,
                    chunk_bytes,
                    watches_totals(head_, selection_, options_)};
  }

  /// The one place where the two paths meet.
  void read_fast(const FastPlan& plan, Collector& collector) const {
    RowSplitter splitter(sample_.dialect);
    Row row;
    const auto general = [&](const Line& line) {
      const RowSplitter::Outcome outcome = splitter.split(line, row);
      if (outcome == RowSplitter::Outcome::row) {
        take(row, collector);
      }
      return outcome != RowSplitter::Outcome::open_quote;
    };
    std::optional<FastTally> tally = scan_fast(data_, plan, general, progress_);
    if (!tally) {
      throw RowsAreNotLines();
    }
    collector.absorb(std::move(tally->samples), tally->excluded);
    collector.skip("zero", tally->zero);
    collector.skip("empty", tally->empty);
    collector.skip("NA", tally->na);
  }

  void read_generally(Collector& collector) const {
    RowSplitter splitter(sample_.dialect);
    LineReader lines(data_);
    Row row;
    for (std::size_t count = 1; splitter.next(lines, row); ++count) {
      take(row, collector);
      if (progress_ && count % 8192 == 0) {
        progress_(row.offset - data_.begin, data_.size());
      }
    }
  }

  void take(const Row& row, Collector& collector) const {
    if (row.comment) {
      if (row.cells.size() == sample_.width && selection_.time < row.cells.size() &&
          kind_of(row.cells[selection_.time]) == CellKind::time) {
        collector.skip("commented out");
      }
      return;
    }
    if (row.filled() == 0 && sample_.dialect.kind != Dialect::Kind::single) {
      return;
    }
    check_width(row, collector);
    if (!collector.keeps(row)) {
      return;
    }
    if (repeats_header(row)) {
      collector.skip("repeated header");
      return;
    }
    collector.add(row, total_label(row, selection_));
  }

  bool repeats_header(const Row& row) const {
    const std::string& name = head_.names[selection_.time];
    const std::string& cell = row.cells[selection_.time];
    return !name.empty() && cell.ends_with(name) && kind_of(name) == CellKind::text &&
           plain_cell(cell) == plain_cell(name);
  }

  /// A field too many or too few may have shifted the others into the wrong columns.
  void check_width(const Row& row, Collector& collector) const {
    const std::size_t size = row.cells.size();
    const std::size_t width = head_.names.size();
    if (size >= std::max(filled_, needed_) && size <= width &&
        (size == width || !sample_.dialect.aligned())) {
      return;
    }
    const auto mismatch = [&] {
      return fmt::format("{} has {} where the {} has {}", row.place(), fields(size),
                         named_ ? "header" : "table", width);
    };
    if (size < needed_ || filled_width(row) > width || sample_.dialect.aligned()) {
      const bool legacy = !std::ranges::all_of(row.cells, is_utf8);
      throw InputError(fmt::format(
          "{}; {}", mismatch(),
          legacy && size > width
              ? "it is not UTF-8, so name the --encoding"
              : "mend it, or say how to read the file with --delimiter or --skip-lines"));
    }
    if (size != sample_.width) {
      collector.warn("width",
                     [&] { return mismatch() + "; its fields are counted from the left"; });
    }
  }

  const ReadOptions& options_;
  const Progress& progress_;
  std::vector<std::string> warnings_;
  Sample sample_;
  Region data_;
  Footer footer_;
  TableHead head_;
  Selection selection_;
  bool named_ = false;
  /// The columns up to the last that has any text, and up to the last that is read.
  std::size_t filled_ = 0;
  std::size_t needed_ = 0;
};

}  // namespace

LoadedAdvice read_table(Region region, ReadOptions options, const Progress& progress,
                        std::size_t chunk_bytes) {
  take_separator_line(region, options);
  return TableReader(region, options, progress).read(chunk_bytes);
}

}  // namespace consched::input
