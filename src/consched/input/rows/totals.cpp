#include "consched/input/rows/totals.hpp"

#include <algorithm>
#include <ranges>

#include "consched/input/bytes/scan.hpp"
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

const char* find_total(const char* at, const char* end) {
  for (; at < end; at += 16) {
    const std::uint64_t found =
        find_in_16<' '>(at, 'o') & find_in_16<' '>(at + 1, 't') & find_in_16<' '>(at + 3, 'l');
    if (found != 0) {
      return std::min(at + lowest_bit(found), end);
    }
  }
  return end;
}

bool may_label(const ChosenColumns& chosen, std::size_t column, std::string_view cell) {
  return kind_of(cell) == CellKind::text &&
         std::ranges::none_of(chosen.where, [&](const Filter& filter) {
           return filter.column().index == column && filter.names_rows();
         });
}

std::optional<std::string_view> total_label(
    const ChosenColumns& chosen, std::size_t width,
    const std::function<std::string_view(std::size_t)>& cell) {
  const auto columns = std::views::iota(std::size_t{0}, width);
  if (std::ranges::none_of(columns, is_total_label, cell)) {
    return std::nullopt;
  }
  const auto first =
      std::ranges::find_if(columns, [&](std::size_t i) { return may_label(chosen, i, cell(i)); });
  return first != columns.end() && is_total_label(cell(*first)) ? std::optional(cell(*first))
                                                                : std::nullopt;
}

bool ends_in_a_sum(const Points& rows) {
  const Rational others = rows.mean() * rows.total_weight() - rows.latest();
  return rows.total_weight() >= 4 && 1000 * abs(others - rows.latest()) <= others;
}

}  // namespace consched::input
