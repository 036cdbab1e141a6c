#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace consched {

/// An entry of proofs.json. Its texts come from the user's file.
struct Proof {
  /// The id of a claim or an erratum, or another subject such as "checker".
  std::string claim;
  std::string theorem;
  std::vector<std::string> assumptions;
};

/// The theorems of this version's Coq theory for a claim or an erratum. The first proves it.
std::vector<std::string> theorems_of(std::string_view id);
/// Whether this version has that theorem, for that claim.
bool is_ours(const Proof& proof);
/// Whether the record holds the theorem that proves a claim or an erratum.
bool is_proved(std::string_view id, const std::vector<Proof>& proofs);

/// Throws InputError, naming the file and what is wrong with it.
std::vector<Proof> read_proofs(const std::filesystem::path& path);

}  // namespace consched
