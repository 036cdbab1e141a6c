#include "consched/input/rows/job_steps.hpp"

#include <cmath>

#include "consched/input/cursor.hpp"
#include "consched/input/rows/columns/columns.hpp"
#include "consched/input/values/plain_clock.hpp"

namespace consched::input {
namespace {

enum class SlurmId { other, job, cut, numbered_step, named_step };

bool is_step_name(std::string_view name) {
  return name == "batch" || name == "extern" || name == "interactive";
}
bool is_piece(std::string_view status) { return status == "2" || status == "3" || status == "4"; }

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

/// The column of job names, if it has an "extern", or a "batch" that ran about as long as the job
/// above it. A job may have that name too.
std::optional<std::size_t> step_name_column(const TableHead& head, std::size_t time) {
  for (std::size_t i = 0; i < head.names.size(); ++i) {
    const auto is_its_step = [&](const SampleRow& job, const SampleRow& step) {
      if (!is_one_of(step.cell(i), "batch extern") || job.cell(i) == step.cell(i)) {
        return false;
      }
      const double ran = job.number(time).value_or(0);
      const bool near = std::abs(step.number(time).value_or(ran) - ran) <= 120 + ran / 20;
      return (near || step.cell(i) == "extern") &&
             (head.names[i].empty() ? looks_like_job(step)
                                    : lower_case(head.names[i]) == "jobname");
    };
    if (std::ranges::adjacent_find(head.rows, is_its_step) != head.rows.end()) {
      return i;
    }
  }
  return std::nullopt;
}

}  // namespace

bool looks_like_job(const SampleRow& row) {
  return std::ranges::any_of(row.cells, [](std::string_view cell) {
    return (cell.size() >= 8 && clock_seconds(cell.end() - 8, 100) >= 0) ||
           is_one_of(take_while(cell, is_letter),
                     "COMPLETED CANCELLED FAILED TIMEOUT PREEMPTED RUNNING");
  });
}

std::optional<std::size_t> job_id_column(const TableHead& head) {
  for (std::size_t i = 0; i < head.names.size(); ++i) {
    const auto holds = [&](SlurmId kind) {
      return std::ranges::any_of(
          head.rows, [&](const SampleRow& row) { return slurm_id(row.cell(i)) == kind; });
    };
    const auto is_first_step = [&](const SampleRow& job, const SampleRow& step) {
      return head.names[i].empty() && step.cell(i) == std::string(job.cell(i)) + ".0" &&
             looks_like_job(step);
    };
    const bool headed = is_one_of(lower_case(head.names[i]), "jobid jobidraw");
    if ((holds(SlurmId::job) || (headed && holds(SlurmId::cut))) &&
        (headed || holds(SlurmId::named_step) ||
         std::ranges::adjacent_find(head.rows, is_first_step) != head.rows.end())) {
      return i;
    }
  }
  return std::nullopt;
}

std::optional<JobSteps> JobSteps::find(const TableHead& head, const ReadOptions& options,
                                       ChosenColumns& chosen) {
  JobSteps steps;
  steps.marks_ = head.piece_column ? is_piece : is_step_name;
  const auto id = job_id_column(head);
  auto name = id ? column_named(head, "jobname") : head.piece_column;
  name = id || name ? name : step_name_column(head, chosen.time.index);
  const bool asked_for = std::ranges::any_of(options.where, [&](const RowFilter& filter) {
    const std::vector<std::size_t> columns = matching_columns(head.names, filter.column);
    return !filter.negated && !columns.empty() &&
           ((columns[0] == name && steps.marks_(filter.value)) ||
            (columns[0] == id && contains(filter.value, '.')));
  });
  if (options.keep_steps || asked_for || !(id || name)) {
    return std::nullopt;
  }
  steps.cut_ = id && head.cuts_cells;
  const auto include = [&](std::optional<std::size_t> index, bool needed) {
    return index && needed ? std::optional(chosen.include(*index)) : std::nullopt;
  };
  steps.id_ = include(id, true);
  steps.name_ = include(name, steps.cut_ || !id);
  steps.owner_ = include(column_named(head, "partition user timelimit"), steps.cut_ || !id);
  return steps;
}

bool JobSteps::is_step(const Row& row) {
  const bool named = name_ && marks_(row[*name_]);
  if (!id_) {
    return named || (owner_ && row[*owner_].empty());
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
  unsure.see(row.place, id);
  return false;
}

}  // namespace consched::input
