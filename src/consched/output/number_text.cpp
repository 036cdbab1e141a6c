#include "consched/output/number_text.hpp"

#include <algorithm>

#include "consched/number/print.hpp"

namespace consched {
namespace {

/// A decimal that was cut short, with its trailing zeros back in place and the mark.
std::string marked_as_cut(const std::string& decimal, int digits) {
  const std::size_t end = std::min(decimal.find('e'), decimal.size());
  std::string mantissa = decimal.substr(0, end);
  const auto first = static_cast<long>(mantissa.find_first_of("123456789"));
  const long shown =
      std::count_if(mantissa.begin() + first, mantissa.end(), [](char c) { return c != '.'; });
  if (shown < digits) {
    mantissa += mantissa.find('.') == std::string::npos ? "." : "";
    mantissa.append(static_cast<std::size_t>(digits - shown), '0');
  }
  return mantissa + "..." + decimal.substr(end);
}

}  // namespace

std::string number_text(const Real& value, int digits) {
  Rational lower;
  Rational upper;
  if (const auto exact = value.rational()) {
    lower = upper = *exact;
  } else {
    const Interval enclosure = value.tighten(Bits{digits} * 333 / 100 + 12);
    if (const auto least = floor_of_enormous(enclosure)) {
      return "at least " + to_decimal(*least, digits, Rounding::down);
    }
    lower = enclosure.lower();
    upper = enclosure.upper();
  }
  if (upper.sign() < 0) {
    const std::string size = number_text(-value, digits);
    return size.starts_with('[') ? "[" + to_decimal(lower, digits, Rounding::down) + ", " +
                                       to_decimal(upper, digits, Rounding::up) + "]"
                                 : "-" + size;
  }
  // The whole part is never cut: zeros in its place would not be digits of the value.
  const bool in_full = upper < pow(Rational(10), 21) && upper >= 1;
  const int kept = in_full ? std::max(digits, static_cast<int>(floor(upper).str().size())) : digits;
  std::string below = to_decimal(lower, kept, Rounding::down);
  const std::string above = to_decimal(upper, kept, Rounding::up);
  if (below == above) {
    return below;
  }
  if (lower.sign() > 0 && below == to_decimal(upper, kept, Rounding::down)) {
    return marked_as_cut(below, kept);
  }
  return "[" + below + ", " + above + "]";
}

std::string number_and_fraction(const Real& value, int digits) {
  constexpr std::size_t longest_fraction = 80;
  std::string text = number_text(value, digits);
  const auto exact = value.rational();
  if (exact && text.find("...") != std::string::npos && exact->str().size() <= longest_fraction) {
    text += " = " + exact->str();
  }
  return text;
}

}  // namespace consched
