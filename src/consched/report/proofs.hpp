#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace consched {

/// An entry of proofs.json. Its texts come from the user's file.
struct Proof {
  /// The id of a claim or an erratum, or another subject such as "checker".
  std::string claim;
  std::string theorem;
  std::vector<std::string> assumptions;
};

/// Throws InputError, naming the file and what is wrong with it.
std::vector<Proof> read_proofs(const std::filesystem::path& path);

}  // namespace consched
