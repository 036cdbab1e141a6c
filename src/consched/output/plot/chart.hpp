#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "consched/service/profile.hpp"

namespace consched {

struct ChartAxis {
  std::string label;
  bool logarithmic = false;
  /// The values at its start and its end; otherwise it fits the data.
  std::optional<std::pair<double, double>> range;
  /// Positions and labels; otherwise gnuplot chooses.
  std::vector<std::pair<double, std::string>> ticks;
};

/// Each two points of `boxes` are opposite corners of one.
enum class Mark { line, marked_line, dots, bars, boxes, rules, reference };

struct Trace {
  std::string name;
  Mark mark = Mark::line;
  /// Picks a colour, with its own dashes and marker so that grey print tells traces apart too.
  std::size_t pen = 0;
  std::vector<PlotPoint> points;
};

/// Its texts are in the notation of typeset_gnuplot.
struct Chart {
  std::string title;
  ChartAxis x;
  ChartAxis y;
  std::vector<Trace> traces;
};

/// In pixels: the width of the document, and the height of each chart's plotting area.
struct Canvas {
  int width;
  int plot_height;
};

constexpr Canvas wide_canvas{840, 300};
constexpr Canvas narrow_canvas{400, 250};

/// An SVG document with the charts one above another, drawn by gnuplot. Throws OutputError.
std::string draw_charts(const std::vector<Chart>& charts, Canvas canvas, std::string_view title);

}  // namespace consched
