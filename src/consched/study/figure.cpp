#include "consched/study/figure.hpp"

#include <fmt/format.h>

#include <iomanip>
#include <sstream>

#include <algorithm>
#include <stdexcept>

#include "consched/number/print.hpp"

namespace consched {
namespace {

std::string csv_field(const std::string& text) {
  if (text.find_first_of(",\"\r\n") == std::string::npos) {
    return text;
  }
  std::ostringstream field;
  field << std::quoted(text, '"', '"');
  return field.str();
}

}  // namespace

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
    const std::string name = csv_field(curve.name);
    for (const Sample& sample : curve.samples) {
      csv += fmt::format("{},{},{},{}\n", name, to_exact_text(sample.x),
                         to_decimal(sample.y.lower(), digits, Rounding::down),
                         to_decimal(sample.y.upper(), digits, Rounding::up));
    }
  }
  return csv;
}

}  // namespace consched
