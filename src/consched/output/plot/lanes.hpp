#pragma once

#include "consched/output/plot/chart.hpp"

namespace consched {

/// log₂ of a positive time, for drawing.
double octaves_of(const Radical& time);

/// A contract on an axis where x stands for the time origin·2^x.
struct DrawnContract {
  double start;
  double finish;
  long processor;
  long problem;
};

/// Those that run within the axis's range, by their finishes.
std::vector<DrawnContract> drawn_contracts(const Schedule& schedule, const ChartAxis& time,
                                           const Radical& origin);

/// A lane for each processor, with its contracts in the colours of their problems.
Chart lanes_chart(const std::vector<DrawnContract>& contracts, Platform platform,
                  const ChartAxis& time);

}  // namespace consched
