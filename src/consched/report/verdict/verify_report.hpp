#pragma once

#include <string>
#include <vector>

#include "consched/claims/verify.hpp"

namespace consched {

std::string verification_text(const Verification& verification, int digits);
/// One row for each claim and erratum.
std::string verification_summary(const Verification& verification, int digits);
std::string verification_json(const Verification& verification, int digits);
std::string verification_junit(const Verification& verification, int digits);

/// One claim's part of the text.
std::string claim_result_text(const ClaimResult& result, int digits);

/// One line of an instance, with long numbers cut short. JSON and a replay command have it whole.
std::string instance_sketch(Instance instance);
/// A verdict's margin, and one of its sides.
std::string margin_text(const Verdict& verdict, int digits);
std::string side_text(const Real& side, int digits);

/// What `verify --list` prints.
std::string claim_list_text(const std::vector<const Claim*>& claims);
std::string claim_list_json(const std::vector<const Claim*>& claims);

}  // namespace consched
