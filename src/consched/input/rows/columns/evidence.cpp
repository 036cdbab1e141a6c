#include <cmath>
#include <ranges>
#include <set>

#include "consched/input/message.hpp"
#include "consched/input/rows/columns/columns.hpp"
#include "consched/input/rows/columns/heading.hpp"
#include "consched/input/values/time_value.hpp"
#include "consched/input/values/timestamp.hpp"

namespace consched::input {
namespace {

using Indices = std::vector<std::size_t>;

/// A column as its name and its first cells show it.
struct Profile {
  std::size_t index;
  Heading heading;
  ColumnCounts counts;
  /// Its cells are written as durations, or else they may all be these bare numbers.
  bool written;
  std::vector<double> numbers;
  bool whole = false;
  /// "s" or "ms" or so, if the numbers look like Unix times.
  std::string_view unix_unit;
  /// What it seems to hold in place of lifetimes, or nothing.
  std::string_view other;
  /// The evidence for lifetimes: 1 for its name and 1 for its cells, or -1 if either is against.
  int merit = 0;

  Profile(const TableHead& head, std::size_t column, const ReadOptions& options)
      : index(column),
        heading(head.names[column]),
        counts(count_kinds(head.rows, column)),
        written(holds_durations(head, column)) {
    bool ratios = false;
    for (const SampleRow& row : head.rows) {
      ratios |= contains(row.cell(column), '/') && row.kind(column) == CellKind::time;
      if (const auto number = row.number(column)) {
        numbers.push_back(*number);
      }
    }
    numbers.resize(written || ratios || numbers.size() < counts.times ? 0 : numbers.size());
    whole = !numbers.empty() &&
            std::ranges::all_of(numbers, [](double x) { return x == std::floor(x); });
    find_unix_unit(options.unit ? std::optional<Amount>(options.unit) : heading.unit());
    other = other_content(head);
    // 1/1 and 7/2 are a share and a date more often than times.
    const bool against = heading.names_setting() || (ratios && !heading.mentions_time());
    merit = against ? -1 : (heading.mentions_time() ? 1 : 0) + (written ? 1 : 0);
  }

  bool numeric() const { return counts.mostly(counts.times); }
  bool blank() const { return counts.all() == 0; }
  bool holds_instants() const { return counts.mostly(counts.timestamps) || !unix_unit.empty(); }
  std::size_t distinct() const { return std::set(numbers.begin(), numbers.end()).size(); }
  bool weak() const {
    const bool steady = numbers.size() > 1 && distinct() == 1;
    return merit == 0 || (steady && (merit < 0 || !heading.names_duration()));
  }

  /// Each is one more than the last, or each one less. Few rows must start at 0 or 1.
  bool counts_rows(std::size_t fewest) const {
    const auto steps_by = [&](double step) {
      return std::ranges::adjacent_find(
                 numbers, [&](double a, double b) { return b - a != step; }) == numbers.end();
    };
    return whole && numbers.size() >= fewest && (numbers.size() >= 4 || numbers[0] <= 1) &&
           (steps_by(1) || steps_by(-1));
  }

 private:
  /// From 1989 to 2052, and not far apart.
  void find_unix_unit(const std::optional<Amount>& known) {
    std::set<double> set(numbers.begin(), numbers.end());
    set.erase(set.begin(), heading.names_duration() ? set.end() : set.upper_bound(0));
    for (const auto& [name, seconds] :
         {std::pair("s", 1.0), {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9}}) {
      if ((!known || known == read_unit(name)) && !set.empty() && *set.begin() * seconds > 6e8 &&
          *set.rbegin() < std::min(2.6e9 / seconds, 1.5 * *set.begin())) {
        unix_unit = name;
      }
    }
  }

  std::string_view other_content(const TableHead& head) const {
    if (!unix_unit.empty() || !heading.names_other(whole).empty()) {
      return unix_unit.empty() ? heading.names_other(whole) : "instants in Unix time";
    }
    if (std::ranges::count(head.notes, index) > 0) {
      return "a single value beside longer lists";
    }
    if (const SampleRow& row = head.rows.front();
        index > 0 && contains(row.cell(index), ':') && !heading.names_duration() &&
        row.kind(index - 1) == CellKind::timestamp && !contains(row.cell(index - 1), ':')) {
      return "times of day";
    }
    if (!whole || heading.mentions_time()) {
      return "";
    }
    const auto [least, most] = std::ranges::minmax(numbers);
    const bool beside = head.names.size() > 1 && numbers.size() > 1;
    if (least >= 0 && most == 1 && (least == 0 || beside)) {
      return "flags of 0 and 1";
    }
    const bool serials = least >= 1e6 && most - least < least / 100 && distinct() == numbers.size();
    return beside && (serials || counts_rows(4)) ? "identifiers" : "";
  }
};

/// By their names, with a start in the same JSON object as the end before any other.
Indices named_span(const TableHead& head, const std::vector<Profile>& columns) {
  const auto parent = [&](const Profile& column) {
    return head.names[column.index].substr(0, head.names[column.index].rfind('.') + 1);
  };
  const auto best = [&](auto rank_of, const Profile* end) {
    const auto rank = [&](const Profile& column) {
      const bool fit =
          column.holds_instants() || column.blank() ||
          (column.numeric() && !column.heading.names_duration() && column.other.empty());
      const auto own = fit && &column != end ? (column.heading.*rank_of)() : std::nullopt;
      return std::tuple(!own, end != nullptr && parent(column) != parent(*end), column.blank(),
                        own);
    };
    const Profile& found = *std::ranges::min_element(columns, {}, rank);
    return std::get<0>(rank(found)) ? nullptr : &found;
  };
  const Profile* end = best(&Heading::end_rank, nullptr);
  const Profile* start = best(&Heading::start_rank, end);
  const bool alike =
      start != nullptr && end != nullptr &&
      (start->holds_instants() == end->holds_instants() || start->blank() || end->blank());
  return alike ? Indices{start->index, end->index} : Indices();
}

/// A start and an end, by their names or else by their instants, and the words that offer them.
std::pair<Indices, std::string> start_and_end(const TableHead& head,
                                              const std::vector<Profile>& columns) {
  Indices span = named_span(head, columns);
  if (span.empty()) {
    std::ranges::copy_if(std::views::iota(0UL, columns.size()), std::back_inserter(span),
                         [&](std::size_t i) { return columns[i].holds_instants(); });
    if (span.size() != 2) {
      const std::string among = ", or take a span with --start and --end among ";
      return {{}, span.size() < 2 ? "" : among + head.listing(span)};
    }
    std::ranges::sort(span, {}, [&](std::size_t i) {
      const auto stamp = read_timestamp(head.rows[0].cell(i));
      return std::tuple(stamp ? stamp->seconds : 0, columns[i].numbers, i);
    });
  }
  const Profile& start = columns[span[0]];
  const std::string unit(start.unix_unit.empty() ? "UNIT" : start.unix_unit);
  return {span, ", or take the span with --start " + as_argument(head, span[0]) + " --end " +
                    as_argument(head, span[1]) + (start.numbers.empty() ? "" : " --unit " + unit)};
}

/// The columns that may hold the times, the likeliest first. `passed_over` says why others do not.
Indices candidates_among(const TableHead& head, std::vector<Profile>& columns, const Indices& free,
                         const Indices& span, std::string& passed_over) {
  const auto job_ids = job_id_column(head);
  Indices candidates;
  bool outer_times = false;
  for (const std::size_t i : free) {
    Profile& column = columns[i];
    if (column.other.empty() && std::ranges::count(span, i) > 0) {
      column.other = "instants";
    } else if (i == job_ids || (i == free[0] && column.merit == 0 && column.counts_rows(2))) {
      column.other = "identifiers";
    }
    // A list needs evidence, and one of records is looked into only if the row has no times itself.
    if (!column.numeric() || (std::ranges::count(head.lists, i) > 0 && column.merit <= 0) ||
        (i >= head.first_inner && outer_times)) {
      continue;
    }
    if (column.other.empty()) {
      candidates.push_back(i);
      outer_times |= i < head.first_inner && column.merit > 0;
    } else if (passed_over.size() < 200) {
      passed_over += fmt::format("; {} seems to hold {}", head.label(i), column.other);
    }
  }
  std::ranges::stable_sort(candidates, {}, [&](std::size_t i) { return -columns[i].merit; });
  return candidates;
}

void doubt_choice(const TableHead& head, const Profile& best, bool beside, const std::string& offer,
                  ChosenColumns& chosen) {
  const std::string read = head.label(best.index) + " is read for want of another, though";
  if (best.heading.names_setting() || (best.heading.last() == "age" && !best.written)) {
    warn(chosen.warnings, "{} its name suggests {}; confirm it with --column{}", read,
         best.heading.names_setting() ? "a setting or an instant" : "an age on entry", offer);
  } else if (best.merit <= 0 && beside) {
    warn(chosen.warnings, "{} {}; --column confirms it", read,
         head.names[best.index].empty() ? "no heading says that it holds times"
                                        : "its name says nothing of time");
  } else if (best.merit == 1 && beside) {
    chosen.if_constant = read + " its value never varies; --column confirms it";
  }
}

}  // namespace

std::size_t find_time_column(const TableHead& head, const ReadOptions& options,
                             ChosenColumns& chosen) {
  std::vector<Profile> columns;
  Indices free;
  Indices late;
  for (std::size_t i = 0; i < head.names.size(); ++i) {
    const Profile& column = columns.emplace_back(head, i, options);
    const auto is_filled = [&](const SampleRow& row) { return row.kind(i) != CellKind::empty; };
    if (std::ranges::count(chosen.indices, i) == 0 &&
        (!head.names[i].empty() || std::ranges::any_of(head.rows, is_filled))) {
      free.push_back(i);
      late.insert(late.end(), column.blank() && column.merit > 0 ? 1 : 0, i);
    }
  }
  if (head.usual_column || head.names.size() == 1 || (free.size() == 1 && chosen.indices.empty())) {
    return head.usual_column.value_or(free.empty() ? 0 : free.front());
  }
  const auto [span, offer] = start_and_end(head, columns);
  std::string passed_over;
  Indices found = candidates_among(head, columns, free, span, passed_over);
  if (found.size() > 1 && columns[found[0]].merit < columns[found[1]].merit + 2) {
    found.insert(found.end(), late.begin(), late.end());
    std::ranges::sort(found);
    refuse("several columns could hold the times: {}; choose with --column{}", head.listing(found),
           offer);
  }
  const Profile& best = columns[found.empty() ? 0 : found[0]];
  // A column without evidence yields to any better sign: a span, or times that start further down.
  const bool unnamed = head.names[best.index].empty();
  if (found.empty() ||
      (best.weak() && (!late.empty() || (!offer.empty() && (best.whole || !unnamed))))) {
    refuse("no column clearly holds times{}; the columns are {}; choose with --column{}",
           passed_over, head.listing(), offer);
  }
  doubt_choice(head, best, free.size() > 1, offer, chosen);
  return best.index;
}

void doubt_column(const TableHead& head, const ReadOptions& options, ChosenColumns& chosen) {
  const std::size_t column = chosen.start.value_or(chosen.time).index;
  const Profile profile(head, column, options);
  const std::string_view unit = Profile(head, column, {}).unix_unit;
  const std::string label = head.label(column);
  if (chosen.start && !unit.empty() && profile.unix_unit.empty()) {
    warn(chosen.warnings,
         "{} seems to hold Unix times in {}, which is not the unit that --unit gives", label, unit);
  } else if (!chosen.start && !profile.other.empty()) {
    warn(chosen.warnings, "{} seems to hold {}, not lifetimes", label, profile.other);
  } else if (column < head.first_inner && std::ranges::count(head.lists, column) > 0 &&
             head.rows.size() > 1 && options.where.empty()) {
    warn(chosen.warnings, "the lists in {} of all rows are pooled; --where picks some rows", label);
  }
}

}  // namespace consched::input
