#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "consched/input/options.hpp"

namespace consched::probe {

/// Everything that reading the bytes gives, as text: the atoms, the counts and the warnings, or
/// "error: " and the message. Chunks of 0 bytes leave the fast path out.
std::string outcome_of(std::string_view bytes, const ReadOptions& options, std::size_t chunk_bytes);

}  // namespace consched::probe
