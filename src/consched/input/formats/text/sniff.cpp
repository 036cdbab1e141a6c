#include <map>
#include <tuple>
#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/input/formats/text/dialect.hpp"
#include "consched/input/formats/text/layout.hpp"
#include "consched/input/formats/text/splitter.hpp"
#include "consched/input/message.hpp"
#include "consched/input/rows/job_steps.hpp"
#include "consched/input/values/numeral.hpp"

namespace consched::input {
namespace {

using Kind = Dialect::Kind;

bool beats(const Sample& a, const Sample& b) {
  return std::tuple(a.has_values, a.score(), a.agreeing) >
         std::tuple(b.has_values, b.score(), b.agreeing);
}

/// Whether the rows with values have commas, and all of them lie inside times.
bool commas_are_in_times(const Sample& sample) {
  bool any = false;
  for (const SampleRow& row : sample.rows) {
    if (row.cells.size() != sample.width || !row.has_value()) {
      continue;
    }
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (contains(row.cells[i], ',') && row.kinds[i] != CellKind::time) {
        return false;
      }
      any = any || contains(row.cells[i], ',');
    }
  }
  return any;
}

/// Whether the separator would cut a number, as in "1,5" or ",5".
bool cuts_number(std::string_view text, char separator) {
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    if (text[i] == separator && (i == 0 || is_digit(text[i - 1])) && is_digit(text[i + 1])) {
      return true;
    }
  }
  return false;
}

/// Rows such as "#17,5.2" are data if most rows look like that.
char comment_mark(const Region& region) {
  LineReader lines(sample_region(region, {.comment = '\n'}));
  std::size_t numbered = 0;
  std::size_t others = 0;
  while (const auto line = lines.next()) {
    const std::string_view text = trimmed(line->text);
    if (!text.starts_with('#')) {
      others += std::ranges::any_of(text, is_digit) ? 1U : 0U;
    } else if (text.size() > 1 && is_digit(text[1])) {
      ++numbered;
    }
  }
  return numbered <= others || numbered < 2 || others > 1 ? '#' : '\n';
}

bool is_sacct(const Sample& sample) {
  return !sample.rows.empty() && std::ranges::any_of(sample.rows[0].cells, [](const auto& name) {
    return is_one_of(name, "JobID JobIDRaw JobName Elapsed ElapsedRaw TotalCPU");
  });
}

class Sniffer {
 public:
  Sniffer(const Region& region, const ReadOptions& options, std::vector<std::string>& warnings)
      : options_(options),
        warnings_(warnings),
        comment_(comment_mark(region)),
        head_(sample_region(region, {.comment = comment_})) {
    LineReader lines(head_);
    while (const auto line = lines.next()) {
      const std::string_view text = trimmed(line->text);
      if (is_decoration(text)) {
        ruled_ = ruled_ || !text.starts_with('`');
        if (contains(text, ' ') && broken_rules_.empty()) {
          broken_rules_.emplace_back(line->text);
        }
      } else if (!text.empty() && !text.starts_with(comment_) && lines_.size() < sample_rows) {
        lines_.emplace(line->number, line->text);
      }
    }
  }

  Sample choose() {
    if (options_.delimiter) {
      Sample chosen = options_.delimiter == ' ' ? aligned() : delimited(*options_.delimiter);
      const bool single = chosen.width == 0 && options_.delimiter == ' ';
      chosen.width = std::max<std::size_t>(chosen.width, 1);
      return single ? with({}) : std::move(chosen);
    }
    Sample table = best_delimited();
    if (!fits_every_line(table) || (table.dialect.delimiter == ',' && !table.headed)) {
      if (Sample columns = aligned(); aligned_wins(columns, table)) {
        table = std::move(columns);
      }
    }
    Sample single = with({});
    return single_wins(single, table) ? std::move(single) : std::move(table);
  }

 private:
  Sample with(Dialect dialect) const {
    dialect.comment = comment_;
    return take_sample(head_, dialect);
  }

  bool occurs(char c) const {
    return std::ranges::any_of(lines_, [&](const auto& line) { return contains(line.second, c); });
  }

  bool fits_every_line(const Sample& sample) const {
    return sample.has_values && sample.score() >= lines_.size();
  }

  Sample delimited(char delimiter) const {
    const bool framed =
        delimiter == '|' && ruled_ && std::ranges::all_of(lines_, [](const auto& line) {
          return !contains(line.second, '|') || trimmed(line.second).starts_with('|');
        });
    Dialect dialect{Kind::delimited, delimiter, {}, framed, comment_};
    Sample sample = take_sample(head_, dialect);
    // sacct -P quotes nothing, so a quote in a job's name is just a character.
    if (delimiter == '|' && (occurs('"') || is_sacct(sample))) {
      dialect.quote = '\n';
      if (Sample bare = take_sample(head_, dialect);
          bare.uniform && (is_sacct(bare) ? !beats(sample, bare) : beats(bare, sample))) {
        return bare;
      }
    }
    return sample;
  }

  /// Of equally good delimiters the comma comes last, since it also stands inside numbers.
  Sample best_delimited() const {
    Sample best;
    for (const char delimiter : {'\t', ';', '|', ','}) {
      if (!occurs(delimiter) || fits_every_line(best) ||
          (delimiter == ',' && best.uniform && commas_are_in_times(best) &&
           best.body + 5 >= lines_.size())) {
        continue;
      }
      if (Sample sample = delimited(delimiter); beats(sample, best)) {
        best = std::move(sample);
      }
    }
    return best;
  }

  Sample aligned() const {
    Sample best;
    if (!occurs(' ') && !occurs('\t')) {
      return best;
    }
    for (const Kind kind : {Kind::phrases, Kind::words, Kind::gaps}) {
      if (Sample sample = with({kind}); beats(sample, best)) {
        best = std::move(sample);
      }
    }
    const auto first = std::ranges::find_if(best.rows, &SampleRow::has_value);
    if (best.has_values && first == best.rows.begin() && !best.uniform) {
      return unheaded_steps(std::move(best));
    }
    if (!best.has_values || first == best.rows.begin() ||
        first->place.line > lines_.rbegin()->first || best.row_names == Sample::RowNames::shown) {
      return best;
    }
    // Empty cells, or cells with spaces: only the positions under the header can tell.
    std::vector<std::string> table;
    for (auto line = lines_.lower_bound((first - 1)->place.line); line != lines_.end(); ++line) {
      table.push_back(line->second);
    }
    table.insert(table.end(), broken_rules_.begin(), broken_rules_.end());
    Sample fixed = with(fixed_columns(table));
    const bool spread = std::ranges::any_of(
        fixed.rows, [](const SampleRow& row) { return row.has_value() && row.filled() > 1; });
    // An empty cell and a cell of two words leave the count right and the columns wrong.
    const bool shifted = fixed.uniform && fixed.width == best.width && !beats(best, fixed) &&
                         std::ranges::any_of(fixed.rows, [&](const SampleRow& row) {
                           return row.has_value() && row.filled() < fixed.width;
                         });
    // sacct keeps to its rule of dashes, and rows further down may have empty cells.
    const bool sure = !broken_rules_.empty() && is_sacct(fixed) && fixed.uniform;
    Sample& winner = spread && (shifted || sure || beats(fixed, best)) ? fixed : best;
    // A command or a message comes last, and has any number of words.
    std::vector<std::string_view> names;
    split_aligned(table[0], {Kind::words}, names);
    const bool open = is_one_of(lower_case(names.back()), "cmd command args message");
    Sample loose = open ? with({.kind = Kind::phrases, .last_cell = names.size()}) : Sample();
    const bool pushed = !beats(winner, loose) && loose.agreeing > 0 && beats(loose, fixed);
    return std::move(pushed || beats(loose, winner) ? loose : winner);
  }

  /// `sacct -n` leaves cells of the steps blank, so the line with the most words shows the columns.
  Sample unheaded_steps(Sample words) const {
    if (std::ranges::none_of(words.rows, looks_like_job) &&
        !job_id_column({.names = {""}, .rows = words.rows})) {
      return words;
    }
    const auto fullest =
        lines_.find(std::ranges::max_element(words.rows, {}, &SampleRow::filled)->place.line);
    std::vector<std::string> table{(fullest == lines_.end() ? lines_.begin() : fullest)->second};
    for (const auto& [number, line] : lines_) {
      table.push_back(line);
    }
    Sample fixed = with(fixed_columns(table));
    return fixed.uniform && fixed.width >= words.width ? std::move(fixed) : std::move(words);
  }

  bool aligned_wins(const Sample& columns, const Sample& table) const {
    if (columns.has_values != table.has_values || table.width == 0) {
      const bool whole_table = table.body > 1 && table.body >= lines_.size() && !columns.headed &&
                               !commas_are_in_times(columns);
      return columns.has_values && !whole_table;
    }
    if (table.dialect.delimiter == ',' && commas_are_in_times(columns) &&
        columns.score() >= table.score() && !table.headed) {
      const std::string& last = lines_.rbegin()->second;
      if (columns.score() == table.score() && !options_.decimal &&
          last.find("  ") == std::string::npos) {
        refuse(
            "line {}: in {} either the comma or the space separates the fields; choose with "
            "--delimiter , or --delimiter space",
            lines_.rbegin()->first, shown(last));
      }
      return true;
    }
    // Fixed positions fit any text, so they do not show that a delimiter is wrong.
    return columns.score() > 2 * table.score() ||
           (columns.score() > table.score() && columns.uniform && !table.uniform &&
            columns.dialect.kind != Kind::fixed);
  }

  bool needs_several_columns() const {
    return !options_.weights.empty() || !options_.start.empty() || !options_.events.empty() ||
           (!options_.column.empty() && options_.column != "1" &&
            std::ranges::all_of(options_.column, is_digit));
  }

  /// "1,5" on every line is one column or two.
  bool single_wins(const Sample& single, const Sample& table) {
    if (table.width == 0 || needs_several_columns() || table.row_names == Sample::RowNames::shown) {
      return table.width == 0;
    }
    std::size_t count = 0;
    const SampleRow* doubtful = nullptr;
    for (const SampleRow& row : single.rows) {
      const std::string& cell = row.cells.front();
      // "17," is a field and an empty one: nobody ends a number with its decimal comma.
      const bool time = row.kinds.front() == CellKind::time &&
                        !cell.ends_with(table.dialect.delimiter) &&
                        !(options_.decimal && needs_mark(cell, other_mark(*options_.decimal)));
      const bool stamp =
          row.kinds.front() == CellKind::timestamp && table.dialect.aligned() && !table.headed;
      count += time || stamp || row.kinds.front() == CellKind::na ? 1U : 0U;
      if (time && doubtful == nullptr && cuts_number(cell, table.dialect.delimiter)) {
        doubtful = &row;
      }
    }
    if (!table.has_values || doubtful == nullptr) {
      return count > 0 && (!table.has_values || count >= table.body);
    }
    if (count != table.score() || table.headed || options_.decimal) {
      return count > table.score() || (count == table.score() && !table.headed);
    }
    const std::string example =
        fmt::format("{}: {}", doubtful->place.str(), shown(doubtful->cells[0]));
    if (!single.headed) {
      refuse(
          "{} could be one number or separate fields; give --decimal comma or --decimal point for "
          "one number, or --delimiter {} with --column for a field",
          example, table.dialect.aligned() ? "space" : ",");
    }
    warnings_.push_back(example + " is read as one number, as the header has one name");
    return true;
  }

  const ReadOptions& options_;
  std::vector<std::string>& warnings_;
  char comment_;
  Region head_;
  /// By number, without comments, rules and blank lines.
  std::map<std::size_t, std::string> lines_;
  bool ruled_ = false;
  /// The first rule like "---- ------", which shows the full width of each column.
  std::vector<std::string> broken_rules_;
};

}  // namespace

Sample sniff(const Region& region, const ReadOptions& options, std::vector<std::string>& warnings) {
  return Sniffer(region, options, warnings).choose();
}

}  // namespace consched::input
