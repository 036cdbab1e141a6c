#pragma once

#include <cstddef>

#include "consched/input/load.hpp"
#include "consched/input/source.hpp"

namespace consched::input {

constexpr std::size_t usual_chunk_bytes = std::size_t{1} << 18U;

/// Reads delimited or aligned text. The fast path takes `chunk_bytes` at a time; 0 turns it off.
/// The result does not depend on it.
LoadedAdvice read_table(Region region, ReadOptions options, const Progress& progress,
                        std::size_t chunk_bytes);

}  // namespace consched::input
