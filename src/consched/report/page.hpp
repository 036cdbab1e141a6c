#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "consched/report/proofs.hpp"
#include "consched/study/study.hpp"

namespace consched {

/// A figure as SVG, for a desk or paper and for a phone.
struct Drawing {
  std::string wide;
  std::string narrow;
};

/// The report as one HTML document that loads nothing and runs no script. `drawings` holds each of
/// the study's figures by name.
std::string report_page(const Study& study, const std::map<std::string, Drawing>& drawings,
                        const std::optional<std::vector<Proof>>& proofs, std::string_view version);

}  // namespace consched
