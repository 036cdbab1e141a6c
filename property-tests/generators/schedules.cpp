#include "consched/claims/constructions.hpp"
#include "property-tests/generators/generators.hpp"

namespace consched::gen {

Rational any_time() {
  const long kind = pick(0, 9);
  if (kind < 3) {
    return pick(1, 20);
  }
  if (kind < 8) {
    const Rational digits = pick(1, 9999);
    return digits / (kind < 6 ? 100 : pick(1, 97));
  }
  if (kind == 8) {
    const Rational side = hair() * pick_signed(1);
    return ldexp(1 + side, pick_signed(6));
  }
  const Rational digits = pick(1, 999);
  return digits * pow(Rational(10), pick_signed(300));
}

Rational any_rational() {
  const long side = pick(0, 20);
  return side == 0 ? Rational() : any_time() * (side <= 10 ? 1 : -1);
}

Rational any_share() {
  const long kind = pick(0, 7);
  if (kind < 4) {
    return fraction(pick(1, kind < 2 ? 9 : 999), kind < 2 ? 10 : 1000);
  }
  const Rational tiny = kind == 4 ? hair() : pow(Rational(10), -pick(1, 12));
  return one_in(4) ? 1 - tiny : tiny;
}

Rational time_near(const Geometric& schedule) {
  const Radical finish = schedule.finish(pick(0, 6));
  const long side = pick_signed(1);
  if (const auto exact = finish.rational()) {
    return *exact * (1 + side * hair());
  }
  return just_below(finish) * (side > 0 ? 1 + 2 * hair() : 1);
}

Objective any_objective() { return static_cast<Objective>(pick(0, 2)); }

Geometric rational_schedule() { return Geometric::finishing_at(any_time()); }

Geometric any_schedule() {
  const long kind = pick(0, 5);
  if (kind < 3) {
    return rational_schedule();
  }
  const long size = pick(2, 16);
  const Radical member = Geometric::portfolio_member(pick(1, size - 1), size).phase();
  return Geometric::finishing_at(kind < 5 ? member : member * any_time());
}

std::vector<Radical> any_collection() {
  const Geometric anchor = any_schedule();
  if (!one_in(4)) {
    return pick_list(
        12, [anchor] { return one_in(3) ? Radical(time_near(anchor)) : any_schedule().phase(); });
  }
  std::vector<Radical> finishes = even_phases(pick(1, 12));
  for (Radical& finish : finishes) {
    finish = finish * anchor.phase();
  }
  if (one_in(2)) {
    finishes.back() = finishes.back() * (1 + hair());
  }
  return finishes;
}

Schedule any_finite_schedule() {
  Rational length = any_time();
  std::vector<Rational> lengths;
  for (const Rational& growth : pick_list(
           12, [] { return one_in(2) ? fraction(pick(1, 16), 4) : 2 + hair() * pick_signed(1); })) {
    lengths.push_back(length);
    length *= growth;
  }
  return Schedule(std::move(lengths));
}

}  // namespace consched::gen
