#include <algorithm>
#include <limits>
#include <numeric>

#include "consched/plan/planner.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

struct SmallCase {
  Platform platform;
  long first;
  long robustness;
  std::vector<long> times;
  Objective objective = Objective::expected;
};

/// Tries every list whose finishes are whole numbers up to the latest time, with every assignment.
/// A list counts if some round robin can follow it.
class WholeTimetables {
 public:
  explicit WholeTimetables(SmallCase small) : of_(std::move(small)) {}

  double best() {
    at(1, 0,
       {std::vector<double>(static_cast<std::size_t>(of_.platform.processors)),
        std::vector<double>(static_cast<std::size_t>(of_.platform.problems))});
    return best_;
  }

 private:
  struct Run {
    std::vector<double> free_since;
    std::vector<double> longest;
    double earned = 0;
    double worst = 0;

    double profit() const { return std::ranges::min(longest); }
  };

  bool goes_on(Run run, double base) const {
    double time = std::ranges::max(run.free_since);
    for (int round = 0; round < 200; ++round) {
      time *= base;
      if (time > static_cast<double>(of_.robustness) * run.profit() * (1 + 1e-12)) {
        return false;
      }
      for (long team = 0; team < of_.platform.teams(); ++team) {
        double& least = *std::ranges::min_element(run.longest);
        least =
            std::max(least, time - std::exchange(*std::ranges::min_element(run.free_since), time));
      }
    }
    return true;
  }

  /// Decides whether a processor finishes a contract at this time.
  void at(long time, std::size_t processor, Run run) {
    const auto now = static_cast<double>(time);
    if (processor < run.free_since.size()) {
      const double length = now - run.free_since[processor];
      for (std::size_t problem = 0; problem < run.longest.size(); ++problem) {
        if (length > run.longest[problem]) {
          Run next = run;
          next.free_since[processor] = now;
          next.longest[problem] = length;
          at(time, processor + 1, std::move(next));
        }
      }
      at(time, processor + 1, std::move(run));
      return;
    }
    const double profit = run.profit();
    const bool is_last = time == of_.times.back();
    if (profit > 0 ? (is_last ? now : now + 1) > static_cast<double>(of_.robustness) * profit
                   : time >= of_.first) {
      return;
    }
    if (std::ranges::count(of_.times, time) > 0) {
      run.earned += profit;
      run.worst =
          profit > 0 ? std::max(run.worst, now / profit) : std::numeric_limits<double>::max();
    }
    if (is_last) {
      judge(run);
    } else {
      at(time + 1, 0, std::move(run));
    }
  }

  void judge(const Run& run) {
    const auto total = static_cast<double>(std::accumulate(of_.times.begin(), of_.times.end(), 0L));
    const double value = of_.objective == Objective::worst ? run.worst : total / run.earned;
    for (const double base : {1.25, 1.5, 1.75, 2.0, 3.0}) {
      best_ = value < best_ && goes_on(run, base) ? value : best_;
    }
  }

  SmallCase of_;
  double best_ = std::numeric_limits<double>::infinity();
};

TEST(ParallelPlanner, IsNoWorseThanAnyTimetableInWholeNumbers) {
  const std::vector<SmallCase> cases{
      {{2, 1}, 1, 3, {4, 6, 9, 12}},   {{2, 1}, 2, 4, {3, 5, 7, 8, 13}, Objective::worst},
      {{3, 1}, 1, 3, {2, 3, 5, 6, 8}}, {{1, 2}, 4, 8, {6, 11, 17}},
      {{2, 2}, 2, 5, {3, 5, 8}},       {{3, 2}, 2, 4, {3, 4, 6}}};
  for (const SmallCase& small : cases) {
    SCOPED_TRACE(testing::PrintToString(small.times));
    const Plan plan = make_plan(Points::equally_likely({small.times.begin(), small.times.end()}),
                                {.among = FirstClass{small.first, small.robustness},
                                 .objective = small.objective,
                                 .platform = small.platform});
    const double enumerated = WholeTimetables(small).best();
    const double planned = plan.consistency.approximate();
    EXPECT_LE(planned, enumerated * (1 + 1e-9));
    // Whole numbers cost little here, so the enumeration is no empty comparison.
    EXPECT_LE(enumerated, planned * 1.15);
    EXPECT_LE(plan.lower_bound.value_or(1000).approximate(), planned);
  }
}

}  // namespace
}  // namespace consched
