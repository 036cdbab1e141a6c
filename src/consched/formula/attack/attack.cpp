#include "consched/formula/attack/attack.hpp"

#include <fmt/format.h>

#include <atomic>
#include <list>

#include "consched/claims/descent.hpp"
#include "consched/formula/attack/simplify.hpp"
#include "consched/formula/attack/space.hpp"

namespace consched::formula {
namespace {

/// The most searches, and the cost that they may spend together.
struct Allowance {
  std::size_t searches;
  std::size_t cost;
};

Allowance allowance_for(Effort effort) {
  constexpr std::array<Allowance, 3> all{{{4, 4000}, {16, 72000}, {96, 600000}}};
  return all.at(static_cast<std::size_t>(effort));
}

/// An account of some trials.
struct Tally {
  std::optional<Trial> closest;
  std::optional<Trial> first_undefined;
  std::size_t tried = 0;
  std::size_t skipped = 0;
  std::size_t cost = 0;

  bool refutes() const { return closest && closest->refutes(); }

  void add(Trial trial) {
    const bool undefined = trial.undefined.has_value();
    Tally one{.tried = 1, .skipped = undefined ? 1U : 0U, .cost = trial.cost};
    (undefined ? one.first_undefined : one.closest) = std::move(trial);
    add(std::move(one));
  }

  void add(Tally later) {
    if (later.closest && (!closest || later.closest->is_closer_than(*closest))) {
      closest = std::move(later.closest);
    }
    if (!first_undefined) {
      first_undefined = std::move(later.first_undefined);
    }
    tried += later.tried;
    skipped += later.skipped;
    cost += later.cost;
  }
};

/// One of the searches, and the closest that it has come.
struct Lead {
  std::size_t search = 0;
  std::vector<double> point;
  double room = std::numeric_limits<double>::infinity();
};

class Attacker {
 public:
  /// `advance` is told the share of the work that is done.
  Attacker(const Conjecture& conjecture, const AttackOptions& options,
           std::function<void(double)> advance)
      : conjecture_(&conjecture),
        allowance_(allowance_for(options.effort)),
        seed_(options.seed),
        advance_(std::move(advance)) {}

  Tally tally;
  bool exhaustive = false;

  void run() {
    constexpr std::size_t few = 16;
    const Variables& variables = conjecture_->variables();
    const auto every = variables.every_point(allowance_.cost);
    // The first few points show what a trial costs, and so how many the allowance buys.
    if (!every || every->size() > few) {
      const std::vector<Assignment> simple = simple_points(variables, few);
      try_points(simple);
      trial_cost_ = std::max<std::size_t>(
          tally.cost / std::max<std::size_t>(tally.tried - tally.skipped, 1), 1);
    }
    const std::size_t trials = std::max(allowance_.cost / trial_cost_, 4 * few);
    if (every && every->size() <= trials && !tally.refutes()) {
      tally = {};
      try_points(*every);
      exhaustive = tally.tried == every->size();
    } else if (!tally.refutes()) {
      const std::vector<Assignment> simple = simple_points(variables, trials / 32);
      try_points(std::span(simple).subspan(std::min(tally.tried, simple.size())));
      search_all(trials);
    }
    if (tally.closest && !exhaustive) {
      const std::size_t budget = std::max(allowance_.cost / 8, 60 * trial_cost_);
      tally.closest =
          simplified(*conjecture_, *tally.closest, tally.refutes() ? budget : budget / 4);
    }
  }

 private:
  using Job = std::function<Tally(std::size_t index)>;

  /// Runs jobs side by side, and counts those up to the first that refutes or throws. Later ones
  /// are cut short whenever that happens, so nothing that they find may count.
  void run_jobs(std::size_t count, const Job& job) {
    if (tally.refutes()) {
      return;
    }
    std::vector<Tally> results(count);
    std::vector<std::exception_ptr> failures(count);
    last_job_ = count;
    parallel_for(count, [&](std::size_t index, std::size_t) {
      try {
        results[index] = index < last_job_ ? job(index) : Tally();
      } catch (const input::Mistake&) {
        failures[index] = std::current_exception();
        end_with(index);
      }
    });
    for (std::size_t index = 0; index < count && !tally.refutes(); ++index) {
      if (failures[index]) {
        std::rethrow_exception(failures[index]);
      }
      tally.add(std::move(results[index]));
    }
  }

  void end_with(std::size_t job) {
    for (std::size_t last = last_job_; job < last; last = last_job_) {
      last_job_.compare_exchange_weak(last, job);
    }
  }

  void note(const Trial& trial, std::size_t job) {
    if (trial.refutes()) {
      end_with(job);
    }
    advance_(static_cast<double>(spent_ += trial.cost) / static_cast<double>(allowance_.cost));
  }

  void try_points(std::span<const Assignment> points) {
    // The very first reads the files and works out the constants, for which it has every thread.
    if (tally.tried == 0 && !points.empty()) {
      tally.add(conjecture_->trial(points.front()));
      points = points.subspan(1);
    }
    const std::size_t batch = 1 + points.size() / 256;
    run_jobs((points.size() + batch - 1) / batch, [&](std::size_t job) {
      Tally own;
      for (std::size_t i = job * batch;
           i < std::min(points.size(), (job + 1) * batch) && job < last_job_; ++i) {
        Trial trial = conjecture_->trial(points[i]);
        note(trial, job);
        own.add(std::move(trial));
      }
      return own;
    });
  }

  void search_all(std::size_t trials) {
    const std::size_t count = 2 * std::clamp<std::size_t>(trials / 300, 1, allowance_.searches / 2);
    const std::size_t quarter = trials * trial_cost_ / 4;
    std::vector<Lead> leads(count);
    run_jobs(count, [&](std::size_t job) {
      leads[job].search = job;
      return search(job, leads[job], count, 3 * quarter / count);
    });
    // In many dimensions a search ends long before it has converged, so the best ones go on.
    const std::size_t resumed = std::max<std::size_t>(count / 8, 2);
    std::ranges::stable_sort(leads, {}, &Lead::room);
    run_jobs(resumed,
             [&](std::size_t job) { return search(job, leads[job], count, quarter / resumed); });
  }

  Tally search(std::size_t job, Lead& lead, std::size_t count, std::size_t budget) {
    constexpr double stop = -std::numeric_limits<double>::infinity();
    Random random(Random(Random(seed_).next() + lead.search).next());
    const Space space(conjecture_->variables(), lead.search, count, random);
    // Where both sides can shrink to 0, so does the plain margin, and that leads nowhere.
    const bool relative = random.between(0, 1) == 1;
    Tally own;
    const auto room_at = [&](std::span<const double> point) {
      Trial trial;
      const auto outside = attempt([&] { trial.at = space.at(point); });
      trial = outside ? Trial{.undefined = outside} : conjecture_->trial(std::move(trial.at));
      note(trial, job);
      // A counterexample with room to spare survives more rounding, so the descent goes on a
      // little.
      if (trial.refutes() && !own.refutes()) {
        budget = own.cost + std::min(own.cost + 50 * trial.cost, budget / 2);
      }
      if (!trial.undefined && trial.room < lead.room) {
        lead = {lead.search, {point.begin(), point.end()}, trial.room};
      }
      const double room = relative ? trial.room / trial.scale : trial.room;
      own.add(std::move(trial));
      const bool over = job > last_job_ || own.cost >= budget || space.dimensions() == 0;
      return over ? stop : std::max(room, std::numeric_limits<double>::lowest() / 2);
    };
    const std::vector<double> start = lead.point;
    descend(room_at, space.dimensions(), random, std::numeric_limits<std::size_t>::max(),
            std::numeric_limits<double>::lowest(), start);
    return own;
  }

  const Conjecture* conjecture_;
  Allowance allowance_;
  std::uint64_t seed_;
  std::function<void(double)> advance_;
  std::size_t trial_cost_ = 1;
  std::atomic<std::size_t> last_job_ = 0;
  std::atomic<std::size_t> spent_ = 0;
};

/// As in "at a = 3, b = 2: ", before the reason why a trial is undefined.
std::string place_of(const Trial& trial, const Variables& variables) {
  return trial.at.empty() ? "" : fmt::format("at {}: ", variables.text_of(trial.at));
}

Finding finding_for(const Conjecture& conjecture, const AttackOptions& options,
                    const std::function<void(double)>& advance) {
  const Variables& variables = conjecture.variables();
  Attacker attacker(conjecture, options, advance);
  attacker.run();
  const Tally& tally = attacker.tally;
  const Trial skipped = tally.first_undefined.value_or(Trial());
  const Undefined why = skipped.undefined.value_or(Undefined{"a range is empty throughout"});
  if (!tally.closest) {
    why.raise(fmt::format("nothing was left to try: the inequality is undefined at {}; {}",
                          tally.tried == 1 ? "its one point" : "every point that was tried",
                          place_of(skipped, variables)));
  }
  Trial closest = conjecture.trial(tally.closest->at, deciding_bits);
  if (closest.undefined) {
    closest.undefined->raise(place_of(closest, variables));
  }
  for (Figure* figure : {&closest.left, &closest.right, &closest.margin}) {
    *figure = settled(*figure, options.digits);
  }
  return {.variables = variables.names(),
          .relation = conjecture.relation(),
          .closest = std::move(closest),
          .tried = tally.tried,
          .skipped = tally.skipped,
          .first_skipped = tally.skipped > 0 ? place_of(skipped, variables) + why.reason : "",
          .exhaustive = attacker.exhaustive};
}

}  // namespace

Truth Attack::stands() const {
  Truth all = Truth::yes;
  for (const Finding& finding : findings) {
    all = worse_of(all, finding.closest.holds);
  }
  return all;
}

Attack attack(const std::vector<Statement>& statements, const AttackOptions& options,
              const Progress& progress) {
  const auto about = [](const Statement& statement, const std::function<void()>& work) {
    statement.place.empty() ? work() : about_option(statement.place, work);
  };
  // All are parsed first, so that a slip in the last does not wait for the others' searches.
  std::list<Conjecture> conjectures;
  for (const Statement& statement : statements) {
    about(statement, [&] { conjectures.emplace_back(statement); });
  }
  constexpr std::size_t ticks = 1000;
  const std::size_t total = ticks * statements.size();
  Attack result{options};
  for (const Conjecture& conjecture : conjectures) {
    const std::size_t index = result.findings.size();
    const auto advance = [&](double share) {
      if (progress) {
        progress(index * ticks + static_cast<std::size_t>(std::min(share, 0.99) * ticks), total);
      }
    };
    about(statements[index],
          [&] { result.findings.push_back(finding_for(conjecture, options, advance)); });
    result.findings.back().statement = statements[index];
    add_warnings(result.warnings, conjecture.warnings());
    add_warnings(result.warnings, result.findings.back().closest.warnings);
  }
  if (progress) {
    progress(total, total);
  }
  return result;
}

}  // namespace consched::formula
