#include "consched/input/rows/columns/evidence.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <map>
#include <ranges>
#include <set>

#include "consched/input/bytes/encoding.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/rows/columns/heading.hpp"
#include "consched/input/rows/job_steps.hpp"
#include "consched/input/values/numeral.hpp"
#include "consched/input/values/timestamp.hpp"

namespace consched::input {
namespace {

using Indices = std::vector<std::size_t>;

/// A column as its first cells show it. Doubles will do: they only choose, and never give a time.
class Profile {
 public:
  Heading heading;
  ColumnCounts counts;
  /// "s" or "ms" or so, if the numbers look like Unix times.
  std::string_view unix_unit;

  Profile(const TableHead& head, std::size_t column, const ReadOptions& options)
      : heading(head.names[column]),
        counts(count_kinds(head.rows, column)),
        head_(head),
        column_(column) {
    for (const SampleRow& row : head.rows) {
      const std::string_view cell = row.cell(column);
      const auto number = row.kind(column) == CellKind::time && cell.size() < 30 &&
                                  !contains(cell, '/') &&
                                  cell.size() - std::min(cell.find_first_of("eE"), cell.size()) <= 4
                              ? read_numeral(cell, DecimalMark::point)
                              : std::nullopt;
      if (number) {
        numbers_.push_back(number->rational().approximate());
      }
    }
    bare_ = !numbers_.empty() && numbers_.size() == counts.times;
    whole_ = bare_ && std::ranges::all_of(numbers_, [](double x) { return x == std::floor(x); });
    if (bare_ && !heading.names_duration()) {
      find_unix_unit(options);
    }
  }

  bool rises() const { return bare_ && std::ranges::is_sorted(numbers_); }
  /// By the instants of the first row.
  bool precedes(const Profile& other) const {
    const auto own = read_timestamp(head_.rows[0].cell(column_));
    const auto theirs = read_timestamp(head_.rows[0].cell(other.column_));
    return own && theirs ? own->seconds < theirs->seconds : numbers_ < other.numbers_;
  }
  bool whole() const { return whole_; }
  bool bare() const { return bare_; }
  bool numeric() const { return counts.mostly(counts.times); }
  bool holds_instants() const { return counts.mostly(counts.timestamps) || !unix_unit.empty(); }
  /// Its name or its cells speak of time.
  bool timely() const { return heading.mentions_time() || (numeric() && numbers_.empty()); }

  /// What it seems to hold in place of lifetimes, or nothing.
  std::string_view other_content() const {
    if (!unix_unit.empty()) {
      return "instants in Unix time";
    }
    if (const std::string_view named = heading.names_other(whole_); !named.empty()) {
      return named;
    }
    if (std::ranges::count(head_.notes, column_) > 0) {
      return "a single value beside longer lists";
    }
    if (follows_date()) {
      return "times of day";
    }
    if (!whole_ || heading.mentions_time()) {
      return "";
    }
    const auto [least, most] = std::ranges::minmax(numbers_);
    const bool alone = head_.names.size() == 1;
    if (least >= 0 && most == 1 && (least == 0 || (!alone && numbers_.size() > 1))) {
      return "flags of 0 and 1";
    }
    const bool serials = least >= 1e6 && most - least < least / 100 && numbers_.size() > 1 &&
                         std::set(numbers_.begin(), numbers_.end()).size() == numbers_.size();
    return !alone && (serials || counts_rows(4)) ? "identifiers" : "";
  }

  /// Each is one more than the last, or each one less. Few rows must start at 0 or 1.
  bool counts_rows(std::size_t fewest) const {
    const auto steps_by = [&](double step) {
      return std::ranges::adjacent_find(
                 numbers_, [&](double a, double b) { return b - a != step; }) == numbers_.end();
    };
    return whole_ && numbers_.size() >= fewest && (numbers_.size() >= 4 || numbers_[0] <= 1) &&
           (steps_by(1) || steps_by(-1));
  }

 private:
  /// From 1989 to 2052, and not far apart.
  void find_unix_unit(const ReadOptions& options) {
    const auto known = options.unit ? std::optional<Amount>(options.unit) : heading.unit();
    std::vector<double> set;
    std::ranges::copy_if(numbers_, std::back_inserter(set), [](double x) { return x > 0; });
    for (const auto& [name, seconds] :
         {std::pair("s", 1.0), {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9}}) {
      const bool named = !known || std::abs(known->rational().approximate() / seconds - 1) < 0.5;
      if (named && !set.empty() && std::ranges::min(set) * seconds > 6e8 &&
          std::ranges::max(set) * seconds < 2.6e9 &&
          std::ranges::max(set) < 1.5 * std::ranges::min(set)) {
        unix_unit = name;
        return;
      }
    }
  }

  /// A clock time beside a bare date.
  bool follows_date() const {
    const SampleRow& row = head_.rows.front();
    return column_ > 0 && contains(row.cell(column_), ':') && !heading.names_duration() &&
           row.kind(column_ - 1) == CellKind::timestamp && !contains(row.cell(column_ - 1), ':');
  }

  const TableHead& head_;
  std::size_t column_;
  std::vector<double> numbers_;
  bool bare_ = false;
  bool whole_ = false;
};

/// A name that a shell passes on as it stands, or else the number.
std::string as_argument(const TableHead& head, std::size_t column) {
  const std::string& name = head.names[column];
  const bool plain = std::ranges::count(head.names, name) == 1 && !name.empty() &&
                     is_letter(name.front()) && std::ranges::all_of(name, [](char c) {
                       return is_letter(c) || is_digit(c) || contains("_.-", c);
                     });
  return plain ? name : std::to_string(column + 1);
}

struct StartAndEnd {
  std::size_t start;
  std::size_t end;
  /// All columns of instants, if their names do not tell which to take.
  Indices among;
};

/// By their names, or else the first two columns of instants.
std::optional<StartAndEnd> start_and_end(const std::vector<Profile>& columns) {
  const auto best = [&](auto rank_of) {
    std::optional<std::pair<std::size_t, std::size_t>> found;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Profile& column = columns[i];
      const std::optional<std::size_t> rank = (column.heading.*rank_of)();
      if (rank && (!found || *rank < found->first) &&
          (column.holds_instants() || (column.numeric() && !column.heading.names_duration() &&
                                       column.other_content().empty()))) {
        found = {*rank, i};
      }
    }
    return found;
  };
  const auto start = best(&Heading::start_rank);
  const auto end = best(&Heading::end_rank);
  if (start && end && start->second != end->second &&
      columns[start->second].holds_instants() == columns[end->second].holds_instants()) {
    return StartAndEnd{start->second, end->second};
  }
  Indices instants;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].holds_instants()) {
      instants.push_back(i);
    }
  }
  if (instants.size() < 2) {
    return std::nullopt;
  }
  const bool reversed = columns[instants[1]].precedes(columns[instants[0]]);
  return StartAndEnd{instants[reversed ? 1 : 0], instants[reversed ? 0 : 1], instants};
}

std::string offer(const TableHead& head, const std::vector<Profile>& columns,
                  const StartAndEnd& pair) {
  if (pair.among.size() > 2) {
    return ", or take a span with --start and --end among " + head.listing(pair.among);
  }
  const Profile& start = columns[pair.start];
  return fmt::format(", or take the span with --start {} --end {}{}{}",
                     as_argument(head, pair.start), as_argument(head, pair.end),
                     start.bare() ? " --unit " : "",
                     start.unix_unit.empty() && start.bare() ? "UNIT" : start.unix_unit);
}

/// What a column seems to hold in place of lifetimes, given its place in the table.
std::string_view unfit(const Profile& column, std::size_t index, bool first,
                       const std::optional<StartAndEnd>& pair) {
  if (const std::string_view other = column.other_content(); !other.empty()) {
    return other;
  }
  if (pair && (index == pair->start || index == pair->end)) {
    return "instants";
  }
  return first && !column.timely() && column.counts_rows(2) ? "row numbers" : "";
}

/// Whether some column has a value in just two rows, for at least half of the rows.
bool has_names_in_pairs(const TableHead& head) {
  for (std::size_t i = 0; i < head.names.size(); ++i) {
    std::map<std::string_view, std::size_t> counts;
    for (const SampleRow& row : head.rows) {
      ++counts[row.cell(i)];
    }
    const auto pairs = std::ranges::count(counts | std::views::values, 2U);
    if (pairs > 0 && 4 * pairs >= std::ssize(head.rows) &&
        !Heading(counts.begin()->first).start_rank() &&
        !Heading(counts.begin()->first).end_rank()) {
      return true;
    }
  }
  return false;
}

/// Why the table as a whole holds no lifetimes: its rows may be events, such as "add" and "remove".
std::string doubt_about_rows(const TableHead& head, const Profile& times) {
  const bool possible = head.doubt.empty() && !times.heading.names_duration() &&
                        (times.rises() || has_names_in_pairs(head));
  for (std::size_t i = 0; i < head.names.size() && possible; ++i) {
    std::array<std::vector<std::string_view>, 2> events;
    for (const SampleRow& row : head.rows) {
      if (row.kind(i) == CellKind::text && row.cell(i).size() < 30) {
        const Heading word(row.cell(i));
        if (word.start_rank() || word.end_rank()) {
          events.at(word.start_rank() ? 0 : 1).push_back(row.cell(i));
        }
      }
    }
    const std::size_t rows = head.rows.size();
    if (4 * events[0].size() >= rows && 10 * events[1].size() >= rows &&
        5 * (events[0].size() + events[1].size()) >= 4 * rows) {
      return fmt::format(
          "its rows look like events, {} for a start and {} for an end, whose times are instants; "
          "join each pair in one row, and give --start and --end",
          shown(events[0][0]), shown(events[1][0]));
    }
  }
  return head.doubt;
}

}  // namespace

std::size_t time_column(const TableHead& head, const Indices& taken, const ReadOptions& options) {
  if (head.usual_column) {
    return *head.usual_column;
  }
  std::vector<Profile> columns;
  Indices filled;
  for (std::size_t i = 0; i < head.names.size(); ++i) {
    columns.emplace_back(head, i, options);
    const auto is_filled = [&](const SampleRow& row) { return row.kind(i) != CellKind::empty; };
    if (std::ranges::count(taken, i) == 0 &&
        (!head.names[i].empty() || std::ranges::any_of(head.rows, is_filled))) {
      filled.push_back(i);
    }
  }
  if (head.names.size() == 1 || (filled.size() == 1 && taken.empty())) {
    return filled.empty() ? 0 : filled.front();
  }
  const auto pair = start_and_end(columns);
  const auto job_ids = job_id_column(head);
  Indices candidates;
  std::string passed_over;
  bool blank_times = false;
  for (const std::size_t i : filled) {
    const Profile& column = columns[i];
    blank_times |= column.counts.all() == 0 && column.heading.mentions_time();
    const std::string_view other =
        i == job_ids ? "identifiers" : unfit(column, i, i == filled[0], pair);
    if (!column.numeric() || (std::ranges::count(head.lists, i) > 0 && !column.timely())) {
      continue;
    }
    if (other.empty()) {
      candidates.push_back(i);
    } else if (passed_over.size() < 200) {
      passed_over += fmt::format("; {} seems to hold {}", head.label(i), other);
    }
  }
  const std::string spans = pair ? offer(head, columns, *pair) : "";
  if (candidates.size() > 1) {
    throw InputError(fmt::format("several columns could hold the times: {}; choose with --column{}",
                                 head.listing(candidates), spans));
  }
  // A column that says nothing of time yields to any better sign.
  const auto yields = [&](std::size_t i) {
    return (blank_times && !columns[i].heading.mentions_time()) ||
           (pair && !columns[i].timely() && (columns[i].whole() || !head.names[i].empty()));
  };
  if (candidates.empty() || yields(candidates[0])) {
    throw InputError(
        fmt::format("no column clearly holds times{}; the columns are {}; choose with --column{}",
                    passed_over, head.listing(), spans));
  }
  return candidates.front();
}

std::vector<std::string> doubts_about(const TableHead& head, std::size_t column, bool asked,
                                      const ReadOptions& options) {
  const Profile profile(head, column, options);
  if (const std::string doubt = doubt_about_rows(head, profile); !doubt.empty()) {
    if (!asked) {
      throw InputError(doubt + "; --column reads a column all the same");
    }
    return {doubt};
  }
  if (const std::string_view other = profile.other_content(); !other.empty()) {
    return {fmt::format("{} seems to hold {}, not lifetimes", head.label(column), other)};
  }
  if (std::ranges::count(head.lists, column) > 0 && head.rows.size() > 1 && options.where.empty()) {
    return {fmt::format("the lists in {} of all rows are pooled; --where picks some rows",
                        head.label(column))};
  }
  if (!asked && !profile.timely() && head.names.size() > 1 && !head.names[column].empty()) {
    return {
        fmt::format("{} is read for want of another, though its name says nothing of time; "
                    "--column confirms it",
                    head.label(column))};
  }
  return {};
}

std::vector<std::string> doubts_about_span(const TableHead& head, std::size_t start,
                                           const ReadOptions& options) {
  const std::string_view likely = Profile(head, start, {}).unix_unit;
  if (likely.empty() || !Profile(head, start, options).unix_unit.empty()) {
    return {};
  }
  return {fmt::format("{} seems to hold Unix times in {}, which is not the unit that --unit gives",
                      head.label(start), likely)};
}

}  // namespace consched::input
