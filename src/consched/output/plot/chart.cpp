#include "consched/output/plot/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "consched/output/markup.hpp"
#include "consched/output/plot/gnuplot.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

struct Pen {
  std::string_view colour;
  std::string_view dashes;
  int marker;
};

/// Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
constexpr std::array<Pen, 6> pens{{{"#0072B2", "solid", 7},
                                   {"#D55E00", "(9,4)", 5},
                                   {"#009E73", "(3,3)", 9},
                                   {"#000000", "solid", 13},
                                   {"#CC79A7", "(9,3,2,3)", 11},
                                   {"#E69F00", "solid", 6}}};

/// In single quotes gnuplot substitutes nothing: no command in backquotes, no macro, no escape.
std::string gnuplot_string(std::string_view text) {
  std::string result = "'";
  for (const char c : typeset_gnuplot(text)) {
    result.append(c == '\'' ? 2 : 1, static_cast<unsigned char>(c) < ' ' ? ' ' : c);
  }
  return result + "'";
}

std::string axis_script(char name, const ChartAxis& axis, bool narrow) {
  std::string script;
  if (axis.logarithmic) {
    script += fmt::format("set logscale {0}\nset format {0} '10^{{%L}}'\nunset m{0}tics\n", name);
  }
  if (axis.range) {
    script += fmt::format("set {}range [{}:{}]\n", name, axis.range->first, axis.range->second);
  }
  script += fmt::format("set {}tics nomirror out scale 0.5 offset {}\n", name,
                        name == 'y' ? "0.5,0" : "0,0.3");
  // A narrow chart has room for about five labels along the bottom.
  const std::size_t stride = narrow && name == 'x' ? (axis.ticks.size() + 4) / 5 : 1;
  for (std::size_t i = 0; i < axis.ticks.size(); i += stride) {
    script += fmt::format("set {}tics {}({} {})\n", name, i == 0 ? "" : "add ",
                          gnuplot_string(axis.ticks[i].second), axis.ticks[i].first);
  }
  return script;
}

std::string style_of(const Trace& trace) {
  const Pen& pen = pens.at(trace.pen % pens.size());
  switch (trace.mark) {
    case Mark::marked_line:
      return fmt::format("linespoints lw 1.6 lc rgb '{}' dt {} pt {} ps 0.55", pen.colour,
                         pen.dashes, pen.marker);
    case Mark::dots:
      return fmt::format("points lc rgb '{}' pt {} ps {}", pen.colour, pen.marker,
                         trace.points.size() == 1 ? 1 : 0.5);
    case Mark::bars:
      return "filledcurves y=0 fs solid noborder lc rgb '#9CCFEE'";
    case Mark::boxes:
      return fmt::format("boxxyerror fs solid noborder lc rgb '{}'", pen.colour);
    case Mark::rules:
      return fmt::format("impulses lw 1.6 lc rgb '{}' dt {}", pen.colour, pen.dashes);
    case Mark::reference:
      return fmt::format("lines lw 1.5 lc rgb '#333333' dt {}",
                         trace.pen == 0 ? "(2,4)" : "(12,5,2,5)");
    case Mark::line:
      break;
  }
  return fmt::format("lines lw 1.7 lc rgb '{}' dt {}", pen.colour, pen.dashes);
}

// The layout, in pixels from the top: the title, the plot, the x axis's texts, and the key.
constexpr int title_room = 38;
constexpr int axis_room = 56;
constexpr int key_row_room = 23;
constexpr int left_room = 84;
constexpr int right_room = 28;

/// gnuplot sizes a key only after the plot, so its rows are worked out here.
int key_rows(const Chart& chart, Canvas canvas) {
  std::size_t longest = 0;
  int entries = 0;
  for (const Trace& trace : chart.traces) {
    if (!trace.points.empty()) {
      longest = std::max(longest, trace.name.size());
      ++entries;
    }
  }
  const int columns = std::max(canvas.width / (9 * static_cast<int>(longest) + 70), 1);
  return (entries + columns - 1) / columns;
}

int chart_height(const Chart& chart, Canvas canvas) {
  return title_room + canvas.plot_height + axis_room + key_row_room * key_rows(chart, canvas) + 10;
}

/// Places a chart that starts `top` pixels down a document of the given height.
std::string layout_script(const Chart& chart, Canvas canvas, int top, int height) {
  const auto across = [&](int pixels) { return static_cast<double>(pixels) / canvas.width; };
  const auto down = [&](int pixels) { return 1 - static_cast<double>(top + pixels) / height; };
  const int bottom = title_room + canvas.plot_height;
  return fmt::format(
      "set lmargin at screen {}\nset rmargin at screen {}\n"
      "set tmargin at screen {}\nset bmargin at screen {}\n"
      "set label {} at screen 0.5,{} center font ',16'\n"
      "set label {} at screen {},{} center rotate by 90\n"
      "set xlabel {} offset 0,0.7\n"
      "set key at screen 0.5,{} top center vertical maxrows {} Left reverse samplen 2.5 "
      "spacing 1.1\n",
      across(left_room), across(canvas.width - right_room), down(title_room), down(bottom),
      gnuplot_string(chart.title), down(title_room / 2 - 2), gnuplot_string(chart.y.label),
      across(12), down(title_room + canvas.plot_height / 2), gnuplot_string(chart.x.label),
      down(bottom + axis_room), key_rows(chart, canvas));
}

std::string data_of(const Trace& trace) {
  const bool boxes = trace.mark == Mark::boxes;
  std::string data;
  for (std::size_t i = 0; i < trace.points.size(); ++i) {
    const auto [x, y] = trace.points[i];
    if (boxes) {
      const auto [far_x, far_y] = trace.points.at(++i);
      data += fmt::format("{0:.9g} {1:.9g} {0:.9g} {2:.9g} {1:.9g} {3:.9g}\n", x, y, far_x, far_y);
    } else {
      data += fmt::format("{:.9g} {:.9g}\n", x, y);
    }
  }
  return data + "e\n";
}

std::string chart_script(const Chart& chart, bool narrow) {
  std::string script =
      "set border 3 lc rgb '#444444'\nset grid lt 1 lw 0.5 lc rgb '#CCCCCC'\n"
      "set tics textcolor rgb '#000000'\nset clip two\n";
  script += axis_script('x', chart.x, narrow) + axis_script('y', chart.y, narrow);
  std::string data;
  std::string_view separator = "plot ";
  for (const Trace& trace : chart.traces) {
    if (trace.points.empty()) {
      continue;
    }
    script += fmt::format("{}'-' with {} title {}", std::exchange(separator, ", "), style_of(trace),
                          gnuplot_string(trace.name));
    data += data_of(trace);
  }
  return script + "\n" + data;
}

}  // namespace

std::string draw_charts(const std::vector<Chart>& charts, Canvas canvas, std::string_view title) {
  int height = 0;
  for (const Chart& chart : charts) {
    height += chart_height(chart, canvas);
  }
  std::string script = fmt::format(
      "set encoding utf8\n"
      "set terminal svg size {},{} enhanced font 'Arial,14' background '#FFFFFF'\n"
      "set multiplot\n",
      canvas.width, height);
  int top = 0;
  for (const Chart& chart : charts) {
    script += "reset\n" + layout_script(chart, canvas, top, height) +
              chart_script(chart, canvas.width < wide_canvas.width);
    top += chart_height(chart, canvas);
  }
  std::string svg = run_gnuplot(script + "unset multiplot\n");

  const std::size_t start = svg.find("<title>");
  const std::size_t end = svg.find("</title>");
  if (start == std::string::npos || end == std::string::npos ||
      svg.find("</svg>") == std::string::npos) {
    throw OutputError("gnuplot did not write a whole SVG document");
  }
  // gnuplot names one font family, and browsers fall back from that to a serif one.
  return svg.replace(start, end - start,
                     "<style>g, text, tspan { font-family: Arial, Helvetica, sans-serif }</style>\n"
                     "<title>" +
                         markup_text(title));
}

}  // namespace consched
