#include "consched/run/runner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "consched/run/attempt.hpp"
#include "consched/run/pacer.hpp"
#include "consched/run/process/resources.hpp"
#include "consched/run/store/resume.hpp"
#include "consched/run/store/run_log.hpp"
#include "consched/run/store/standard_input.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// Keeps a contract going on every processor.
class EventLoop {
 public:
  EventLoop(const RunContext& run, std::deque<RunProblem>& problems, const Timetable& timetable,
            const RunListener& listener)
      : run_(run),
        problems_(problems),
        listener_(listener),
        pacer_(timetable, run.request.pacing, resumptions(problems)),
        log_(run.request, problems.size(), listener.warn),
        attempts_(timetable.processors) {
    for (std::size_t index = 0; index < problems.size(); ++index) {
      log_.start(index, problems[index], timetable, pacer_.next_length(index));
      if (problems[index].held.exists()) {
        listener.on_resumption(problems[index].summary());
      }
    }
  }

  RunSummary run() {
    Supervisor& supervisor = run_.supervisor;
    while (true) {
      Rational wake = supervisor.now() + 1;
      std::vector<int> sources;
      for (std::size_t processor = 0; processor < attempts_.size(); ++processor) {
        tend(processor);
        if (const std::optional<Attempt>& attempt = attempts_[processor]) {
          wake = std::min(wake, attempt->wake_time());
          sources.push_back(attempt->source());
        } else if (pacer_.ready(processor) > tended_) {
          wake = std::min(wake, pacer_.ready(processor));
        }
      }
      if (sources.empty() && (supervisor.stop() || is_solved() ||
                              (pacer_.is_over() && !run_.request.pacing.keep_going))) {
        return conclusion();
      }
      supervisor.wait(wake, sources);
      run_.guardian.lineage().look_again();
    }
  }

 private:
  static std::vector<Resumption> resumptions(const std::deque<RunProblem>& problems) {
    std::vector<Resumption> from(problems.size());
    std::ranges::transform(problems, from.begin(), &RunProblem::from);
    return from;
  }

  bool is_solved() const {
    return std::ranges::all_of(problems_, [](const RunProblem& one) { return one.held.solved; });
  }

  /// Moves a processor on until it has to wait.
  void tend(std::size_t processor) {
    std::optional<Attempt>& attempt = attempts_[processor];
    while (!attempt || attempt->advance()) {
      if (attempt) {
        report(attempt->record());
        attempt.reset();
      }
      tended_ = run_.supervisor.now();
      const std::optional<PacedContract> contract =
          run_.supervisor.stop() ? std::nullopt : pacer_.next(processor, tended_);
      if (!contract) {
        return;
      }
      attempt.emplace(run_, problems_[contract->planned.problem], *contract);
      if (contract->budget.sign() > 0) {
        start(*attempt);
      }
    }
  }

  void start(Attempt& attempt) {
    try {
      attempt.start();
    } catch (const Error& error) {
      if (!ever_started_) {
        throw;
      }
      attempt.conclude(ContractOutcome::failed, error.what());
      return;
    }
    // A command that cannot be started gets its error alone.
    if (!std::exchange(ever_started_, true)) {
      warn_of_risks();
    }
    listener_.on_start(attempt.record().contract);
  }

  void warn_of_risks() const {
    const RunRequest& request = run_.request;
    if (attempts_.size() > usable_cores()) {
      run_.warn(
          fmt::format("{} contracts run at once, and this job may use only {} of the "
                      "machine's cores, so each does less in its time",
                      attempts_.size(), usable_cores()));
    }
    for (RunProblem& problem : problems_) {
      ResultFile& result = problem.result;
      if (!result.workspace().is_exclusive()) {
        run_.warn(
            fmt::format("the file system of {} has no locks, so a second run with that file "
                        "would not be refused",
                        result.name()));
      }
      if (!request.resume && result.has_content()) {
        run_.warn(
            fmt::format("{} exists, and the first result {}{}will replace it; to go on from an "
                        "earlier run, give --resume and its --log",
                        result.name(), request.score.empty() ? "" : "that scores as well ",
                        request.check.empty() ? "" : "to pass --check "));
      }
    }
  }

  void report(const ContractRecord& record) {
    const std::size_t problem = record.contract.planned.problem;
    pacer_.record(record);
    log_.contract(record, problems_[problem], pacer_.pace(problem).work_rate(),
                  pacer_.next_length(problem));
    listener_.on_end(record);
    if (record.is_late() &&
        record.contract.work == run_.request.pacing.work.value_or(WorkOptions()).least &&
        !std::exchange(warned_of_units_, true)) {
      run_.warn(
          fmt::format("even the least work, {}, took {:.3g} s; contracts too short for more are "
                      "skipped, so plan with a --first or a --min-budget above that",
                      record.contract.work, record.time_taken().approximate()));
    }
    summary_.contracts.push_back(record);
  }

  RunSummary conclusion() {
    const std::optional<Supervisor::Stop>& stop = run_.supervisor.stop();
    summary_.time = stop && !is_solved() ? stop->time : run_.supervisor.now();
    if (is_solved()) {
      summary_.end = RunEnd::solved;
    } else if (stop) {
      summary_.end = stop->signal == 0 ? RunEnd::deadline : RunEnd::signal;
      summary_.signal = stop->signal;
    }
    for (const RunProblem& problem : problems_) {
      summary_.problems.push_back(problem.summary());
    }
    log_.end(summary_);
    return summary_;
  }

  const RunContext& run_;
  std::deque<RunProblem>& problems_;
  const RunListener& listener_;
  Pacer pacer_;
  RunLog log_;
  std::vector<std::optional<Attempt>> attempts_;
  /// When a free processor last asked for a contract.
  Rational tended_;
  RunSummary summary_;
  bool ever_started_ = false;
  bool warned_of_units_ = false;
};

void provide_inputs(const std::string& input, std::deque<RunProblem>& problems) {
  std::map<std::string, std::filesystem::path> read;
  for (RunProblem& problem : problems) {
    const std::string name = for_problem(input, problem.name);
    if (!read.contains(name)) {
      read[name] = rereadable(name, problem.result.workspace());
    }
    problem.input = read[name];
  }
}

/// Plans, unless there is nothing to do. A stop on the way ends the process.
Timetable prepare(const RunRequest& request, const Planning& plan, std::deque<RunProblem>& problems,
                  Supervisor& supervisor) {
  std::optional<Rational> held;
  for (const RunProblem& problem : problems) {
    if (!problem.held.solved) {
      held = std::min(held.value_or(problem.from.done), problem.from.done);
    }
  }
  const bool has_results =
      std::ranges::all_of(problems, [](const RunProblem& one) { return one.held.exists(); });
  const AbandonOnStop guard(
      request.deadline ? *request.deadline - supervisor.now() : request.deadline, has_results);
  if (!held || supervisor.was_signalled()) {
    return {.problems = problems.size()};
  }
  Timetable timetable = plan(*held);
  if (!request.input.empty()) {
    provide_inputs(request.input, problems);
  }
  return timetable;
}

}  // namespace

RunSummary carry_out(const RunRequest& request, const Planning& plan, const RunClock& clock,
                     const RunListener& listener) {
  StopSignals signals;
  Supervisor supervisor(clock, signals, request.deadline);
  allow_open_files(request.problems.size());
  std::deque<RunProblem> problems = open_problems(request);
  const Guardian guardian([&] {
    for (RunProblem& problem : problems) {
      problem.result.workspace().leave();
    }
  });
  take_up(request, problems, listener.warn);
  const Timetable timetable = prepare(request, plan, problems, supervisor);
  allow_open_files(problems.size() + 3 * timetable.processors);

  std::set<std::string> warned;
  const RunContext run{request, supervisor, guardian, [&](const std::string& message) {
                         if (warned.insert(message).second) {
                           listener.warn(message);
                         }
                       }};
  return EventLoop(run, problems, timetable, listener).run();
}

}  // namespace consched
