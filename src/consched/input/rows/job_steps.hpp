#pragma once

#include <optional>
#include <string>

#include "consched/input/options.hpp"
#include "consched/input/rows/columns/table.hpp"

namespace consched::input {

struct ChosenColumns;

/// Whether a row has a job's state or a clock time. Without a header, only that suggests sacct.
bool looks_like_job(const SampleRow& row);

/// The column of Slurm's job ids: one that holds a job, and a step by name, Slurm's own heading, or
/// no heading and 701.0 below 701. Elsewhere 3 and 3.1 are just numbers, and a list of nothing but
/// steps is meant so.
std::optional<std::size_t> job_id_column(const TableHead& head);

/// Rows that are parts of a job which has its own row, such as Slurm's 701.batch and 701_3.0.
class JobSteps {
 public:
  /// Nothing unless the table is such a listing. Includes the columns that it needs.
  static std::optional<JobSteps> find(const TableHead& head, const ReadOptions& options,
                                      ChosenColumns& chosen);

  /// An id that is cut short before its dot may have to be judged by the row above.
  bool needs_order() const { return cut_ && !owner_; }
  bool is_step(const Row& row);
  /// The first id that was cut short, and left it open.
  Witness unsure;

 private:
  std::optional<Column> id_;
  /// A column whose cell may mark a step, and the test for that.
  std::optional<Column> name_;
  bool (*marks_)(std::string_view) = nullptr;
  /// A column that is blank for steps.
  std::optional<Column> owner_;
  bool cut_ = false;
  std::string job_above_;
};

}  // namespace consched::input
