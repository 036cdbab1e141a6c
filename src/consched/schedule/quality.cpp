#include "consched/schedule/quality.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

std::vector<MeasuredQuality> averaged(const std::vector<MeasuredQuality>& rows) {
  std::map<Rational, std::vector<Rational>> by_budget;
  for (const auto& [budget, quality] : rows) {
    if (budget.sign() < 0) {
      throw InputError("a budget must be at least 0, but is " + to_exact_text(budget));
    }
    by_budget[budget].push_back(quality);
  }
  std::vector<MeasuredQuality> means;
  means.reserve(by_budget.size());
  for (const auto& [budget, qualities] : by_budget) {
    means.push_back({budget, sum(qualities) / qualities.size()});
  }
  return means;
}

std::string rough_figure(const Rational& value) { return to_decimal(value, 7, Rounding::nearest); }

}  // namespace

QualityCurve curve_through(const std::vector<MeasuredQuality>& rows, std::optional<bool> is_loss,
                           std::vector<std::string>& warnings) {
  const std::vector<MeasuredQuality> means = averaged(rows);
  if (means.empty() || means.back().budget.sign() == 0) {
    throw InputError("the curve needs a row with a budget above 0");
  }
  const bool from_zero = means.front().budget.sign() == 0;
  QualityCurve curve{{},
                     from_zero ? means.front().quality : 0,
                     is_loss.value_or(means.back().quality < means.front().quality)};
  if (curve.is_loss && !from_zero) {
    throw InputError(
        "the curve is a loss, in which lower is better, so it needs a row at budget 0 that gives "
        "the loss of having no result");
  }
  std::vector<Worth::Knot> knots{{0, 0}};
  std::vector<Rational> worse;
  for (const auto& [budget, quality] : means) {
    const Rational gain = curve.is_loss ? curve.base - quality : quality - curve.base;
    if (gain < knots.back().worth) {
      worse.push_back(budget);
    }
    if (budget.sign() > 0) {
      knots.push_back({budget, std::max(gain, knots.back().worth)});
    }
  }
  if (knots.back().worth.sign() == 0) {
    throw InputError(
        fmt::format("no budget does better than having no result, which has the quality {}{}",
                    rough_figure(curve.base), from_zero ? "" : "; a row at budget 0 sets that"));
  }
  if (!worse.empty()) {
    warnings.push_back(fmt::format(
        "the row at budget {} is worse than a shorter budget's, and counts as that one{}",
        rough_figure(worse.front()),
        worse.size() > 1 ? fmt::format("; so do {} more", worse.size() - 1) : ""));
  }
  while (knots[knots.size() - 2].worth == knots.back().worth) {
    knots.pop_back();
  }
  curve.gain = Worth(std::move(knots));
  return curve;
}

}  // namespace consched
