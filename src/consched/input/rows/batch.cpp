#include "consched/input/rows/batch.hpp"

#include <algorithm>

#include "consched/input/message.hpp"

namespace consched::input {

std::string Place::str() const {
  return item == 0 ? fmt::format("line {}", line) : fmt::format("line {}, item {}", line, item);
}

PlacedError PlacedError::from(Place origin) const {
  origin.item = place_.item == 0 ? 0 : origin.item;
  return {origin + place_, std::string(what()).substr(place_.str().size())};
}

RowPlace::operator Place() const { return batch->place(row); }

void Witness::set(Place here, std::string_view text) { *this = {here, std::string(text)}; }

void Witness::warn_of(std::vector<std::string>& warnings, const std::string& text) const {
  if (place) {
    warn(warnings, "{}: {}", where(), fmt::format(fmt::runtime(text), shown(cell)));
  }
}

Place Batch::place(std::size_t row) const {
  return origin + std::prev(std::ranges::upper_bound(runs_, row, {}, &Run::first))->at(row);
}

}  // namespace consched::input
