#include "property-tests/generators/choice.hpp"

#include <fmt/format.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <cstdlib>
#include <stdexcept>
#include <utility>

#include "consched/number/random.hpp"

namespace consched::gen {
namespace {

thread_local std::function<std::string()> current_command;

/// Unwinds a case that `assume` turned down.
struct Discarded {};

}  // namespace

long pick(long low, long high) {
  // inRange narrows towards its low end at sizes below the nominal one.
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

long pick_signed(long most) {
  const long code = pick(0, 2 * most);
  return code % 2 == 0 ? -code / 2 : (code + 1) / 2;
}

bool one_in(long odds) { return pick(1, odds) == odds; }

std::vector<std::any> pick_anys(long most, const std::function<std::any()>& item) {
  // RapidCheck takes std::any for a wrapper of anything, its own types included, so it is boxed.
  struct Box {
    std::any item;
  };
  const auto boxes =
      rc::gen::container<std::vector<Box>>(rc::gen::exec([item] { return Box{item()}; }));
  std::vector<std::any> items;
  for (Box& box : *rc::gen::resize(static_cast<int>(most), boxes)) {
    items.push_back(std::move(box.item));
  }
  if (items.empty()) {
    items.push_back(item());
  }
  return items;
}

void replay_with(std::function<std::string()> command) {
  static const bool trace = std::getenv("CONSCHED_TRACE") != nullptr;
  if (trace) {
    fmt::print(stderr, "{}\n", command());
  }
  current_command = std::move(command);
}

void expect(bool holds, std::string_view says, std::source_location where) {
  if (!holds) {
    throw std::logic_error(
        fmt::format("{}:{}: it is false that {}", where.file_name(), where.line(), says));
  }
}

void assume(bool holds) {
  if (!holds) {
    throw Discarded();
  }
}

Outcome run_property(std::string_view name, std::uint64_t seed, long cases,
                     const std::function<void()>& property) {
  using rc::detail::CaseResult;
  Outcome outcome;
  const auto one_case = [&]() -> CaseResult {
    current_command = nullptr;
    try {
      property();
      return {CaseResult::Type::Success};
    } catch (const Discarded&) {
      ++outcome.discarded;
      return {CaseResult::Type::Discard};
    } catch (const std::exception& error) {
      return {CaseResult::Type::Failure,
              fmt::format("{}\n{}", error.what(), current_command ? current_command() : "")};
    }
  };

  rc::detail::TestParams parameters{.seed = seed, .maxSuccess = static_cast<int>(cases)};
  for (const char letter : name) {
    parameters.seed = Random(parameters.seed + static_cast<unsigned char>(letter)).next();
  }
  rc::detail::TestListenerAdapter silent;
  // Without this argument RapidCheck reads RC_PARAMS, and prints a seed that is not the one in use.
  const std::unordered_map<std::string, rc::detail::Reproduce> no_replays;
  const rc::detail::TestResult result = rc::detail::checkTestable(
      one_case, rc::detail::TestMetadata(), parameters, silent, no_replays);
  current_command = nullptr;

  if (result.is<rc::detail::FailureResult>()) {
    const auto& failure = result.get<rc::detail::FailureResult>();
    outcome.cases = failure.numSuccess + 1;
    outcome.failure = fmt::format("Seed {}, case {}, shrunk {} times:\n{}", seed, outcome.cases,
                                  failure.reproduce.shrinkPath.size(), failure.description);
  } else if (!result.is<rc::detail::SuccessResult>() || 50 * outcome.discarded > cases) {
    outcome.failure =
        fmt::format("Seed {}: {} cases were discarded for {} kept", seed, outcome.discarded, cases);
  } else {
    outcome.cases = result.get<rc::detail::SuccessResult>().numSuccess;
  }
  return outcome;
}

}  // namespace consched::gen
