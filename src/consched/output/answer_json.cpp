#include "consched/evaluate/objective.hpp"
#include "consched/output/answer.hpp"
#include "consched/output/json.hpp"

namespace consched {
namespace {

class AnswerJson {
 public:
  AnswerJson(const Answer& answer, int digits) : of_(&answer), digits_(digits) {
    if (answer.distance) {
      json_.set("advice", advice(answer.advice.front()))
          .set("advice2", advice(answer.advice.back()));
      set("emd", answer.distance);
      return;
    }
    json_.set("objective", name_of(answer.request.problem.objective));
    json_.set("advice", advice(answer.advice.front())).set("schedule", schedule());
    add_rule();
    add_ratios();
    add_quality();
    add_plan();
    add_lists();
  }

  std::string text() const { return json_.text(); }

 private:
  /// Null for nothing.
  Json number(const std::optional<Real>& value) const {
    return value ? Json::number(*value, digits_) : Json();
  }
  void set(std::string_view field, const std::optional<Real>& value) {
    json_.set(field, number(value));
  }

  /// A time of the schedule, which can be copied.
  Json time(const Real& value) const { return Json::number(value, digits_, Rounding::down); }
  /// With its exact form even if that is irrational.
  Json named(const Radical& value) const { return time(value).set("radical", value.str()); }

  Real budget_of(const Radical& length) const { return of_->request.problem.budget()(length); }

  /// An empty list is left out.
  template <typename Item, typename Members>
  void set_list(std::string_view field, const std::vector<Item>& items, Members members) {
    std::vector<Json> list;
    std::ranges::transform(items, std::back_inserter(list), members);
    if (!list.empty()) {
      json_.set(field, list);
    }
  }

  Json advice(const LoadedAdvice& loaded) const {
    const auto& [times, reading] = loaded;
    Json json =
        Json::object({{"column", reading.column_name.empty() ? Json() : reading.column_name},
                      {"used", reading.used},
                      {"censored", reading.censored},
                      {"skipped", reading.skipped},
                      {"excluded", reading.excluded},
                      {"earliest", number(times.earliest())},
                      {"mean", number(times.mean())},
                      {"latest", number(times.latest())}});
    if (const auto share = share_beyond(times, reading)) {
      json.set("beyond_latest", number(share));
    }
    return json;
  }

  Json schedule() const {
    const auto& geometric = of_->schedule.geometric();
    if (!geometric) {
      return {};
    }
    Json json = Json::object({{"phase", named(geometric->phase())},
                              {"lambda", Json::number(geometric->lambda(), digits_, Rounding::up)},
                              {"base", named(geometric->growth().base())}});
    if (const Portfolio* portfolio = of_->request.problem.portfolio();
        portfolio != nullptr && of_->plan) {
      json.set("portfolio", portfolio->size).set("index", of_->plan->index.value_or(0));
      json.set("selection_gap", number(of_->plan->gap));
    }
    return json;
  }

  /// A description, not a certified value, so its fields are plain numbers.
  static Json shift(const Shift& worst) {
    return worst.saturated ? Json::object({{"saturated", true}})
                           : Json::object({{"saturated", false},
                                           {"reach", worst.reach.approximate()},
                                           {"share_at_reach", worst.share_at_reach.approximate()},
                                           {"early_cost", worst.early_cost.approximate()}});
  }

  void add_rule() {
    const Schedule& schedule = of_->schedule;
    json_.set("processors", schedule.platform().processors)
        .set("problems", schedule.platform().problems);
    if (const FirstClass* among = of_->request.problem.first_class();
        among != nullptr || schedule.limit()) {
      set("robustness_limit", among != nullptr ? among->robustness : schedule.limit());
    }
    if (of_->request.overhead) {
      set("overhead", of_->request.overhead);
    }
    if (const auto& growth = schedule.round_robin()) {
      set("round_robin_base", growth->base());
    }
  }

  void add_ratios() {
    set("consistency", of_->consistency);
    set("robustness", of_->robustness);
    set("before_first_finish", of_->before_first_finish);
    if (const auto& worst = of_->worst_interruption) {
      json_.set("worst_interruption",
                Json::object({{"time", number(worst->time)}, {"just_before", worst->just_before}}));
    }
    if (of_->worst_advised_time) {
      set("worst_advised_time", of_->worst_advised_time);
    }
    if (const auto& worst = of_->worst_case; of_->tolerance) {
      set("tolerance", of_->tolerance);
      json_.set("worst_within_tolerance", worst ? number(worst->ratio) : Json());
      json_.set("worst_shift", worst && of_->schedule.geometric() ? shift(worst->shift) : Json());
    }
  }

  void add_quality() {
    const auto& quality = of_->quality;
    if (!quality) {
      return;
    }
    set("expected_quality", quality->expected);
    json_.set("lower_is_better", of_->request.problem.quality.value_or(QualityCurve()).is_loss);
    if (quality->bound) {
      set("quality_bound", quality->bound);
    }
    if (const auto& doubling = quality->doubling) {
      set("doubling_quality", doubling->quality);
      set("doubling_no_result", doubling->no_result);
    }
    if (const auto& single = quality->single) {
      json_.set("best_single_budget", time(budget_of(single->schedule.lengths().front())));
      set("best_single_quality", single->quality);
      set("best_single_no_result", single->no_result);
    }
    if (const auto& hint = quality->hint) {
      json_.set("with_more_robustness",
                Json::object({{"robustness", number(hint->robustness)},
                              {"expected_quality", number(hint->quality)}}));
    }
    if (const auto& held = of_->held_out) {
      set("held_out_quality", held->quality);
    }
  }

  void add_plan() {
    const PlanProblem& problem = of_->request.problem;
    if (const auto& plan = of_->plan) {
      json_.set("guarantee", plan->guarantee ? number(plan->guarantee->bound) : Json());
      if (problem.portfolio() == nullptr) {
        set("optimality_gap", plan->gap);
      }
    }
    if (of_->request.has("--margin")) {
      set("margin", problem.margin);
    }
    if (const FirstClass* among = problem.first_class()) {
      set("first", among->first);
    }
    if (const auto& beside = of_->comparison) {
      set("doubling_consistency", beside->doubling);
      set("consistency_if_early", beside->if_early);
      if (const auto& rival = beside->best_doubling) {
        set("best_doubling_consistency", beside->best_doubling_consistency);
        if (rival->worst_case) {
          set("best_doubling_worst_within_tolerance", rival->worst_case->ratio);
        }
      }
    }
  }

  void add_lists() {
    if (const auto& held = of_->held_out) {
      set("held_out_consistency", held->trials[held->best].consistency);
      json_.set("folds", held->folds);
      if (of_->request.chooses_tolerance) {
        set_list("tolerances_compared", held->trials, [&](const HeldOut::Trial& trial) {
          return Json::object({{"tolerance", number(trial.tolerance)},
                               {"held_out_consistency", number(trial.consistency)}});
        });
      }
    }
    set_list("contracts", of_->contracts, [&](const Contract& contract) {
      Json json = Json::object({{"length", time(contract.length)},
                                {"finish", time(contract.finish)},
                                {"processor", contract.processor + 1},
                                {"problem", contract.problem + 1}});
      return of_->request.overhead ? json.set("budget", time(budget_of(contract.length))) : json;
    });
    set_list("front", of_->front, [&](const FrontPoint& point) {
      return Json::object({{"phase", time(point.phase)},
                           {"finish", time(point.finish)},
                           {"worst", number(point.worst)},
                           {"average", number(point.average)}});
    });
    set_list("limits", of_->limits, [&](const Answer::Limit& limit) {
      return Json::object(
          {{"quantity", limit.quantity},
           {"limit", number(limit.most)},
           {"met", limit.met == Truth::undecided ? Json() : limit.met == Truth::yes}});
    });
  }

  const Answer* of_;
  int digits_;
  Json json_ = Json::object({{"schema", 1}});
};

}  // namespace

std::string answer_json(const Answer& answer, int digits) {
  return AnswerJson(answer, digits).text();
}

}  // namespace consched
