#include <fmt/format.h>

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

Exit run_report(const Arguments& arguments) {
  const Effort effort = arguments.text("--effort") == "quick" ? Effort::quick : Effort::full;
  const auto seed = static_cast<std::uint64_t>(
      arguments.integer("--seed", 0, std::numeric_limits<long>::max(), 1));
  const auto proofs = arguments.parsed("--proofs", read_proofs);
  const std::filesystem::path folder = arguments.text("--out");
  if (folder.empty()) {
    throw InputError("--out needs the name of a folder");
  }
  require_gnuplot();
  prepare_report_folder(folder);

  const Study study = run_study(effort, seed, [](std::string_view stage) {
    tell(Style::name, stage);
    return terminal_progress("  done:");
  });
  tell(Style::name, "drawing the figures");
  write_report(folder, study, proofs, version_text());
  write_standard_output((folder / "index.html").string() + "\n");

  const Truth holds = study.verification.holds();
  return exit_for(holds);
}

}  // namespace

Command report_command() {
  return {"report",
          "Write a page of verdicts, precision results and experiments",
          "consched report --out report",
          {{.name = "--out",
            .value = "DIR",
            .help = "The folder for index.html, its data and its figures; these need gnuplot",
            .required = true},
           {"--proofs", "FILE", "The proofs.json of a Coq run, to show what is proved"},
           {"--effort",
            "EFFORT",
            "quick takes fewer instances and coarser figures (default full)",
            {"quick", "full"}},
           {"--seed", "N", "The seed of the instances and the prediction sets (default 1)"}},
          run_report};
}

}  // namespace consched::cli
