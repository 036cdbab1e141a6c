#include "tests/arb/model.hpp"

#include <algorithm>
#include <stdexcept>

namespace consched::arb {
namespace {

/// A tail is cut where the density of ln Z, times max(x, 1), is below 2^this. From there on that
/// product falls at least like e^(−|u|/4) in every model here, so the tail adds under 4 times as
/// much.
constexpr long cut_exponent = -1090;

Ball cut_error() { return ldexp(Rational(8), cut_exponent); }

Rational cut_from(Rational time, const Rational& step, const Function& log_density) {
  while ((exp(log_density(ln(time))) * std::max(time, Rational(1))).interval().magnitude() >
         cut_exponent) {
    time *= step;
  }
  return time;
}

Model normal_model(int centre, int sigma) {
  return {normal(centre, sigma), [=](const Ball& u) {
            const Ball z = (exp(u) - centre) / sigma;
            return u - z * z / 2;
          }};
}

Model lognormal_model(int mu, const Rational& sigma) {
  return {lognormal(mu, sigma), [mu, width = Ball(sigma)](const Ball& u) {
            const Ball z = (u - mu) / width;
            return z * z / -2;
          }};
}

/// The density of ln Z is (x/scale)^rise·e^(−(x/scale)^power).
Model gamma_like(Advice advice, int scale, const Ball& rise, const Ball& power) {
  return {std::move(advice), [=, shift = ln(scale)](const Ball& u) {
            return rise * (u - shift) - exp(power * (u - shift));
          }};
}

}  // namespace

Model::Model(Advice advice, Function log_density, const std::optional<Rational>& earliest,
             const std::optional<Rational>& latest)
    : advice_(std::move(advice)), log_density_(std::move(log_density)) {
  const Rational middle = ldexp(Rational(1), advice_.mean().tighten(8).magnitude());
  earliest_ = earliest ? *earliest : cut_from(middle / 2, fraction(1, 2), log_density_);
  latest_ = latest ? *latest : cut_from(middle, 2, log_density_);
}

Ball Model::bare(int power, const Radical& from, const std::optional<Radical>& until,
                 long tolerance) const {
  const Radical low = std::max(from, Radical(earliest_));
  const Radical high = std::min(until.value_or(latest_), Radical(latest_));
  if (low >= high) {
    return 0;
  }
  return integral([&](const Ball& u) { return exp(log_density_(u) + u * power); }, ln(ball_of(low)),
                  ln(ball_of(high)), tolerance);
}

const Ball& Model::total() const {
  if (!total_) {
    total_ = bare(0, Radical(), {}).give_or_take(cut_error());
  }
  return *total_;
}

Ball Model::mass(const Radical& from, const std::optional<Radical>& until) const {
  return bare(0, from, until).give_or_take(cut_error()) / total();
}

Ball Model::moment(const Radical& from, const std::optional<Radical>& until) const {
  return bare(1, from, until).give_or_take(cut_error()) / total();
}

std::vector<Radical> Model::finishes(const Radical& phase) const {
  std::vector<Radical> times;
  for (long index = octave(earliest_) - 1; index <= octave(latest_); ++index) {
    times.push_back(ldexp(phase, index));
  }
  return times;
}

Ball Model::profit(const Radical& phase, Bits bits) const {
  Ball sum;
  for (const Radical& finish : finishes(phase)) {
    sum = sum + ball_of(finish) / 2 * bare(0, finish, ldexp(finish, 1), -bits - octave(finish));
  }
  // The profit is below the time, so the cut tails hold less of it than of the mean.
  return sum.give_or_take(cut_error()) / total();
}

const std::vector<Model>& models() {
  static const std::vector<Model> all{
      {uniform(95, 305), [](const Ball& u) { return u; }, 95, 305},
      {uniform(0, 2), [](const Ball& u) { return u; }, {}, 2},
      {hardest(3), [](const Ball& u) { return u * -1; }, 3, 6},
      {pareto(fraction(7, 2), 10), [](const Ball& u) { return u * fraction(-7, 2); }, 10},
      normal_model(500, 25),
      normal_model(1, 10),
      lognormal_model(0, 2),
      lognormal_model(0, fraction(1, 4)),
      gamma_like(exponential(1), 1, 1, 1),
      gamma_like(weibull(3, 100), 100, 3, 3),
      gamma_like(gamma_advice(fraction(5, 2), 40), 40, fraction(5, 2), 1)};
  return all;
}

const Model& model_of(std::string_view text) {
  for (const Model& model : models()) {
    if (model.advice().text() == text) {
      return model;
    }
  }
  throw std::invalid_argument("no model of " + std::string(text));
}

}  // namespace consched::arb
