#pragma once

#include <cstddef>

#include "consched/input/bytes/source.hpp"
#include "consched/input/load.hpp"
#include "consched/input/rows/read_rows.hpp"

namespace consched::input {

/// Reads the bytes of a file in any supported form. Messages do not name the file.
LoadedAdvice read_source(Source source, const ReadOptions& options, const Progress& progress = {},
                         std::size_t batch_bytes = usual_batch_bytes);

/// The same for an expression.
LoadedAdvice read_expression(std::string_view text);

}  // namespace consched::input
