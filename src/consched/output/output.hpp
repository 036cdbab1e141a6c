#pragma once

#include <filesystem>
#include <string_view>

namespace consched {

/// Replaces the file with `content`, whole or not at all. A device, a pipe, or the file that
/// standard output or error goes to, is added to instead. Throws OutputError.
void write_file(const std::filesystem::path& path, std::string_view content);

/// Writes to standard output. A full disk or a closed pipe throws OutputError.
void write_standard_output(std::string_view content);

}  // namespace consched
