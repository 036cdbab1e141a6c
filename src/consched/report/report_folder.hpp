#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "consched/report/proofs.hpp"
#include "consched/study/study.hpp"

namespace consched {

/// Makes the folder and checks that it takes files, so that a bad path fails before the study runs.
/// Throws OutputError.
void prepare_report_folder(const std::filesystem::path& folder);

/// Writes the page, its data and its figures. Nothing is replaced until all of it is drawn, and
/// other files in the folder are left alone. Throws OutputError.
void write_report(const std::filesystem::path& folder, const Study& study,
                  const std::optional<std::vector<Proof>>& proofs, std::string_view version);

}  // namespace consched
