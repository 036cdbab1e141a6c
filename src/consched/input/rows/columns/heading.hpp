#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "consched/input/cursor.hpp"

namespace consched::input {

/// What the name of a column says, word by word: "startedAt" is "started" and "at".
class Heading {
 public:
  explicit Heading(std::string_view name);

  /// It has a word such as "elapsed" or "lifetime".
  bool names_duration() const;
  /// The seconds in the unit that it ends in, as "time_ms" does.
  std::optional<Amount> unit() const;
  /// It has one of those, or a word such as "time", which instants have too.
  bool mentions_time() const;
  /// What it names in place of a lifetime, as in "identifiers", or nothing. `whole` says that the
  /// cells are whole numbers, as those of counts and numbered things are.
  std::string_view names_other(bool whole) const;
  /// It names a time of another kind: a limit, a setting, or when something happened.
  bool names_setting() const;
  /// It names what a row is about, as "job_id" does and "user_id" does not.
  bool names_row_id() const;
  /// Whether it names the start of something, or its end: 0 for the plainest word, and so on.
  std::optional<std::size_t> start_rank() const;
  std::optional<std::size_t> end_rank() const;
  /// Whether a word from `from` on is in a list such as "start begin".
  bool has(std::string_view list, std::size_t from = 0) const {
    return rank_in(list, from).has_value();
  }
  std::string last() const { return words_.empty() ? "" : words_.back(); }
  bool ends_in(std::string_view list) const { return is_one_of(last(), list); }

 private:
  std::optional<std::size_t> rank_in(std::string_view list, std::size_t from = 0) const;

  std::vector<std::string> words_;
  /// The first word of the last part of a dotted path.
  std::size_t own_ = 0;
};

/// A heading may spell out its clock, and Slurm's CPU times are minutes and seconds.
std::optional<ClockParts> clock_named_by(const std::string& heading);

}  // namespace consched::input
