#include "consched/input/store.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "consched/input/limits.hpp"
#include "consched/number/wide.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

std::optional<Wide> as_wide(mpz_srcptr integer) {
  static_assert(GMP_NUMB_BITS == 64);
  if (mpz_size(integer) > 2) {
    return std::nullopt;
  }
  return Wide{mpz_getlimbn(integer, 1)} << 64U | mpz_getlimbn(integer, 0);
}

[[noreturn]] void refuse_fractions(const std::string& place) {
  throw InputError(fmt::format(
      "the time in {} is not a decimal of at most 19 digits, so all are held as fractions, and "
      "there are more than the limit of {} such rows",
      place, most_fraction_rows));
}

}  // namespace

std::optional<Decimal> as_decimal(const Rational& value) {
  auto digits = as_wide(mpq_numref(value.raw()));
  auto denominator = as_wide(mpq_denref(value.raw()));
  if (!digits || !denominator) {
    return std::nullopt;
  }
  int exponent = 0;
  // Each step multiplies the fraction by ten and keeps it reduced.
  for (; *denominator != 1; --exponent) {
    const unsigned shared = (*denominator % 2 == 0 ? 2U : 1U) * (*denominator % 5 == 0 ? 5U : 1U);
    if (shared == 1 || high_half(*digits) != 0) {
      return std::nullopt;
    }
    *denominator /= shared;
    *digits *= 10 / shared;
  }
  for (; high_half(*digits) != 0 && *digits % 10 == 0; ++exponent) {
    *digits /= 10;
  }
  if (high_half(*digits) != 0) {
    return std::nullopt;
  }
  return Decimal{low_half(*digits), exponent};
}

void Store::add(Rational time, const Row& row) {
  const auto decimal = as_decimal(time);
  if (decimal) {
    rows_.add(*decimal);
    return;
  }
  const bool first = first_fraction_.empty();
  if (first) {
    first_fraction_ = row.place();
  }
  if (fractions_ == most_fraction_rows || (first && too_many_())) {
    refuse_fractions(first_fraction_);
  }
  add(std::move(time), Rational(1));
}

void Store::add(Rational time, Rational weight) {
  if (fractions_ == most_fraction_rows) {
    refuse_rows(true);
  }
  ++fractions_;
  rows_.add(time, weight);
  if (rows_.long_bytes() > most_fraction_bytes) {
    throw InputError(fmt::format("the numbers, held exactly, fill more than the limit of {} MiB",
                                 most_fraction_bytes >> 20U));
  }
}

void Store::absorb(PointsBuilder rows) { rows_.absorb(std::move(rows)); }

Points Store::take_points() {
  if (fractions_ > 0 && rows_.size() > most_fraction_rows) {
    refuse_fractions(first_fraction_);
  }
  return Points(std::move(rows_));
}

void refuse_rows(bool weighted) {
  throw InputError(fmt::format("has more rows than the limit of {}{}",
                               weighted ? most_fraction_rows : most_rows,
                               weighted ? " with --weights" : ""));
}

}  // namespace consched::input
