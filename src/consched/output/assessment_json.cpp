#include "consched/output/assessment.hpp"
#include "consched/output/json.hpp"

namespace consched {
namespace {

class AssessmentJson {
 public:
  AssessmentJson(const Assessment& assessment, int digits) : of_(&assessment), digits_(digits) {}

  Json whole() const {
    Json json = Json::object({{"schema", 1}, {"objective", name_of(of_->objective)}});
    json.set("advice", summary_json(of_->advice, digits_));
    json.set("schedule", schedule());
    json.set("consistency", number_or_null(of_->consistency));
    json.set("robustness", number(of_->robustness));
    if (const auto& worst = of_->worst_interruption) {
      json.set("worst_interruption",
               Json::object({{"time", number(worst->time)}, {"just_before", worst->just_before}}));
    }
    if (const auto& time = of_->worst_advised_time) {
      json.set("worst_advised_time", number(*time));
    }
    if (const auto& tolerance = of_->tolerance) {
      json.set("tolerance", number(tolerance->radius));
      const auto& worst = tolerance->worst;
      json.set("worst_within_tolerance", worst ? number(worst->ratio) : Json());
      json.set("worst_shift", worst && of_->schedule ? shift(worst->shift) : Json());
    }
    if (const auto& planned = of_->planned) {
      add_planned(*planned, json);
    }
    if (const auto& held = of_->held_out) {
      add_held_out(*held, json);
    }
    json.set("contracts", list(of_->contracts, [&](const Assessment::Contract& contract) {
               return Json::object(
                   {{"length", number(contract.length)}, {"finish", number(contract.finish)}});
             }));
    if (!of_->front.empty()) {
      json.set("front", list(of_->front, [&](const FrontPoint& point) {
                 return Json::object({{"phase", number(point.phase)},
                                      {"worst", number(point.worst)},
                                      {"average", number(point.average)}});
               }));
    }
    if (!of_->limits.empty()) {
      json.set("limits", list(of_->limits, [&](const Assessment::Limit& limit) {
                 return Json::object(
                     {{"quantity", limit.quantity},
                      {"limit", number(limit.most)},
                      {"met", limit.met == Truth::undecided ? Json() : limit.met == Truth::yes}});
               }));
    }
    return json;
  }

 private:
  Json number(const Real& value) const { return Json::number(value, digits_); }

  Json number_or_null(const std::optional<Real>& value) const {
    return value ? number(*value) : Json();
  }

  void add_planned(const Assessment::Planned& planned, Json& json) const {
    json.set("guarantee", planned.guarantee ? number(planned.guarantee->bound) : Json());
    if (!planned.member) {
      json.set("optimality_gap", number(planned.gap));
    }
    json.set("doubling_consistency", number(planned.doubling));
    json.set("consistency_if_early", number_or_null(planned.if_early));
    if (const auto& with_first = planned.with_first) {
      json.set("first", number(with_first->among.first));
      json.set("robustness_limit", number(with_first->among.robustness));
      json.set("before_first_finish", number(with_first->uncovered));
      json.set("best_doubling_consistency", number(with_first->best_doubling.consistency));
      if (const auto& worst = with_first->best_doubling.worst_case) {
        json.set("best_doubling_worst_within_tolerance", number(worst->ratio));
      }
    }
  }

  template <typename Item, typename Convert>
  static Json list(const std::vector<Item>& items, Convert convert) {
    std::vector<Json> result;
    result.reserve(items.size());
    for (const Item& item : items) {
      result.push_back(convert(item));
    }
    return result;
  }

  void add_held_out(const HeldOut& held, Json& json) const {
    json.set("held_out_consistency", number_or_null(held.trials[held.best].consistency));
    json.set("folds", held.folds);
    if (held.trials.size() > 1) {
      json.set("tolerances_compared", list(held.trials, [&](const HeldOut::Trial& trial) {
                 return Json::object({{"tolerance", number_or_null(trial.tolerance)},
                                      {"held_out_consistency", number_or_null(trial.consistency)}});
               }));
    }
  }

  Json schedule() const {
    const auto& doubling = of_->schedule;
    if (!doubling) {
      return {};
    }
    Json json = Json::object(
        {{"phase", number(doubling->phase())}, {"lambda", number(doubling->lambda())}});
    const auto& planned = of_->planned;
    if (planned && planned->member) {
      json.set("portfolio", planned->member->portfolio).set("index", planned->member->index);
      json.set("selection_gap", number(planned->gap));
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

  const Assessment* of_;
  int digits_;
};

}  // namespace

std::string assessment_json(const Assessment& assessment, int digits) {
  return AssessmentJson(assessment, digits).whole().text();
}

}  // namespace consched
