#pragma once

#include "cli/frame/command.hpp"
#include "consched/input/load.hpp"
#include "consched/output/assessment.hpp"

namespace consched::cli {

AdviceSummary summary_of(const Advice& advice, const Reading& reading);

/// Warns if one of these options has a unit although the advice's times have none.
void warn_of_units(const Arguments& arguments, const Reading& reading,
                   const std::vector<std::string>& options);

/// The assessment in the form that --format and --digits ask for.
std::string rendered(const Assessment& assessment, const Arguments& arguments);

}  // namespace consched::cli
