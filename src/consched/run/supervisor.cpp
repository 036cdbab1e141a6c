#include "consched/run/supervisor.hpp"

#include <algorithm>
#include <utility>

namespace consched {

Supervisor::Supervisor(const RunClock& clock, StopSignals& signals,
                       std::optional<Rational> deadline)
    : clock_(clock), signals_(signals), deadline_(std::move(deadline)), watched_(clock.now()) {}

const std::optional<Supervisor::Stop>& Supervisor::stop() {
  const std::vector<int>& signals = signals_.received();
  if (!stop_ && (!signals.empty() || (deadline_ && now() >= *deadline_))) {
    stop_ = Stop{signals.empty() ? 0 : signals.front(), now()};
    has_news_ = true;
  } else if (stop_ && signals.size() > signals_seen_) {
    // One request may come twice: timeout(1) signals both its child and its process group.
    insisted_ = now() > stop_->time + fraction(1, 4);
  }
  signals_seen_ = signals.size();
  return stop_;
}

bool Supervisor::was_signalled() { return stop() && signals_seen_ > 0; }

const Rational& Supervisor::unwatched() {
  const bool was_suspended = signals_.was_continued() || overslept_;
  const Rational before = std::exchange(watched_, now());
  if (was_suspended) {
    unwatched_ += watched_ - before;
  }
  overslept_ = false;
  return unwatched_;
}

void Supervisor::wait(const Rational& until, const std::vector<int>& descriptors) {
  const Rational nap = fraction(1, 4);
  unwatched();
  Rational end = std::min(until, watched_ + nap);
  if (deadline_ && !stop_) {
    end = std::min(end, *deadline_);
  }
  signals_.wait(std::exchange(has_news_, false) ? 0 : end - watched_, descriptors);
  // A frozen container gets no signal when it thaws.
  overslept_ = now() > watched_ + 2 * nap;
}

}  // namespace consched
