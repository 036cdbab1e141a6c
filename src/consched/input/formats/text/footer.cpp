#include "consched/input/cursor.hpp"
#include "consched/input/formats/text/layout.hpp"
#include "consched/input/formats/text/splitter.hpp"
#include "consched/input/message.hpp"

namespace consched::input {
namespace {

constexpr std::string_view summary_words =
    "total totals subtotal sum summe gesamt average avg mean median";
/// These are names as often as not, so they count only beside one of those.
constexpr std::string_view companion_words = "min max minimum maximum count std stdev stddev";

/// As psql, MySQL and pandas end a table.
bool is_row_count(std::string_view line) {
  line = trimmed(line);
  const bool bracket = take(line, "(") || take(line, "[");
  return !take_while(line, is_digit).empty() && take(line, " row") &&
         (bracket || line.starts_with("s in set") || line.starts_with(" in set"));
}

/// The row's first cell with text, if that calls it a summary.
std::string summary_label(const SampleRow& row) {
  const auto first =
      std::ranges::find_if(row.cells, [](const auto& c) { return kind_of(c) == CellKind::text; });
  if (first == row.cells.end()) {
    return "";
  }
  const std::string cell = folded(*first);
  std::string_view rest = cell;
  take(rest, "grand ");
  const std::string_view word = take_while(rest, is_letter);
  take_while(rest, [](char c) { return contains(":= ", c); });
  const bool alone = rest.empty() || (row.cells.size() == 1 && kind_of(rest) == CellKind::time);
  return alone && (is_one_of(word, summary_words) || is_one_of(word, companion_words))
             ? std::string(word)
             : "";
}

}  // namespace

std::size_t find_footer(const Region& data, const Sample& sample, bool summaries, TableHead& head) {
  constexpr std::size_t tail_bytes = std::size_t{1} << 14U;
  const std::size_t from = data.end - std::min(data.size(), tail_bytes);
  Window window;
  const std::string_view tail = window.load_lines(data, from, data.end);
  std::vector<std::string_view> lines;
  for (LineCursor cursor(tail); !cursor.done();) {
    lines.push_back(cursor.next());
  }
  std::size_t footer = data.end;
  std::vector<std::string_view> labelled;
  bool sure = false;
  RowSplitter splitter(sample.dialect, window);
  // The first line is the first of the data, or cut.
  for (; lines.size() > 1; lines.pop_back()) {
    const std::string_view line = lines.back();
    const std::size_t offset = from + static_cast<std::size_t>(line.begin() - tail.begin());
    const RowSplitter::Outcome outcome = splitter.split(line, nullptr);
    const SampleRow row(splitter.cells(), {});
    if (outcome < RowSplitter::Outcome::row ||
        (row.filled() == 0 && outcome == RowSplitter::Outcome::row)) {
      continue;
    }
    if (!is_row_count(line)) {
      const std::string label = summaries ? summary_label(row) : "";
      // A label that rows further up have too is just a value.
      if (label.empty() || std::ranges::any_of(sample.rows, [&](const SampleRow& other) {
            return other.offset >= data.begin && other.offset < offset &&
                   summary_label(other) == label;
          })) {
        break;
      }
      sure = sure || is_one_of(label, summary_words);
      labelled.push_back(line);
    }
    footer = sure || labelled.empty() ? offset : footer;
  }
  for (; sure && head.summaries < labelled.size(); ++head.summaries) {
    warn(head.warnings, "{} is skipped as a summary of the rows", shown(labelled[head.summaries]));
  }
  return footer;
}

}  // namespace consched::input
