#include "consched/output/plot/quality_chart.hpp"

#include <cmath>

namespace consched {

Chart quality_chart(const Answer& answer, const ChartAxis& time) {
  const QualityCurve curve = answer.request.problem.quality.value_or(QualityCurve());
  const Worth worth = answer.request.problem.worth();
  const std::pair<double, double> range = time.range.value_or(std::pair(0.0, 1.0));
  Chart chart{
      "The quality at each time", time, {curve.is_loss ? "Quality (lower is better)" : "Quality"}};
  const auto trace = [&](const char* name, const Schedule& schedule) {
    std::vector<PlotPoint>& steps =
        chart.traces.emplace_back(name, Mark::line, chart.traces.size()).points;
    std::optional<Radical> from = ldexp(Radical(1), std::lround(std::floor(range.first)));
    for (double x = range.first; from && x < range.second;) {
      const double y = curve.quality(worth(schedule.profit(*from))).approximate();
      from = schedule.next_finish(*from);
      steps.push_back({x, y});
      x = from ? std::clamp((log(from->enclose(64)) / Interval::ln2(64)).approximate(), x,
                            range.second)
               : range.second;
      steps.push_back({x, y});
    }
  };
  trace("This plan", answer.schedule);
  if (const auto& quality = answer.quality; quality && quality->doubling && quality->single) {
    trace("Plain doubling", quality->doubling->schedule);
    trace("The best single budget", quality->single->schedule);
  }
  return chart;
}

}  // namespace consched
