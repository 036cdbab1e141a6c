#pragma once

#include <utility>
#include <variant>

#include "consched/schedule/endless_schedule.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

/// A schedule that never ends, of either kind. Its contracts have consecutive indices: all the
/// integers if it doubles, and those from 0 on if it has a first contract.
class AnySchedule {
 public:
  /// Plain doubling.
  AnySchedule() = default;
  AnySchedule(Schedule schedule) : kind_(std::move(schedule)) {}
  AnySchedule(EndlessSchedule schedule) : kind_(std::move(schedule)) {}

  /// One of the two is null.
  const Schedule* doubling() const { return std::get_if<Schedule>(&kind_); }
  const EndlessSchedule* with_first() const { return std::get_if<EndlessSchedule>(&kind_); }

  Radical length(long index) const;
  Radical finish(long index) const;
  /// The index of the last contract that finishes at or before a positive time; −1 before the
  /// finish of a first contract.
  long last_finished(const Radical& time) const;
  /// ℓ(time): the length of that contract, or 0.
  Radical profit(const Radical& time) const;
  Rational acceleration_ratio() const;
  /// Every length times a positive factor.
  AnySchedule scaled(const Rational& factor) const;

 private:
  std::variant<Schedule, EndlessSchedule> kind_;
};

}  // namespace consched
