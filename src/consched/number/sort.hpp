#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "consched/number/rational.hpp"

namespace consched {

/// Sorts stably by a positive rational member. Fractions are compared only where their leading bits
/// agree.
template <typename Item>
void sort_by(std::vector<Item>& items, Rational Item::* member) {
  std::vector<std::pair<LeadingBits, std::size_t>> order;
  order.reserve(items.size());
  for (const Item& item : items) {
    order.emplace_back(leading_bits(item.*member), order.size());
  }
  std::stable_sort(order.begin(), order.end(), [&](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first
                              : items[a.second].*member < items[b.second].*member;
  });
  std::vector<Item> sorted;
  sorted.reserve(items.size());
  for (const auto& entry : order) {
    sorted.push_back(std::move(items[entry.second]));
  }
  items = std::move(sorted);
}

}  // namespace consched
