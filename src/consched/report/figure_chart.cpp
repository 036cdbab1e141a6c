#include "consched/report/figure_chart.hpp"

#include <fmt/format.h>

#include "consched/study/precision/ladder.hpp"

namespace consched {
namespace {

/// A logarithmic axis with a label every `step` decades.
void set_decades(ChartAxis& axis, double from, double to, int first, int last, int step) {
  axis.logarithmic = true;
  axis.range = {from, to};
  for (int decade = first; decade <= last; decade += step) {
    axis.ticks.emplace_back(pow(Rational(10), decade).approximate(),
                            fmt::format("10^({})", decade));
  }
}

void set_steps(ChartAxis& axis, double from, double to, long first, long step) {
  axis.range = {from, to};
  for (long tick = first; static_cast<double>(tick) <= to; tick += step) {
    axis.ticks.emplace_back(tick, std::to_string(tick));
  }
}

void set_width_axes(Chart& chart) {
  chart.x = {chart.x.label, true, std::pair(45.0, 4800.0)};
  for (const Bits bits : ladder_bits) {
    chart.x.ticks.emplace_back(bits, std::to_string(bits));
  }
  // The values are −log₂ of the widths, so the axis runs backwards.
  chart.y = {chart.y.label, true, std::pair(6000.0, 3.0)};
  for (long exponent = 4; exponent <= 4096; exponent *= 4) {
    chart.y.ticks.emplace_back(exponent, fmt::format("2^(-{})", exponent));
  }
}

void set_axes(const Figure& figure, Chart& chart) {
  const std::vector<PlotPoint>& points = chart.traces.front().points;
  // The ratio has one range wherever it can, so that the figures compare at a glance.
  chart.y.range = {1.95, 4.05};
  if (figure.name == "width") {
    set_width_axes(chart);
  } else if (figure.name == "cancellation") {
    set_decades(chart.x, 1, 2e18, 0, 18, 3);
    set_decades(chart.y, 1e-34, 100, -30, 0, 10);
  } else if (figure.name == "limit") {
    set_decades(chart.x, 0.8, 2e7, 0, 7, 1);
  } else if (figure.name == "fragility") {
    set_decades(chart.x, 1e-6, 0.1, -6, -1, 1);
    chart.y.range = {1.9, 4.3};
  } else if (figure.name == "trade") {
    set_steps(chart.x, 3.95, 8.05, 4, 1);
    chart.y.range = {1, 2.9};
  } else if (figure.name == "multiple") {
    set_steps(chart.x, 0.8, 10.2, 1, 1);
  } else if (figure.name.ends_with("-near")) {
    set_steps(chart.x, 400, 600, 400, 25);
  } else if (figure.name.ends_with("-far")) {
    set_steps(chart.x, 0, points.back().x, 0, 500);
  } else if (figure.name.ends_with("-long")) {
    set_steps(chart.x, 0, 20000, 0, 5000);
  } else {
    set_steps(chart.x, 0, 1024, 0, 128);
  }
}

}  // namespace

Chart figure_chart(const Figure& figure) {
  constexpr std::size_t most_marked = 10;
  Chart chart{figure.title, {figure.x_label}, {figure.y_label}};
  std::size_t results = 0;
  std::size_t bounds = 0;
  for (const Curve& curve : figure.curves) {
    Trace trace{curve.name, curve.samples.size() <= most_marked ? Mark::marked_line : Mark::line};
    if (curve.role != Curve::Role::result) {
      trace.mark = curve.role == Curve::Role::bound ? Mark::reference : Mark::dots;
    }
    trace.pen = curve.role == Curve::Role::bound ? bounds++ : results++;
    for (const Sample& sample : curve.samples) {
      trace.points.push_back({sample.x.approximate(), sample.y.approximate()});
    }
    chart.traces.push_back(std::move(trace));
  }
  set_axes(figure, chart);
  return chart;
}

}  // namespace consched
