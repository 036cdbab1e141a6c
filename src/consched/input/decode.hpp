#pragma once

#include <string>

#include "consched/input/source.hpp"

namespace consched::input {

/// Undoes gzip, and converts to UTF-8 from `encoding` or from the UTF-16 or UTF-32 that the bytes
/// show. Other text is left as it is. Throws InputError, with the way out, for a spreadsheet, an
/// archive or other binary data.
Source decoded(Source source, const std::string& encoding);

}  // namespace consched::input
