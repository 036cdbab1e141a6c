#pragma once

#include <cstddef>

#include "consched/input/load.hpp"
#include "consched/input/source.hpp"
#include "consched/input/table.hpp"

namespace consched::input {

/// Reads the bytes of a file in any supported form. Messages do not name the file.
LoadedAdvice read_source(Source source, const ReadOptions& options, const Progress& progress = {},
                         std::size_t chunk_bytes = usual_chunk_bytes);

/// The same for an expression.
LoadedAdvice read_expression(std::string_view text, const ReadOptions& options);

}  // namespace consched::input
