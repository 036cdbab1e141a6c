#pragma once

#include <string>

#include "consched/input/bytes/source.hpp"

namespace consched::input {

/// Converts to UTF-8 from `encoding`, or from the UTF-16 or UTF-32 that the bytes show. Other text
/// is left as it is. Throws InputError, with the way out, for binary data.
Source decoded(Source source, const std::string& encoding);

}  // namespace consched::input
