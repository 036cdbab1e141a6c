#pragma once

#include <filesystem>
#include <string_view>

namespace consched {

/// Replaces the file with `content`, whole or not at all. A device, a pipe, or the file that
/// standard output or error goes to, is added to instead. Throws OutputError.
void write_file(const std::filesystem::path& path, std::string_view content);

/// Throws the OutputError that write_file would, as far as that can be told without writing.
void require_writable(const std::filesystem::path& path);

/// A path, and the option that gave it.
struct NamedPath {
  std::string option;
  std::string path;
};

/// Throws InputError if both are one file, so that a write would destroy it. A first path of "-"
/// stands for the file that standard input comes from.
void refuse_same_file(const NamedPath& a, const NamedPath& b);

/// Writes to standard output. A full disk or a closed pipe throws OutputError.
void write_standard_output(std::string_view content);

}  // namespace consched
