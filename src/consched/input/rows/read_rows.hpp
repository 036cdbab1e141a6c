#pragma once

#include <cstddef>
#include <functional>

#include "consched/input/load.hpp"
#include "consched/input/rows/columns/columns.hpp"

namespace consched::input {

/// What a format makes of a file. It refers to the file's Source.
struct Table {
  TableHead head;
  /// The source may refer to both arguments, and to the function's own state.
  std::function<RowSource(const TableHead&, const ChosenColumns&)> rows;
};

constexpr std::size_t usual_batch_bytes = std::size_t{1} << 17U;

/// Chooses the columns and reads the rows on all threads. The outcome depends neither on their
/// number nor on `batch_bytes`.
LoadedAdvice read_rows(const Table& table, const ReadOptions& options, const Progress& progress,
                       std::size_t batch_bytes);

}  // namespace consched::input
