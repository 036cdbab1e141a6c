#pragma once

#include <string>
#include <utility>
#include <vector>

namespace consched::probe {

enum class Packing { gzip, xz, zstd, bzip2, zip };

/// Files by name and content, packed by libarchive. Only a zip archive takes more than one.
std::string packed(Packing packing, const std::vector<std::pair<std::string, std::string>>& files);

}  // namespace consched::probe
