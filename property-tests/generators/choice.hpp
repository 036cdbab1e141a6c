#pragma once

// Random choices that shrink, and the runner. Only choice.cpp includes RapidCheck.

#include <any>
#include <cstdint>
#include <functional>
#include <source_location>
#include <string>
#include <string_view>
#include <vector>

namespace consched::gen {

/// An integer from low to high, both included, evenly spread. It shrinks towards `low`.
long pick(long low, long high);
/// From −most to most. It shrinks towards 0.
long pick_signed(long most);
/// True once in so many times. It shrinks to false.
bool one_in(long odds);

std::vector<std::any> pick_anys(long most, const std::function<std::any()>& item);

/// From 1 to `most` items. It shrinks by dropping items, and by shrinking each.
template <typename Pick>
auto pick_list(long most, const Pick& item) {
  std::vector<decltype(item())> items;
  for (std::any& one : pick_anys(most, [item] { return std::any(item()); })) {
    items.push_back(std::any_cast<decltype(item())>(std::move(one)));
  }
  return items;
}

/// Sets what a failure of the current case prints: a `consched` command wherever one fits. The
/// function may be called after the case has unwound, so it must capture by value.
void replay_with(std::function<std::string()> command);
/// Fails the case unless `holds`. Unlike GoogleTest's macros, it lets the case shrink.
void expect(bool holds, std::string_view says,
            std::source_location where = std::source_location::current());
/// Discards the case unless `holds`. A property that discards over 2% of its cases fails.
void assume(bool holds);

struct Outcome {
  long cases = 0;
  long discarded = 0;
  /// Empty if the property held. Otherwise the seed, the reason and the shrunk case.
  std::string failure;
};

/// Calls `property` for so many cases. The choices above can be made only inside it. The same seed
/// and name give the same cases.
Outcome run_property(std::string_view name, std::uint64_t seed, long cases,
                     const std::function<void()>& property);

}  // namespace consched::gen
