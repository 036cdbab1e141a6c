#include "consched/run/attempt.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

bool exited_with_one_of(const std::set<int>& statuses, int wait_status) {
  return WIFEXITED(wait_status) && statuses.contains(WEXITSTATUS(wait_status));
}

std::string hang_reason(const PacedContract& contract) {
  if (!is_writable(STDERR_FILENO)) {
    return "nothing reads the run's standard error, so the command may have waited to write there";
  }
  return fmt::format(
      "it was still running {:.3g} s past its budget; if the command is slow to start, give that "
      "time as --overhead, with any --first at least twice as long, or raise --hang-after",
      (contract.patience.value_or(0) - contract.budget).approximate());
}

/// The last line of a file that is not blank, without the space around it.
std::string last_line(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::string last;
  for (std::string line; std::getline(file >> std::ws, line);) {
    last = line.substr(0, line.find_last_not_of(" \t\r") + 1);
  }
  return last;
}

std::optional<Rational> score_in(const std::string& text) {
  try {
    const std::optional<Rational> score = try_parse_rational(text);
    // The log holds it as a double.
    return score && abs(*score) < pow(Rational(10), 308) ? score : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

Attempt::Attempt(const RunContext& run, RunProblem& problem, const PacedContract& contract)
    : run_(run),
      problem_(problem),
      record_{contract},
      unwatched_before_(run.supervisor.unwatched()),
      terminal_checked_(contract.start) {}

void Attempt::start() {
  const PacedContract& contract = record_.contract;
  const bool named = problem_.command.names_result();
  draft_ = std::make_unique<ResultDraft>(problem_.result, named);
  const std::filesystem::path& path = problem_.input;
  const Descriptor input = path.empty() ? Descriptor() : Descriptor::open(path, O_RDONLY);
  if (!path.empty() && !input.is_open()) {
    throw_errno("read " + in_quotes(path.string()) + " for --stdin");
  }
  tree_ = std::make_unique<ProcessTree>(
      problem_.command.filled(contract.budget, contract.work, draft_->plain_path(draft_->path())),
      input.number(), named ? STDERR_FILENO : draft_->take_output().number(), run_.guardian,
      contract.planned.processor);
  enter(&Attempt::await_exit, contract.patience);
}

bool Attempt::advance() {
  for (bool moves = true; moves && stage_ != nullptr;) {
    try {
      draft_->collect();
      moves = (this->*stage_)();
    } catch (const Error& error) {
      conclude(ContractOutcome::failed, error.what());
    }
  }
  if (stage_ != nullptr) {
    return false;
  }
  tree_.reset();
  draft_.reset();
  measure();
  return true;
}

void Attempt::measure() {
  const Rational unwatched = run_.supervisor.unwatched() - unwatched_before_;
  record_.end = run_.supervisor.now();
  record_.unwatched = unwatched;
}

void Attempt::conclude(ContractOutcome outcome, std::string reason) {
  record_.outcome = outcome;
  record_.reason = std::move(reason);
  stop_processes(nullptr);
}

void Attempt::enter(Stage stage, const std::optional<Rational>& patience) {
  stage_ = stage;
  limit_.reset();
  if (patience) {
    const Rational unwatched = run_.supervisor.unwatched();
    limit_ = run_.supervisor.now() - unwatched + *patience;
  }
}

// A scheduler that suspends the job stops the program too, which is then late but not hung.
bool Attempt::is_overdue() const {
  const Rational now = run_.supervisor.now();
  return limit_ && now - run_.supervisor.unwatched() >= *limit_;
}

Rational Attempt::wake_time() const {
  // The end of a process that is not our own child sends no signal.
  const Rational soon =
      run_.supervisor.now() + (stage_ == &Attempt::await_exit ? 1 : fraction(1, 50));
  return limit_ ? std::min(soon, *limit_ + run_.supervisor.unwatched()) : soon;
}

bool Attempt::is_called_off() const { return run_.supervisor.stop() || problem_.held.solved; }

void Attempt::require_no_terminal(const char* who) {
  static const bool has_terminal = Descriptor::open("/dev/tty", O_RDONLY | O_NONBLOCK).is_open();
  // Each look reads all of /proc, so they become rarer as the contract goes on.
  const Rational now = run_.supervisor.now();
  const Rational interval =
      std::clamp((now - record_.contract.start) / 4, fraction(1, 5), Rational(10));
  if (!has_terminal || now < terminal_checked_ + interval) {
    return;
  }
  terminal_checked_ = now;
  if (tree_->waits_for_terminal()) {
    throw OutputError(fmt::format(
        "{} was suspended for using the terminal, which it cannot have in the background; turn "
        "off its prompts, or give it the answers with --stdin",
        who));
  }
}

bool Attempt::await_exit() {
  const std::optional<int> status = tree_->status();
  draft_->require_written();
  if (!status && !is_called_off()) {
    require_no_terminal("the command");
    if (!is_overdue()) {
      return false;
    }
  }
  if (!problem_.result.is_folder() && problem_.result.was_changed()) {
    run_.warn(problem_.result.name() +
              " was changed while the command ran; if the command writes it, give it {out} "
              "in place of that name, or its result may be cut short or replaced");
  }
  if (status ? run_.supervisor.was_signalled() : is_called_off()) {
    conclude(ContractOutcome::interrupted);
  } else if (!status) {
    conclude(ContractOutcome::hung, hang_reason(record_.contract));
  } else {
    is_final_ = exited_with_one_of(run_.request.final, *status);
    if (!is_final_ && !exited_with_one_of(run_.request.accepted, *status)) {
      throw OutputError("the command " + wait_status_text(*status));
    }
    enter(&Attempt::await_writers, run_.request.grace / 2);
  }
  return true;
}

// What the command has left running gets the grace, in two halves, to complete the output.
bool Attempt::await_writers() {
  if (!draft_->is_closed() && !tree_->is_gone() && !run_.supervisor.was_signalled()) {
    if (!is_overdue()) {
      return false;
    }
    if (!size_halfway_) {
      size_halfway_ = draft_->size();
      enter(&Attempt::await_writers, run_.request.grace / 2);
      return true;
    }
    if (draft_->size() != *size_halfway_ || tree_->lineage().has_writer(draft_->path())) {
      throw OutputError("the command's output was still being written when --grace was over");
    }
    run_.warn(
        "the command left a process that was silent until --grace was over, and was "
        "stopped; if it has more to write, raise --grace");
  }
  // An early exit may answer a signal to the whole job that has yet to reach the runner.
  const PacedContract& contract = record_.contract;
  const Rational unused = contract.start + contract.forecast - run_.supervisor.now();
  enter(&Attempt::await_late_signal, std::min({unused, contract.budget / 10, fraction(1, 50)}));
  return true;
}

bool Attempt::await_late_signal() {
  if (run_.supervisor.was_signalled()) {
    conclude(ContractOutcome::interrupted);
  } else if (run_.supervisor.stop() || is_overdue()) {
    stop_processes(&Attempt::seal);
  } else {
    return false;
  }
  return true;
}

void Attempt::stop_processes(Stage then) {
  stage_ = after_stopping_ = then;
  if (tree_ && !tree_->is_gone()) {
    tree_->send(SIGTERM);
    // A suspended process acts on SIGTERM only once it runs again.
    tree_->send(SIGCONT);
    enter(&Attempt::await_end, run_.request.grace);
  }
}

bool Attempt::await_end() {
  run_.supervisor.stop();
  if (!tree_->is_gone() && !is_overdue() && !run_.supervisor.is_insisted_on()) {
    return false;
  }
  // A process that is stuck in the kernel must not hold up the run for ever.
  enter(&Attempt::await_kill, 5);
  return true;
}

bool Attempt::await_kill() {
  tree_->send(SIGKILL);
  if (!tree_->is_gone() && !is_overdue()) {
    return false;
  }
  stage_ = after_stopping_;
  return true;
}

bool Attempt::seal() {
  sealed_ = draft_->seal();
  record_.result = {.budget = record_.contract.budget, .work = record_.contract.work};
  stage_ = &Attempt::judge;
  return true;
}

// Another processor may store a result at any time, so each step looks anew at what is kept.
bool Attempt::judge() {
  HeldResult& result = record_.result;
  if (result.work > 0) {
    measure();
    result.budget = std::max(record_.time_taken() - record_.contract.overhead, fraction(1, 1000));
  }
  const HeldResult& held = problem_.held;
  const bool scores = !problem_.score.empty();
  if (held.solved || (!scores && !is_final_ && result.size() <= held.size())) {
    conclude(ContractOutcome::superseded);
  } else if (is_blank(sealed_)) {
    conclude(ContractOutcome::rejected,
             fmt::format("the {} emptied or removed the new result",
                         question_ == Question::check ? "check" : "score"));
  } else if (!problem_.check.empty() && checked_at_ != problem_.stored) {
    ask(Question::check);
  } else if (scores && !result.score) {
    ask(Question::score);
  } else if (scores && !held.score && !scored_kept_ && problem_.result.has_content()) {
    ask(Question::kept_score);
  } else {
    keep_if_best();
  }
  return true;
}

void Attempt::ask(Question question) {
  question_ = question;
  asked_at_ = problem_.stored;
  const bool checks = question == Question::check;
  const std::string kept = problem_.result.target();
  std::vector<std::string> words{
      "/bin/sh", "-c", checks ? problem_.check : problem_.score,
      problem_.name.empty() ? "sh" : problem_.name,
      question == Question::kept_score ? kept : draft_->plain_path(sealed_)};
  if (checks && problem_.result.has_content()) {
    words.push_back(kept);
  }
  const Descriptor answer =
      Descriptor::open(draft_->beside("answer"), O_WRONLY | O_CREAT | O_TRUNC);
  if (!answer.is_open()) {
    throw_errno("write " + problem_.result.name());
  }
  const PacedContract& contract = record_.contract;
  // The last tree kills what is left of its processor's lineage, so it must go first.
  tree_.reset();
  tree_ =
      std::make_unique<ProcessTree>(std::move(words), -1, checks ? STDERR_FILENO : answer.number(),
                                    run_.guardian, contract.planned.processor);
  enter(&Attempt::await_verdict,
        contract.patience ? std::max(*contract.patience, Rational(10)) : contract.patience);
}

bool Attempt::await_verdict() {
  const char* const who = question_ == Question::check ? "the check" : "the score";
  const std::optional<int> status = tree_->status();
  const std::optional<Supervisor::Stop>& stop = run_.supervisor.stop();
  // The result is whole, so its judge may use the grace when the run must stop.
  const bool must_end = stop ? run_.supervisor.is_insisted_on() ||
                                   run_.supervisor.now() >= stop->time + run_.request.grace
                             : is_overdue();
  if (status && (*status == 0 || !run_.supervisor.was_signalled())) {
    take_verdict(*status);
  } else if (!status && !must_end) {
    require_no_terminal(who);
    return false;
  } else if (stop) {
    conclude(ContractOutcome::interrupted, who + std::string(" did not end"));
  } else {
    conclude(ContractOutcome::hung,
             who + std::string(" did not end; if it needs longer, raise --hang-after"));
  }
  return true;
}

void Attempt::take_verdict(int status) {
  std::string failure = status == 0 ? "" : wait_status_text(status);
  std::optional<Rational> score;
  if (question_ != Question::check && status == 0) {
    const std::string answer = last_line(draft_->beside("answer"));
    score = score_in(answer);
    failure = score ? "" : fmt::format("printed {}, which is no number", in_quotes(answer));
  }
  if (question_ == Question::check) {
    checked_at_ = asked_at_;
  } else if (question_ == Question::score) {
    record_.result.score = score;
  } else {
    scored_kept_ = true;
    if (asked_at_ == problem_.stored) {
      problem_.held.score = score;
    }
    // A file from before the run that has no score gives way. A resumed result does not.
    const bool stands = !score && !problem_.held.score && problem_.held.exists();
    failure = stands ? "of the kept result " + failure : "";
  }
  if (failure.empty()) {
    stop_processes(&Attempt::judge);
  } else {
    conclude(ContractOutcome::rejected,
             (question_ == Question::check ? "the check " : "the score ") + failure);
  }
}

void Attempt::keep_if_best() {
  HeldResult result = record_.result;
  result.solved = is_final_;
  const HeldResult& held = problem_.held;
  if (result.score && held.score && problem_.result.has_content()) {
    const int gain = (*result.score - *held.score).sign() * (run_.request.lower_is_better ? -1 : 1);
    if (gain < 0) {
      conclude(ContractOutcome::rejected,
               fmt::format("the kept result scores {}", nearest_double(*held.score)));
      return;
    }
    if (gain == 0 && !is_final_ && result.size() <= held.size()) {
      conclude(ContractOutcome::superseded);
      return;
    }
  }
  problem_.result.replace(sealed_, result);
  problem_.held = record_.result = result;
  ++problem_.stored;
  conclude(ContractOutcome::finished);
}

}  // namespace consched
