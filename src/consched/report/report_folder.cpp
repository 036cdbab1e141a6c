#include "consched/report/report_folder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "consched/number/parse.hpp"
#include "consched/output/output.hpp"
#include "consched/report/figure_chart.hpp"
#include "consched/report/page.hpp"
#include "consched/report/precision_json.hpp"
#include "consched/report/verdict/verify_report.hpp"
#include "consched/support/error.hpp"

namespace consched {

void prepare_report_folder(const std::filesystem::path& folder) {
  for (const std::filesystem::path& path : {folder, folder / "figures"}) {
    std::error_code error;
    std::filesystem::create_directories(path, error);
    if (!error && access(path.c_str(), W_OK | X_OK) != 0) {
      error.assign(errno, std::generic_category());
    }
    if (error) {
      throw OutputError(fmt::format("cannot write to the folder {}: {}", in_quotes(path.string()),
                                    error.message()));
    }
  }
}

void write_report(const std::filesystem::path& folder, const Study& study,
                  const std::optional<std::vector<Proof>>& proofs, std::string_view version) {
  std::vector<const Figure*> figures;
  std::map<std::string, Drawing> drawings;
  for (const auto* group : {&study.precision_figures, &study.experiment_figures}) {
    for (const Figure& figure : *group) {
      figures.push_back(&figure);
      drawings.try_emplace(figure.name);
    }
  }
  std::vector<std::string> tables(figures.size());
  parallel_for(figures.size(), [&](std::size_t i, std::size_t) {
    const Figure& figure = *figures[i];
    const std::vector<Chart> charts{figure_chart(figure)};
    drawings.at(figure.name) = {draw_charts(charts, wide_canvas, figure.title),
                                draw_charts(charts, narrow_canvas, figure.title)};
    tables[i] = figure_csv(figure);
  });
  const std::string page = report_page(study, drawings, proofs, version);
  const std::string verdicts = verification_json(study.verification, 30);

  for (std::size_t i = 0; i < figures.size(); ++i) {
    const std::string& name = figures[i]->name;
    write_file(folder / "figures" / (name + ".svg"), drawings.at(name).wide);
    write_file(folder / "figures" / (name + ".csv"), tables[i]);
  }
  write_file(folder / "verify.json", verdicts);
  write_file(folder / "precision.json", precision_json(study));
  write_file(folder / "index.html", page);
}

}  // namespace consched
