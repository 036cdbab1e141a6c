// What a user asks. The command, the library and every other front only fill this in.
#pragma once

#include <map>

#include "consched/input/load.hpp"
#include "consched/plan/planner.hpp"
#include "consched/support/option.hpp"

namespace consched {

/// `run` plans too, but needs only the schedule.
enum class Task { plan, evaluate, distance, run };

std::string_view name_of(Task task);
/// The options that a task takes, in the order of the help.
Options options_of(Task task);

struct Request {
  Task task = Task::plan;
  /// An expression, a path or "-"; or advice that is already read. A distance has two.
  std::vector<AdviceSource> advice;

  /// Takes an option by its name, such as "--first", with its value as text. Throws InputError.
  void set(const std::string& name, const std::string& value = "");
  bool has(const std::string& name) const { return given.contains(name); }
  /// A program may put a curve into the problem itself.
  bool has_quality() const { return problem.quality || has("--quality"); }
  /// The value as it was typed, or nothing.
  std::string text(const std::string& name) const { return has(name) ? given.at(name) : ""; }

  /// Does a check of these options. Its InputError gets their names, and their values as typed.
  void about(const std::vector<std::string>& names, const std::function<void()>& check) const;

  // What set() fills in.
  std::map<std::string, std::string> given;
  ReadOptions reading;
  std::optional<Rational> elapsed;
  PlanProblem problem;
  bool chooses_tolerance = false;
  std::optional<Rational> first;
  std::optional<Rational> robustness;
  std::optional<std::size_t> folds;
  /// A run takes it into account even where the plan cannot.
  std::optional<Rational> overhead;
  std::optional<Rational> epsilon;
  std::optional<Radical> finish_at;
  std::optional<Rational> lambda;
  std::optional<Radical> base;
  std::vector<Rational> lengths;
  /// The schedule to evaluate or to run. checked() builds it from the options that name it, and a
  /// program may put one here itself.
  std::optional<Schedule> schedule;
  /// By the name of the quantity.
  std::map<std::string, Radical> limits;

  /// Make a certificate, also without a file to write it to.
  bool certify = false;
  /// Work out the figures that a plan is compared with.
  bool compare = true;
};

/// The request with its schedule, or its class of schedules, settled. Throws InputError, with the
/// reason, for options that do not go together.
Request checked(Request request);

}  // namespace consched
