#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "consched/input/bytes/source.hpp"

// Each function throws InputError for damaged data, and past most_held_bytes of unpacked data.

namespace consched::input {

/// Whether the bytes are gzip, xz, zstd or bzip2 data, or a zip archive.
bool is_packed(const Source& source);
bool is_zip(const Source& source);

/// The content of such data, or of the one file in a zip archive.
Source unpacked(const Source& source);

/// The names of a zip archive's files, without folders and what a file manager leaves behind.
std::vector<std::string> zip_names(const Source& source);

/// Hands over the content of one of them piece by piece, until `take` returns false. Names match in
/// any case. Returns whether there is such a file.
bool read_zip_file(const Source& source, const std::string& name,
                   const std::function<bool(std::string_view)>& take);

}  // namespace consched::input
