#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "consched/advice/advice.hpp"
#include "consched/advice/perturbation.hpp"
#include "consched/evaluate/objective.hpp"

namespace consched {

/// A contract in one period of a schedule that repeats. It takes this share of the time since its
/// processor's last finish, and the processor is idle for the rest.
struct PatternEntry {
  Radical finish;
  /// Both count from 0.
  long processor = 0;
  long problem = 0;
  Rational share = 1;
};

/// What a claim is checked on. Each claim reads some of the fields. As text it is a list such as
/// "advice=points(3,5,7); n=4", under the names given here.
struct Instance {
  std::optional<Advice> advice;
  /// n: the size of a portfolio or of a prediction set.
  std::optional<long> size;
  /// finish: doubling schedules, each given by one of its finish times.
  std::vector<Radical> finishes;
  std::optional<Rational> epsilon;
  /// growth: the ratio of two consecutive finish times in a schedule that leaves doubling, or the
  /// base of a geometric one.
  std::optional<Rational> growth;
  /// D: the scale of μ_D.
  std::optional<Rational> scale;
  /// moves: how μ_D is perturbed.
  std::vector<SliceMove> moves;
  /// first and robustness: a class of schedules with a first contract.
  std::optional<Rational> first;
  std::optional<Rational> robustness;
  /// contracts: a list of lengths.
  std::vector<Rational> contracts;
  std::optional<long> processors;
  std::optional<long> problems;
  /// pattern and turn: one period of a schedule, and by how many places each period moves it on
  /// through the processors and the problems.
  std::vector<PatternEntry> pattern;
  std::optional<long> turn;
  std::optional<Objective> objective;
  /// within: the instance witnesses that the bound is tight, so its margin must not exceed this.
  std::optional<Rational> within;
};

/// Reads an advice expression. It is passed in because this layer does not depend on `input`.
using AdviceParser = std::function<Advice(std::string_view expression)>;

/// The fields that are set, as names and exact values.
std::vector<std::pair<std::string_view, std::string>> instance_fields(const Instance& instance);
/// Text that parse_instance reads back as the same instance. It holds no quote or backslash.
std::string instance_text(const Instance& instance);
/// Throws InputError, naming the field.
Instance parse_instance(std::string_view text, const AdviceParser& parse_advice);

}  // namespace consched
