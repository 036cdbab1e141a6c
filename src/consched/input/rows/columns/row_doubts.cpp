// What the columns that are not read show about the rows.

#include <map>
#include <ranges>

#include "consched/input/message.hpp"
#include "consched/input/rows/columns/columns.hpp"
#include "consched/input/rows/columns/heading.hpp"

namespace consched::input {
namespace {

/// Those of the first rows that give a time.
std::vector<SampleRow> rows_in_use(const TableHead& head, ChosenColumns chosen) {
  std::vector<SampleRow> rows;
  Batch batch(chosen.indices.size());
  for (const SampleRow& row : head.rows) {
    std::ranges::transform(chosen.indices, batch.add(row.place),
                           [&](std::size_t i) { return batch.window.keep(row.cell(i)); });
    const Row cells = batch[batch.size() - 1];
    if (!(chosen.steps && chosen.steps->is_step(cells)) && pass_all(chosen.where, cells) &&
        is_value(row.kind(chosen.time.index))) {
      rows.push_back(row);
    }
  }
  return rows;
}

struct SideColumn {
  std::size_t index;
  Heading heading;
  /// How often each value occurs, and all of them together.
  std::map<std::string, std::size_t> values;
  std::size_t filled = 0;

  SideColumn(const TableHead& head, std::span<const SampleRow> rows, std::size_t column)
      : index(column), heading(head.names[column]) {
    for (const SampleRow& row : rows) {
      if (row.kind(column) > CellKind::na) {
        ++values[row.cells[column].substr(0, 100)];
        ++filled;
      }
    }
  }

  bool among(std::string_view list) const {
    return std::ranges::all_of(values, [&](auto& v) { return is_one_of(folded(v.first), list); });
  }
  /// The number of cells whose words pass a test, and the first such value.
  std::pair<std::size_t, std::string> saying(bool (*test)(const Heading&)) const {
    std::pair<std::size_t, std::string> found;
    for (const auto& [value, count] : values) {
      if (!is_digit(value[0]) && test(Heading(value))) {
        found = {found.first + count, found.first == 0 ? value : found.second};
      }
    }
    return found;
  }
};

/// How likely a column is to mark the censored rows, or 0. It may be in a `narrow` table or
/// `next` to the times, and `unseen` rows may follow.
int censoring_rank(const SideColumn& side, bool narrow, bool next, bool unseen) {
  constexpr auto is_outcome = [](const Heading& words) {
    return words.has(
        "event events observed cens censor censored censoring death dead died alive "
        "fail failed failure preempted interrupted evicted killed running churn churned");
  };
  const bool plainly = is_outcome(side.heading);
  const bool named = plainly || side.heading.has("status state outcome delta fustat");
  const bool flags = side.among("0 1 0.0 1.0 true false t f yes no y n ja nein oui non") ||
                     (named && side.among("0 1 2 0.0 1.0 2.0"));
  // A log may be sorted by its flag, so that the first rows show one value only.
  const bool two = side.values.size() == 2 || (flags && side.values.size() == 3) ||
                   (flags && side.values.size() == 1 && unseen && (plainly || narrow));
  // Two other values are no sign among few rows, nor in a wide table if one of them is rare.
  const bool spoken = two && side.filled > 3 && side.saying(is_outcome).first > 0;
  const bool common = two && 10 * std::ranges::min(side.values | std::views::values) >= side.filled;
  const bool sign = (flags && (named || side.filled > 2)) ||
                    (side.filled > 4 && (narrow || plainly || (common && (named || next))));
  if (!two || !(spoken || (sign && (named || narrow || side.heading.names_other(true).empty())))) {
    return 0;
  }
  return (plainly ? 4 : 0) + (spoken ? 3 : 0) + (named ? 2 : 0) + (flags ? 2 : 0) + (next ? 1 : 0);
}

/// The signs that rows which share a value in this column are episodes of one life: it is the id of
/// the rows, and most start just when the one before ended. Slurm starts a requeued job afresh.
int episode_signs(const SideColumn& side, std::span<const SampleRow> rows,
                  const ChosenColumns& chosen, bool slurm) {
  std::map<std::string_view, std::string_view> ends;
  std::size_t continued = 0;
  for (const SampleRow& row : rows) {
    const auto end = std::exchange(ends[row.cell(side.index)], row.cell(chosen.time.index));
    continued += chosen.start && end == row.cell(chosen.start->index) ? 1U : 0U;
  }
  const bool named = side.heading.names_row_id() && !slurm;
  const int signs = (named ? 2 : 0) + (2 * continued > rows.size() - ends.size() ? 1 : 0);
  return side.values.size() > 1 && side.values.size() < side.filled ? signs : 0;
}

/// Why the table holds no lifetimes as it stands: its rows are events, counts or attributes.
std::string objection(const SideColumn& side, const Heading& times, bool instants) {
  const auto [starts, start] = side.saying([](auto& w) { return w.start_rank().has_value(); });
  const auto [ends, end] = side.saying([](auto& w) { return !w.start_rank() && w.end_rank(); });
  if (instants && 4 * starts >= side.filled && 10 * ends >= side.filled &&
      5 * (starts + ends) >= 4 * side.filled && ends > 0) {
    return fmt::format(
        "its rows look like events, {} for a start and {} for an end, whose times are instants; "
        "join each pair in one row, and give --start and --end",
        shown(start), shown(end));
  }
  if (std::ranges::any_of(side.values | std::views::keys, [](const std::string& value) {
        return value.find("_bucket{") != value.npos || value.find("quantile=\"") != value.npos;
      })) {
    return "is a Prometheus histogram or summary, whose numbers are counts and quantiles; write "
           "each bucket's time and own count in a row, and give --weights";
  }
  const auto [timely, time] =
      side.saying([](auto& w) { return w.mentions_time() && w.names_other(true).empty(); });
  const auto [others, other] = side.saying([](auto& w) {
    return !w.names_other(false).empty() || w.names_other(true) == "counts or sizes";
  });
  const bool keys = side.heading.ends_in("key field attribute") ||
                    side.values.size() < side.filled || 2 * others > side.filled;
  if (!keys || timely == 0 || others == 0 || times.mentions_time()) {
    return "";
  }
  return fmt::format(
      "its lines are different attributes, such as {} and {}; pick one with --where {}=NAME",
      shown(time), shown(other), side.index + 1);
}

/// The times of events rise, or else each name has two of them.
bool may_be_instants(const std::vector<SideColumn>& sides, std::span<const SampleRow> rows,
                     std::size_t time) {
  const auto is_event = [](const Heading& words) { return words.start_rank() || words.end_rank(); };
  const auto has_pairs = [&](const SideColumn& side) {
    const auto pairs = std::ranges::count(side.values | std::views::values, 2U);
    return 4 * pairs >= std::ssize(rows) && side.saying(is_event).first == 0;
  };
  return std::ranges::is_sorted(rows, {}, [&](const SampleRow& row) { return row.number(time); }) ||
         std::ranges::any_of(sides, has_pairs);
}

}  // namespace

void doubt_rows(const TableHead& head, const ReadOptions& options, ChosenColumns& chosen) {
  const std::vector<SampleRow> rows = rows_in_use(head, chosen);
  const SideColumn times(head, rows, chosen.time.index);
  std::vector<SideColumn> sides;
  for (std::size_t i = 0; i < head.names.size(); ++i) {
    if (std::ranges::count(chosen.indices, i) == 0 || Heading(head.names[i]).names_row_id()) {
      sides.emplace_back(head, rows, i);
    }
  }
  const bool asked = !options.column.empty() || chosen.start;
  const bool doubtful = !chosen.start && !times.heading.names_duration();
  const bool instants = doubtful && may_be_instants(sides, rows, times.index);
  for (const SideColumn& side : std::span(sides).first(doubtful ? sides.size() : 0)) {
    if (const std::string fault = objection(side, times.heading, instants); !fault.empty()) {
      asked ? chosen.warnings.push_back(fault)
            : refuse("{}; --column reads a column all the same", fault);
      break;
    }
  }
  // One line for each kind of doubt, about the column that ranks highest.
  const auto doubt = [&](bool open, std::string_view text, const auto& rank) {
    const auto top = open ? std::ranges::max_element(sides, {}, rank) : sides.end();
    if (top != sides.end() && static_cast<bool>(rank(*top))) {
      warn(chosen.warnings, "{} {}", head.label(top->index), text);
    }
  };
  const bool unseen = rows.size() + 20 > sample_rows;
  doubt(options.events.empty() && !options.uncensored,
        "may mark censored rows, but every row counts as an interruption; say which are with "
        "--event COLUMN=VALUE, or give --event none",
        [&](const SideColumn& side) {
          return censoring_rank(side, sides.size() <= 3, side.index == times.index + 1, unseen);
        });
  const bool slurm = job_id_column(head) && looks_like_job(head.rows.front());
  doubt(!options.keep_steps,
        "has one id in several rows, which may continue each other, but each counts as a whole "
        "lifetime; join them in one row, or give --steps keep",
        [&](const SideColumn& side) { return episode_signs(side, rows, chosen, slurm); });
  // A table of counts names each time once.
  doubt(!asked && !chosen.weight && times.values.size() == rows.size(),
        "may say how often each time occurs, but every row counts once; --weights takes it",
        [&](const SideColumn& side) {
          return is_one_of(folded(head.names[side.index]), "count counts n num number jobs runs") &&
                 side.values.size() > 1 && count_kinds(rows, side.index).times == rows.size();
        });
  doubt(true, "names several measures, whose values are pooled; --where picks one", [](auto& side) {
    constexpr auto names = "metric measure measurement variable statistic quantity attribute";
    return side.values.size() > 1 && (side.heading.ends_in(names) || side.among("real user sys"));
  });
}

}  // namespace consched::input
