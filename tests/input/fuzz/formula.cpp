#include <condition_variable>
#include <sstream>
#include <stdexcept>
#include <thread>

#include "consched/formula/attack/simplify.hpp"
#include "consched/input/bytes/encoding.hpp"
#include "consched/support/error.hpp"
#include "targets.hpp"

namespace consched::probe {
namespace {

void require_one_line(const std::string& message) {
  if (!input::is_utf8(message) || message.find_first_of("\r\n") != std::string::npos) {
    throw std::logic_error("this should be one line of UTF-8:\n" + message);
  }
}

void require_replay(const formula::Statement& statement, const formula::Variables& variables,
                    const formula::Trial& trial) {
  formula::Statement replay{statement.inequality};
  for (std::size_t i = 0; i < trial.at.size(); ++i) {
    replay.variables.push_back(variables.names()[i] + "=" + trial.at[i].text());
  }
  // Products of long numbers may pass the limit on digits.
  if (variables.text_of(trial.at).size() > 2000) {
    return;
  }
  try {
    const formula::Conjecture again(replay);
    const formula::Trial second = again.trial(formula::simple_points(again.variables(), 1).at(0));
    if (!second.undefined && second.holds == trial.holds) {
      return;
    }
  } catch (const InputError& error) {
    throw std::logic_error(std::string("the replay is refused: ") + error.what());
  }
  throw std::logic_error("the replay has another verdict at " + variables.text_of(trial.at));
}

void try_simple_points(const formula::Statement& statement) {
  const formula::Conjecture conjecture(statement);
  for (formula::Assignment& at : formula::simple_points(conjecture.variables(), 3)) {
    const formula::Trial trial = conjecture.trial(std::move(at));
    if (trial.undefined) {
      require_one_line(trial.undefined->reason);
    } else {
      require_replay(statement, conjecture.variables(), trial);
    }
  }
}

}  // namespace

void fuzz_formula(std::string_view bytes) {
  // A quoted text may name any file, and the readers of files have targets of their own.
  if (bytes.find_first_of("\"'") != std::string_view::npos) {
    return;
  }
  set_thread_count(1);
  std::istringstream lines{std::string(bytes)};
  formula::Statement statement;
  std::getline(lines, statement.inequality);
  for (std::string line; std::getline(lines, line);) {
    statement.variables.push_back(line);
  }
  // A short formula can ask for a search that takes minutes.
  std::stop_source late;
  const std::jthread timer([&](const std::stop_token& done) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, done, std::chrono::milliseconds(300),
                                           [] { return false; });
    late.request_stop();
  });
  try {
    until_stopped(late.get_token(), [&] { try_simple_points(statement); });
  } catch (const Cancelled&) {
    return;
  } catch (const Error& error) {
    require_one_line(error.what());
  }
}

}  // namespace consched::probe
