#pragma once

#include <string>
#include <vector>

#include "consched/claims/verify.hpp"

namespace consched {

std::string verification_text(const Verification& verification, int digits);
std::string verification_json(const Verification& verification, int digits);
std::string verification_junit(const Verification& verification, int digits);

/// One claim's part of the text.
std::string claim_result_text(const ClaimResult& result, int digits);

/// What `verify --list` prints.
std::string claim_list_text(const std::vector<const Claim*>& claims);
std::string claim_list_json(const std::vector<const Claim*>& claims);

}  // namespace consched
