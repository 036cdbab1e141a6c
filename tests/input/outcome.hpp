#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "consched/input/options.hpp"

namespace consched::probe {

/// Everything that reading the bytes gives, as text: the atoms, the counts and the warnings, or
/// "error: " and the message.
std::string outcome_of(std::string_view bytes, const ReadOptions& options, std::size_t batch_bytes);

/// The same in one batch, and with every row left to the general rules.
std::string plain_outcome_of(std::string_view bytes, ReadOptions options);

}  // namespace consched::probe
