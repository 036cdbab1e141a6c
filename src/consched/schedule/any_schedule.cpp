#include "consched/schedule/any_schedule.hpp"

#include <algorithm>
#include <stdexcept>

namespace consched {
namespace {

/// The length and the finish of a contract, listed or not.
std::pair<Rational, Rational> contract_at(const EndlessSchedule& schedule, long index) {
  if (index < 0) {
    throw std::out_of_range("there is no contract before the first");
  }
  const FiniteSchedule& listed = schedule.listed();
  const long known = std::min(index, std::ssize(listed.lengths()) - 1);
  Rational length = listed.lengths()[static_cast<std::size_t>(known)];
  Rational finish = listed.finishes()[static_cast<std::size_t>(known)];
  for (long i = known; i < index; ++i) {
    length = next_length(length, finish, schedule.limit());
    finish += length;
  }
  return {length, finish};
}

}  // namespace

Radical AnySchedule::length(long index) const {
  return doubling() != nullptr ? doubling()->length(index)
                               : contract_at(*with_first(), index).first;
}

Radical AnySchedule::finish(long index) const {
  return doubling() != nullptr ? doubling()->finish(index)
                               : contract_at(*with_first(), index).second;
}

long AnySchedule::last_finished(const Radical& time) const {
  if (doubling() != nullptr) {
    return doubling()->last_finished(time);
  }
  const EndlessSchedule longer = with_first()->listed_past(time.enclose(64).upper());
  return std::ranges::count_if(longer.listed().finishes(),
                               [&](const Rational& finish) { return Radical(finish) <= time; }) -
         1;
}

Radical AnySchedule::profit(const Radical& time) const {
  const long index = last_finished(time);
  return index < 0 && doubling() == nullptr ? Radical() : length(index);
}

Rational AnySchedule::acceleration_ratio() const {
  return std::visit([](const auto& schedule) { return schedule.acceleration_ratio(); }, kind_);
}

AnySchedule AnySchedule::scaled(const Rational& factor) const {
  if (doubling() != nullptr) {
    return Schedule::finishing_at(doubling()->phase() * factor);
  }
  return with_first()->scaled(factor);
}

}  // namespace consched
