#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "consched/input/options.hpp"
#include "consched/input/rows/columns/table.hpp"

namespace consched::input {

struct ChosenColumns;

/// Whether 701.0 stands just below 701 in that column, in a row with a job's state or a clock time.
/// Without a header, that is all that shows a listing whose steps have no names.
bool shows_first_step(std::span<const SampleRow> rows, std::size_t column);

/// The column of Slurm's job ids: one that holds a job, and a step by name, Slurm's own heading, or
/// no heading and a first step. Elsewhere 3 and 3.1 are just numbers, and a list of nothing but
/// steps is meant so.
std::optional<std::size_t> job_id_column(const TableHead& head);

/// Slurm's sacct lists each job's steps below it: 701.batch, 701.extern, 701_3.0, 701+1.2.
class JobSteps {
 public:
  /// Nothing unless the table is such a listing. Includes the columns that it needs.
  static std::optional<JobSteps> find(const TableHead& head, const ReadOptions& options,
                                      ChosenColumns& chosen);

  /// An id that is cut short before its dot may have to be judged by the row above.
  bool needs_order() const { return cut_ && !owner_; }
  bool is_step(const Row& row);
  void merge(const JobSteps& other);
  void add_warnings(std::vector<std::string>& warnings) const;

 private:
  std::optional<Column> id_;
  std::optional<Column> name_;
  /// A column that is blank for steps.
  std::optional<Column> owner_;
  bool cut_ = false;
  std::string job_above_;
  Witness unsure_;
};

}  // namespace consched::input
