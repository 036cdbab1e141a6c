#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <limits>

#include "cli/frame/command.hpp"
#include "cli/frame/help.hpp"
#include "cli/frame/progress.hpp"
#include "cli/frame/terminal.hpp"
#include "consched/output/output.hpp"
#include "consched/output/plot/gnuplot.hpp"
#include "consched/report/report_folder.hpp"

namespace consched::cli {
namespace {

/// Drops the theorems that are not ours, and says which claims are left without a proof.
Truth judge_proofs(std::vector<Proof>& proofs, const Verification& verification) {
  if (const std::size_t foreign = std::erase_if(proofs, std::not_fn(is_ours)); foreign > 0) {
    tell(Style::warning,
         fmt::format("warning: --proofs: {} of its theorems are not those of {}, and are left out",
                     foreign, version_text()));
  }
  std::vector<std::string_view> ids;
  ids.reserve(verification.claims.size() + verification.errata.size());
  for (const ClaimResult& result : verification.claims) {
    ids.push_back(result.claim->id);
  }
  for (const Erratum& erratum : verification.errata) {
    ids.push_back(erratum.id);
  }
  std::erase_if(ids, [&](std::string_view id) { return is_proved(id, proofs); });
  if (!ids.empty()) {
    tell(Style::bad, fmt::format("--proofs has no proof of {}", fmt::join(ids, ", ")));
  }
  return truth(ids.empty());
}

Exit run_report(const Arguments& arguments) {
  const Effort effort = arguments.text("--effort") == "quick" ? Effort::quick : Effort::full;
  const auto seed = static_cast<std::uint64_t>(
      arguments.integer("--seed", 0, std::numeric_limits<long>::max(), 1));
  auto proofs = arguments.parsed("--proofs", read_proofs);
  const std::filesystem::path folder = arguments.text("--out");
  if (folder.empty()) {
    throw InputError("--out needs the name of a folder");
  }
  require_gnuplot();
  prepare_report_folder(folder);

  Study study = run_study(effort, seed, [](std::string_view stage) {
    tell(Style::name, stage);
    return terminal_progress("  done:");
  });
  study.timed = !arguments.has("--no-timings");
  const Truth proved = proofs ? judge_proofs(*proofs, study.verification) : Truth::yes;
  tell(Style::name, "drawing the figures");
  write_report(folder, study, proofs, version_text());
  write_standard_output((folder / "index.html").string() + "\n");

  return exit_for(worse_of(study.verification.holds(), proved));
}

}  // namespace

Command report_command() {
  return {
      "report",
      "Write a page of verdicts, precision results and experiments",
      "consched report --out report",
      {{.name = "--out",
        .value = "DIR",
        .help = "The folder for index.html, its data and its figures; these need gnuplot",
        .required = true},
       {"--proofs", "FILE",
        "The proofs.json of a Coq run, to show what is proved; it must prove every claim"},
       {"--no-timings", "", "Leave out the processor times, so that two runs give the same files"},
       {"--effort",
        "EFFORT",
        "quick takes fewer instances and coarser figures (default full)",
        {"quick", "full"}},
       {"--seed", "N", "The seed of the instances and the prediction sets (default 1)"}},
      run_report};
}

}  // namespace consched::cli
