// Which options go together, and why the others do not.

#include <fmt/format.h>

#include "consched/plan/geometric/phase_search.hpp"
#include "consched/service/request.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// No option of the first list goes with another one of the second.
struct Clash {
  std::vector<std::string> these;
  std::vector<std::string> those;
  std::string_view reason;
};

void refuse_clashes(const Request& request) {
  const std::vector<std::string> portfolio{"--portfolio", "--epsilon"};
  const std::vector<std::string> schedules{"--finish-at", "--lambda", "--contracts"};
  const std::vector<Clash> clashes{
      {portfolio, portfolio, "each sets the size of the portfolio"},
      {portfolio, {"--gap"}, "a portfolio is not searched to a gap"},
      {portfolio, {"--tolerance"}, "SEL_N chooses by the advice as given"},
      {portfolio, {"--first"}, "SEL_N chooses among doubling schedules"},
      {{"--front"},
       {"--portfolio", "--epsilon", "--tolerance"},
       "the front compares all schedules under the advice as given"},
      {{"--front"}, {"--first"}, "the front compares doubling schedules"},
      {schedules, schedules, "give the schedule in exactly one way"}};
  for (const auto& [these, those, reason] : clashes) {
    for (const std::string& a : these) {
      for (const std::string& b : those) {
        if (a != b && request.has(a) && request.has(b)) {
          throw InputError(fmt::format("{} and {} do not go together: {}", a, b, reason));
        }
      }
    }
  }
}

void refuse_if(bool wrong, const std::string& message) {
  if (wrong) {
    throw InputError(message);
  }
}

void check_objective(const Request& request) {
  const Objective objective = request.problem.objective;
  if (objective == Objective::expected) {
    return;
  }
  for (const char* option : {"--tolerance", "--portfolio", "--epsilon"}) {
    refuse_if(request.has(option),
              fmt::format("{} is defined for --objective expected only, not for {}", option,
                          name_of(objective)));
  }
  refuse_if(request.has("--gap") && !request.first,
            "--gap applies to --objective expected only: the others are solved exactly");
  refuse_if(
      request.first && objective == Objective::average,
      "a first contract can be planned for the objectives expected and worst, not for average");
}

}  // namespace

Request checked(Request request) {
  refuse_clashes(request);
  check_objective(request);
  gap_bits(request.problem.wanted_gap());
  if (request.task == Task::evaluate) {
    refuse_if(!request.schedule,
              "give the schedule with exactly one of --finish-at, --lambda and --contracts");
    refuse_if(request.chooses_tolerance,
              "--tolerance auto chooses among plans, so it is for plan and run; give a time or a "
              "percentage");
    refuse_if(request.has("--max-worst-case") && !request.has("--tolerance"),
              "--max-worst-case needs --tolerance: it limits the worst case within that");
  }
  refuse_if(request.robustness && !request.first,
            "--robustness needs --first: without it the plan doubles, and its robustness is 4");
  if (request.first) {
    require_class(
        request.problem.among.emplace<FirstClass>(*request.first, request.robustness.value_or(4)));
  }
  return request;
}

}  // namespace consched
