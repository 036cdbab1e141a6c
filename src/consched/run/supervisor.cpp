#include "consched/run/supervisor.hpp"

#include <algorithm>
#include <utility>

namespace consched {

Supervisor::Supervisor(const RunClock& clock, StopSignals& signals,
                       std::optional<Rational> deadline, Rational grace)
    : clock_(clock), signals_(signals), deadline_(std::move(deadline)), grace_(std::move(grace)) {}

const std::optional<Supervisor::Stop>& Supervisor::stop() {
  const std::vector<int>& signals = signals_.received();
  if (!stop_ && (!signals.empty() || (deadline_ && clock_.now() >= *deadline_))) {
    stop_ = Stop{signals.empty() ? 0 : signals.front(), clock_.now()};
  } else if (stop_ && signals.size() > signals_seen_) {
    // One request may come twice: timeout(1) signals both its child and its process group.
    insisted_ = clock_.now() > stop_->time + fraction(1, 4);
  }
  signals_seen_ = signals.size();
  return stop_;
}

bool Supervisor::was_signalled() { return stop() && signals_seen_ > 0; }

void Supervisor::pause(const Rational& seconds) {
  const Rational until = clock_.now() + seconds;
  while (!stop() && clock_.now() < until) {
    signals_.wait(std::min(until, deadline_.value_or(until)) - clock_.now());
  }
}

template <typename Condition>
bool Supervisor::wait_until(ResultDraft& draft, const Rational& limit, Condition is_met) {
  while (true) {
    stop();
    draft.collect();
    if (is_met()) {
      return true;
    }
    if (clock_.now() >= limit) {
      return false;
    }
    // The end of a process that is not our own child sends no signal.
    signals_.wait(std::min(limit - clock_.now(), fraction(1, 50)), draft.source());
  }
}

std::optional<int> Supervisor::await_exit(ProcessTree& tree, ResultDraft& draft, Rational cutoff) {
  const Rational nap = fraction(1, 4);
  for (Rational now = clock_.now();;) {
    const bool stopping = stop().has_value();
    draft.collect();
    if (const std::optional<int> status = tree.status()) {
      return was_signalled() ? std::nullopt : status;
    }
    // A scheduler that suspends the job stops the program too, which is then late but not hung.
    const Rational before = std::exchange(now, clock_.now());
    if (now - before > 3 * nap) {
      cutoff += now - before;
    }
    if (stopping || draft.has_failed() || now >= cutoff) {
      return std::nullopt;
    }
    signals_.wait(std::min({cutoff - now, deadline_.value_or(cutoff) - now, nap}), draft.source());
  }
}

std::optional<int> Supervisor::await_check(ProcessTree& tree, ResultDraft& draft,
                                           const Rational& cutoff) {
  if (!await_exit(tree, draft, cutoff) && stop_) {
    wait_until(draft, stop_->time + grace_, [&] { return insisted_ || tree.status(); });
  }
  return tree.status();
}

Supervisor::Writers Supervisor::await_writers(ProcessTree& tree, ResultDraft& draft,
                                              const Lineage& lineage) {
  const auto is_over = [&] { return draft.is_closed() || tree.is_gone() || was_signalled(); };
  const Rational start = clock_.now();
  bool over = wait_until(draft, start + grace_ / 2, is_over);
  const std::uintmax_t halfway = draft.size();
  over = over || wait_until(draft, start + grace_, is_over);
  draft.collect();
  if (over) {
    return Writers::done;
  }
  return draft.size() != halfway || lineage.has_writer(draft.path()) ? Writers::busy
                                                                     : Writers::idle;
}

void Supervisor::end(ProcessTree& tree, ResultDraft& draft) {
  if (tree.is_gone()) {
    return;
  }
  tree.send(SIGTERM);
  // A suspended process acts on SIGTERM only once it runs again.
  tree.send(SIGCONT);
  wait_until(draft, clock_.now() + grace_, [&] { return tree.is_gone() || insisted_; });
  // A process that is stuck in the kernel must not hold up the run for ever.
  wait_until(draft, clock_.now() + 5, [&] {
    tree.send(SIGKILL);
    return tree.is_gone();
  });
}

}  // namespace consched
