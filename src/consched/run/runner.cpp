#include "consched/run/runner.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>

#include "consched/number/parse.hpp"
#include "consched/run/supervisor.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

bool exited_with_one_of(const std::set<int>& statuses, int wait_status) {
  return WIFEXITED(wait_status) && statuses.contains(WEXITSTATUS(wait_status));
}

class Execution {
 public:
  Execution(const Runner& runner, HeldResult held)
      : runner_(runner),
        supervisor_(runner.clock, runner.signals, runner.rules.deadline, runner.rules.grace),
        held_(std::move(held)) {}

  RunSummary carry_out(Pacer& pacer) {
    RunSummary summary;
    while (!held_.solved && !supervisor_.stop() && !pacer.saturated()) {
      ContractRecord record{pacer.next(now())};
      if (record.contract.budget.sign() > 0) {
        attempt(record);
      }
      record.end = now();
      pacer.record(record.contract, record.outcome, record.end);
      runner_.log.contract(record, pacer.next_length());
      runner_.on_end(record);
      summary.contracts.push_back(std::move(record));
      supervisor_.pause(pacer.pause());
    }
    const std::optional<Supervisor::Stop>& stop = supervisor_.stop();
    summary.profit = held_.budget;
    summary.time = stop && !held_.solved ? stop->time : now();
    if (held_.solved) {
      summary.end = RunEnd::solved;
    } else if (stop) {
      summary.end = stop->signal == 0 ? RunEnd::deadline : RunEnd::signal;
      summary.signal = stop->signal;
    }
    runner_.log.end(summary);
    return summary;
  }

 private:
  Rational now() const { return runner_.clock.now(); }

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

  ContractOutcome cut_short() {
    return supervisor_.stop() ? ContractOutcome::interrupted : ContractOutcome::hung;
  }

  ContractOutcome execute(ContractRecord& record) {
    const PacedContract& contract = record.contract;
    const bool named = runner_.command.names_result();
    const std::string stamp = runner_.result.stamp();
    ResultDraft draft(runner_.result, named);
    ProcessTree tree(runner_.command.filled(contract.budget, draft.path()), open_input().number(),
                     named ? STDERR_FILENO : draft.take_output().number(), runner_.guardian);
    ever_started_ = true;
    runner_.on_start(contract);

    const std::optional<int> status = supervisor_.await_exit(tree, draft, contract.cutoff);
    if (runner_.result.stamp() != stamp && !std::exchange(warned_of_writes_, true)) {
      runner_.warn(runner_.result.name() +
                   " was changed while the command ran; if the command writes it, give it {out} "
                   "in place of that name, or its result may be cut short or replaced");
    }
    if (!status) {
      const ContractOutcome outcome = cut_short();
      supervisor_.end(tree, draft);
      draft.require_written();
      return outcome;
    }
    const bool solved = exited_with_one_of(runner_.rules.final, *status);
    if (!solved && !exited_with_one_of(runner_.rules.accepted, *status)) {
      supervisor_.end(tree, draft);
      draft.require_written();
      throw OutputError("the command " + wait_status_text(*status));
    }
    if (!completes_output(contract, tree, draft)) {
      return ContractOutcome::interrupted;
    }
    const std::filesystem::path fresh = draft.seal();
    if (const std::optional<ContractOutcome> refusal = check(record, fresh, draft)) {
      return *refusal;
    }
    const HeldResult next{contract.budget, solved};
    runner_.result.replace(fresh, next);
    held_ = next;
    record.solved = solved;
    return ContractOutcome::finished;
  }

  Descriptor open_input() const {
    const std::filesystem::path& path = runner_.rules.input;
    Descriptor input = path.empty() ? Descriptor() : Descriptor::open(path, O_RDONLY);
    if (!path.empty() && !input.is_open()) {
      throw_errno("read " + in_quotes(path.string()) + " for --stdin");
    }
    return input;
  }

  /// Lets the writers finish, and stops what is left. False if a signal may have cut the output.
  bool completes_output(const PacedContract& contract, ProcessTree& tree, ResultDraft& draft) {
    const auto writers = supervisor_.await_writers(tree, draft, runner_.guardian.lineage());
    // An early exit may answer a signal to the whole job that has yet to reach the runner.
    const Rational unused = contract.start + contract.budget - now();
    supervisor_.pause(std::min({unused, contract.budget / 10, fraction(1, 50)}));
    const bool signalled = supervisor_.was_signalled();
    supervisor_.end(tree, draft);
    if (!signalled && writers == Supervisor::Writers::busy) {
      throw OutputError("the command's output was still being written when --grace was over");
    }
    if (writers == Supervisor::Writers::idle && !std::exchange(warned_of_idlers_, true)) {
      runner_.warn(
          "the command left a process that was silent until --grace was over, and was "
          "stopped; if it has more to write, raise --grace");
    }
    return !signalled;
  }

  /// Nothing if the new result may replace the kept one.
  std::optional<ContractOutcome> check(ContractRecord& record, const std::filesystem::path& fresh,
                                       ResultDraft& draft) {
    if (runner_.rules.check.empty()) {
      return std::nullopt;
    }
    std::vector<std::string> words{"/bin/sh", "-c", runner_.rules.check, "sh", fresh};
    if (runner_.result.has_content()) {
      words.push_back(runner_.result.target());
    }
    ProcessTree tree(std::move(words), -1, STDERR_FILENO, runner_.guardian);
    const Rational patience =
        std::max(record.contract.cutoff - record.contract.start, Rational(10));
    const std::optional<int> status = supervisor_.await_check(tree, draft, now() + patience);
    const bool undecided = !status || (*status != 0 && supervisor_.was_signalled());
    const ContractOutcome refusal = undecided ? cut_short() : ContractOutcome::rejected;
    supervisor_.end(tree, draft);
    if (status != 0) {
      record.reason = "the check " + (status ? wait_status_text(*status) : "did not end");
    } else if (is_blank(fresh)) {
      record.reason = "the check emptied or removed the new result";
    } else {
      return std::nullopt;
    }
    return refusal;
  }

  const Runner& runner_;
  Supervisor supervisor_;
  HeldResult held_;
  bool ever_started_ = false;
  bool warned_of_idlers_ = false;
  bool warned_of_writes_ = false;
};

}  // namespace

RunSummary Runner::run(Pacer pacer, const HeldResult& held) const {
  return Execution(*this, held).carry_out(pacer);
}

}  // namespace consched
