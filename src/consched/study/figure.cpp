#include "consched/study/figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "consched/number/print.hpp"

namespace consched {

const Figure& figure_named(const std::vector<Figure>& figures, std::string_view name) {
  const auto found = std::ranges::find(figures, name, &Figure::name);
  if (found == figures.end()) {
    throw std::out_of_range(fmt::format("there is no figure {}", name));
  }
  return *found;
}

std::string figure_csv(const Figure& figure) {
  constexpr int digits = 12;
  std::string csv = "series,x,lower,upper\n";
  for (const Curve& curve : figure.curves) {
    // The names are the product's own, and hold no quote.
    const std::string_view quote = curve.name.find(',') == std::string::npos ? "" : "\"";
    for (const Sample& sample : curve.samples) {
      csv += fmt::format("{0}{1}{0},{2},{3},{4}\n", quote, curve.name, to_exact_text(sample.x),
                         to_decimal(sample.y.lower(), digits, Rounding::down),
                         to_decimal(sample.y.upper(), digits, Rounding::up));
    }
  }
  return csv;
}

}  // namespace consched
