#include "consched/schedule/finite_schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {

FiniteSchedule::FiniteSchedule(std::vector<Rational> lengths) : lengths_(std::move(lengths)) {
  if (lengths_.empty()) {
    throw InputError("a schedule needs at least one contract");
  }
  Rational elapsed;
  Rational longest;
  for (const Rational& length : lengths_) {
    if (length.sign() <= 0) {
      throw InputError(fmt::format("contract {} must have a positive length, but has {}",
                                   finishes_.size() + 1, to_exact_text(length)));
    }
    elapsed += length;
    longest = std::max(longest, length);
    finishes_.push_back(elapsed);
    longest_.push_back(longest);
  }
}

FiniteSchedule FiniteSchedule::scaled(const Rational& factor) const {
  std::vector<Rational> lengths = lengths_;
  for (Rational& length : lengths) {
    length *= factor;
  }
  return FiniteSchedule(std::move(lengths));
}

Rational FiniteSchedule::profit(const Rational& time) const {
  const auto finished = std::ranges::upper_bound(finishes_, time) - finishes_.begin();
  return finished == 0 ? Rational() : longest_[static_cast<std::size_t>(finished - 1)];
}

WorstInterruption FiniteSchedule::acceleration_ratio() const {
  WorstInterruption worst{1, finishes_.front(), false};
  for (std::size_t i = 1; i < finishes_.size(); ++i) {
    Rational ratio = finishes_[i] / longest_[i - 1];
    if (ratio > worst.ratio) {
      worst = {std::move(ratio), finishes_[i], true};
    }
  }
  return worst;
}

}  // namespace consched
