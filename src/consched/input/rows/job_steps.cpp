#include "consched/input/rows/job_steps.hpp"

#include <fmt/format.h>

#include "consched/input/bytes/encoding.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/rows/columns/columns.hpp"
#include "consched/input/values/plain_clock.hpp"

namespace consched::input {
namespace {

enum class SlurmId { other, job, cut, numbered_step, named_step };

bool is_step_name(std::string_view name) {
  return name == "batch" || name == "extern" || name == "interactive";
}

SlurmId slurm_id(std::string_view cell) {
  if (take_while(cell, is_digit).empty()) {
    return SlurmId::other;
  }
  take_while(cell, [](char c) { return is_digit(c) || c == '_'; });
  if (cell.size() > 1 && take(cell, "+")) {
    take_while(cell, is_digit);
  }
  if (cell.empty() || cell == "+" || cell.starts_with('[')) {
    return cell == "+" ? SlurmId::cut : SlurmId::job;
  }
  if (!take(cell, ".")) {
    return SlurmId::other;
  }
  if (is_step_name(cell) || (cell.ends_with('+') && !is_digit(cell.front()))) {
    return SlurmId::named_step;
  }
  const bool numbered = !take_while(cell, is_digit).empty();
  return numbered && (cell.empty() || cell.front() == '+') ? SlurmId::numbered_step
                                                           : SlurmId::other;
}

std::optional<std::size_t> column_named(const TableHead& head, std::string_view names) {
  const auto found = std::ranges::find_if(
      head.names, [&](const std::string& name) { return is_one_of(lower_case(name), names); });
  return found == head.names.end() ? std::nullopt
                                   : std::optional<std::size_t>(found - head.names.begin());
}

bool is_state_or_clock(std::string_view cell) {
  return (cell.size() >= 8 && clock_seconds(cell.end() - 8, 100) >= 0) ||
         is_one_of(take_while(cell, [](char c) { return c >= 'A' && c <= 'Z'; }),
                   "COMPLETED CANCELLED FAILED TIMEOUT PREEMPTED RUNNING");
}

}  // namespace

bool shows_first_step(std::span<const SampleRow> rows, std::size_t column) {
  return std::ranges::adjacent_find(rows, [&](const SampleRow& job, const SampleRow& step) {
           return slurm_id(job.cell(column)) == SlurmId::job &&
                  step.cell(column) == std::string(job.cell(column)) + ".0" &&
                  std::ranges::any_of(step.cells, is_state_or_clock);
         }) != rows.end();
}

std::optional<std::size_t> job_id_column(const TableHead& head) {
  for (std::size_t i = 0; i < head.names.size(); ++i) {
    const auto holds = [&](SlurmId kind) {
      return std::ranges::any_of(
          head.rows, [&](const SampleRow& row) { return slurm_id(row.cell(i)) == kind; });
    };
    const bool headed = is_one_of(lower_case(head.names[i]), "jobid jobidraw");
    if ((holds(SlurmId::job) || (headed && holds(SlurmId::cut))) &&
        (headed || holds(SlurmId::named_step) ||
         (head.names[i].empty() && shows_first_step(head.rows, i)))) {
      return i;
    }
  }
  return std::nullopt;
}

std::optional<JobSteps> JobSteps::find(const TableHead& head, const ReadOptions& options,
                                       ChosenColumns& chosen) {
  const auto id = job_id_column(head);
  const auto name = column_named(head, "jobname");
  const auto names = [&](std::string_view step) {
    return name && std::ranges::any_of(
                       head.rows, [&](const SampleRow& row) { return row.cell(*name) == step; });
  };
  const bool asked_for = std::ranges::any_of(options.where, [&](const RowFilter& filter) {
    const std::vector<std::size_t> columns = matching_columns(head.names, filter.column);
    return !filter.negated && !columns.empty() &&
           ((columns[0] == name && is_step_name(filter.value)) ||
            (columns[0] == id && contains(filter.value, '.')));
  });
  if (options.keep_steps || asked_for || !(id || (names("batch") && names("extern")))) {
    return std::nullopt;
  }
  JobSteps steps;
  steps.cut_ = id && head.cuts_cells;
  const auto include = [&](std::optional<std::size_t> index, bool needed) {
    return index && needed ? std::optional(chosen.include(*index)) : std::nullopt;
  };
  steps.id_ = include(id, true);
  steps.name_ = include(name, steps.cut_ || !id);
  steps.owner_ = include(column_named(head, "partition user timelimit"), steps.cut_);
  return steps;
}

bool JobSteps::is_step(const Row& row) {
  const bool named = name_ && is_step_name(row[*name_]);
  if (!id_) {
    return named;
  }
  const std::string_view id = row[*id_];
  const SlurmId kind = slurm_id(id);
  if (kind != SlurmId::cut) {
    if (kind == SlurmId::job && needs_order()) {
      job_above_ = id;
    }
    return kind >= SlurmId::numbered_step;
  }
  if (owner_) {
    return row[*owner_].empty();
  }
  if (named || job_above_.starts_with(id.substr(0, id.size() - 1))) {
    return true;
  }
  job_above_.clear();
  unsure_.see(row.place, id);
  return false;
}

void JobSteps::merge(const JobSteps& other) { unsure_.merge(other.unsure_); }

void JobSteps::add_warnings(std::vector<std::string>& warnings) const {
  if (unsure_) {
    warnings.push_back(fmt::format(
        "{}: the id {} is cut short, so a step may count as a job; run sacct with -X or -P",
        unsure_.where(), shown(unsure_.cell)));
  }
}

}  // namespace consched::input
