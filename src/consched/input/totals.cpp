#include "consched/input/totals.hpp"

#include <algorithm>

#include "consched/input/cursor.hpp"

namespace consched::input {

bool is_total_label(std::string_view cell) {
  if (cell.find("otal") == std::string_view::npos && cell.find("OTAL") == std::string_view::npos) {
    return false;
  }
  const std::string text = lower_case(cell);
  std::string_view rest = text;
  if (rest.ends_with(" total") || rest.ends_with(" subtotal") || rest.ends_with(" total:")) {
    return true;
  }
  if (!take(rest, "grand ") && take(rest, "sub")) {
    take_while(rest, [](char c) { return contains(" -", c); });
  }
  return is_one_of(take_while(rest, is_letter), "total totals") &&
         (rest.empty() || contains(" :=", rest.front()));
}

const std::string* total_label(const Row& row, const Selection& selection) {
  if (selection.time >= row.cells.size() || std::ranges::none_of(row.cells, is_total_label) ||
      row.cells[selection.time].empty() || is_na(row.cells[selection.time])) {
    return nullptr;
  }
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string& cell = row.cells[i];
    if (std::ranges::count(selection.filters, i, &Filter::column) == 0 &&
        kind_of(cell) == CellKind::text) {
      return is_total_label(cell) ? &cell : nullptr;
    }
  }
  return nullptr;
}

bool watches_totals(const TableHead& head, const Selection& selection, const ReadOptions& options) {
  // Where every row is a total, as in the output of a shell's `time`, totals are the data.
  const auto is_total = [&](const Row& row) { return total_label(row, selection) != nullptr; };
  return options.totals ? options.totals == Totals::skip
                        : !std::ranges::all_of(head.rows, is_total);
}

}  // namespace consched::input
