#pragma once

#include <filesystem>

namespace consched {

/// The file that a path leads to through symbolic links, whether or not it exists yet.
inline std::filesystem::path final_path(const std::filesystem::path& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  fs::path result = fs::absolute(path.has_filename() ? path : path.parent_path(), error);
  // weakly_canonical stops at a link whose target does not exist. 40 is the kernel's own limit.
  for (int links = 0; links < 40 && fs::is_symlink(result, error); ++links) {
    result = result.parent_path() / fs::read_symlink(result, error);
  }
  const fs::path canonical = fs::weakly_canonical(result, error);
  result = error ? result : canonical;
  return result.has_filename() ? result : result.parent_path();
}

}  // namespace consched
