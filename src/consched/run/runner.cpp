#include "consched/run/runner.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>

#include "consched/run/process_group.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

class Execution {
 public:
  Execution(const Runner& runner, ResultFile& result)
      : runner_(runner), result_(result), guardian_(result.scratch()) {}

  RunSummary carry_out(const Schedule& schedule) {
    Pacer pacer(schedule, runner_.limits.least_budget, runner_.command.budget_step());
    while (!must_stop() && !pacer.saturated()) {
      ContractRecord record{pacer.next(now())};
      if (record.contract.budget.sign() > 0) {
        attempt(record);
      }
      record.end = now();
      pacer.record(record.contract, record.outcome, record.end);
      runner_.on_end(record);
      summary_.contracts.push_back(std::move(record));
    }
    if (!stopping_) {
      summary_.time = now();
    }
    summary_.profit = pacer.profit();
    return summary_;
  }

 private:
  Rational now() const { return runner_.clock.now(); }

  bool must_stop() {
    const std::vector<int>& signals = runner_.signals.received();
    const std::optional<Rational>& deadline = runner_.limits.deadline;
    if (!stopping_ && (!signals.empty() || (deadline && now() >= *deadline))) {
      stopping_ = true;
      summary_.end = signals.empty() ? RunEnd::deadline : RunEnd::signal;
      summary_.signal = signals.empty() ? 0 : signals.front();
      summary_.time = now();
    } else if (signals.size() > signals_seen_) {
      // One request may come twice: timeout(1) signals both its child and its process group.
      insisted_ = now() > summary_.time + fraction(1, 4);
    }
    signals_seen_ = signals.size();
    return stopping_;
  }

  void attempt(ContractRecord& record) {
    try {
      record.outcome = execute(record);
    } catch (const Error& error) {
      if (!ever_started_) {
        throw;
      }
      record.outcome = ContractOutcome::failed;
      record.reason = error.what();
    }
  }

  ContractOutcome execute(ContractRecord& record) {
    const std::filesystem::path& draft = result_.new_draft();
    Descriptor capture;
    if (!runner_.command.names_result()) {
      capture = Descriptor::open(draft, O_WRONLY | O_CREAT | O_EXCL | O_APPEND);
      if (!capture.is_open()) {
        throw_errno("make a file for the command's output");
      }
    }
    ProcessGroup group(runner_.command.filled(record.contract.budget, draft.string()),
                       capture.is_open() ? capture.number() : STDERR_FILENO, guardian_);
    ever_started_ = true;
    runner_.on_start(record.contract);
    const std::optional<int> status = await(group, record.contract.cutoff);
    const bool interrupted = stopping_;
    stop(group);
    if (!status) {
      return interrupted ? ContractOutcome::interrupted : ContractOutcome::hung;
    }
    if (*status != 0) {
      record.reason = "the command " + wait_status_text(*status);
      return ContractOutcome::failed;
    }
    result_.publish();
    return ContractOutcome::finished;
  }

  /// The program's wait status, or nothing if the run must stop or the cut-off comes first.
  std::optional<int> await(ProcessGroup& group, const Rational& cutoff) {
    const Rational limit = std::min(cutoff, runner_.limits.deadline.value_or(cutoff));
    while (!must_stop()) {
      if (const std::optional<int> status = group.status()) {
        // Batch systems signal every process of a job at once, and a program may answer with half
        // a result and status 0. So an exit counts only if no request to stop has come by then.
        return must_stop() ? std::nullopt : status;
      }
      if (now() >= cutoff) {
        break;
      }
      runner_.signals.wait(limit - now());
    }
    return std::nullopt;
  }

  void stop(ProcessGroup& group) {
    if (group.is_gone()) {
      return;
    }
    group.send(SIGTERM);
    // A suspended process acts on SIGTERM only once it runs again.
    group.send(SIGCONT);
    wait_until_gone(group, runner_.limits.grace, true);
    group.send(SIGKILL);
    // A process that is stuck in the kernel must not hold up the run for ever.
    wait_until_gone(group, 5, false);
  }

  void wait_until_gone(ProcessGroup& group, const Rational& seconds, bool second_signal_ends_it) {
    const Rational limit = now() + seconds;
    while (true) {
      must_stop();
      if (group.is_gone() || (second_signal_ends_it && insisted_) || now() >= limit) {
        return;
      }
      // The end of a process that is not our own child sends no signal.
      runner_.signals.wait(std::min(limit - now(), fraction(1, 50)));
    }
  }

  const Runner& runner_;
  ResultFile& result_;
  Guardian guardian_;
  RunSummary summary_;
  std::size_t signals_seen_ = 0;
  bool stopping_ = false;
  bool insisted_ = false;
  bool ever_started_ = false;
};

}  // namespace

RunSummary Runner::run(const Schedule& schedule, ResultFile& result) const {
  return Execution(*this, result).carry_out(schedule);
}

}  // namespace consched
