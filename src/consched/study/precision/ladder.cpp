#include "consched/study/precision/ladder.hpp"

#include <algorithm>
#include <ctime>
#include <utility>

#include "consched/support/error.hpp"

namespace consched {
namespace {

/// Of this thread alone, so that neither the other threads nor the machine's load count.
double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

/// At 4,096 bits a random continuous family can take thousands of terms, each a special function,
/// so a few fixed families stand for those of the sweep.
std::vector<Instance> ordinary_instances(const Claim& claim, Effort effort, std::uint64_t seed) {
  const std::size_t count = effort == Effort::quick ? 4 : 100;
  std::vector<Instance> instances;
  for (std::size_t index = 0; instances.size() < count; ++index) {
    Instance instance = random_instance(claim, seed, index);
    if (!instance.advice || instance.advice->discrete() != nullptr) {
      instances.push_back(std::move(instance));
    }
  }
  if (claim.id == "portfolio-upper") {
    instances[0] = {.advice = uniform(95, 105), .size = 16};
    instances[1] = {.advice = pareto(fraction(3, 2), 10), .size = 4};
    if (effort != Effort::quick) {
      instances[2] = {.advice = normal(500, 5), .size = 4};
      instances[3] = {.advice = lognormal(5, fraction(1, 4)), .size = 2};
      instances[4] = {.advice = weibull(3, 100), .size = 1};
    }
  }
  return instances;
}

std::vector<Instance> adversarial_instances(const Claim& claim, Effort effort) {
  std::vector<Instance> instances = claim.extremal();
  if (effort == Effort::quick) {
    instances.resize(std::min<std::size_t>(instances.size(), 4));
  }
  return instances;
}

struct Climb {
  bool undecided = true;
  Width width;
  double seconds = 0;
};

Climb climbed(const Claim& claim, const Instance& instance, Bits bits) {
  Climb climb;
  const double start = thread_seconds();
  try {
    const Verdict verdict = check(claim, instance, {bits, bits});
    climb.seconds = thread_seconds() - start;
    climb.undecided = verdict.holds == Truth::undecided;
    const Interval room = verdict.bound.enclose(bits) - verdict.value.enclose(bits);
    if (room.is_bounded()) {
      climb.width = room.upper() - room.lower();
    }
  } catch (const UndecidedError&) {
    climb.seconds = thread_seconds() - start;
  }
  return climb;
}

void sort_widths(RungGroup& group) {
  std::ranges::sort(group.widths,
                    [](const Width& a, const Width& b) { return a && (!b || *a < *b); });
}

Rung rung_of(const Claim& claim, Bits bits, Effort effort, std::uint64_t seed) {
  // The instances are made afresh, because a Real remembers its enclosures.
  std::vector<Instance> instances = ordinary_instances(claim, effort, seed);
  const std::size_t ordinary = instances.size();
  std::ranges::move(adversarial_instances(claim, effort), std::back_inserter(instances));
  std::vector<Climb> climbs(instances.size());
  parallel_for(instances.size(),
               [&](std::size_t i, std::size_t) { climbs[i] = climbed(claim, instances[i], bits); });
  Rung rung{bits};
  for (std::size_t i = 0; i < climbs.size(); ++i) {
    RungGroup& group = i < ordinary ? rung.ordinary : rung.adversarial;
    group.undecided += climbs[i].undecided ? 1U : 0U;
    group.widths.push_back(std::move(climbs[i].width));
    rung.seconds += climbs[i].seconds;
  }
  sort_widths(rung.ordinary);
  sort_widths(rung.adversarial);
  return rung;
}

}  // namespace

std::optional<Bits> Ladder::bits_needed(RungGroup Rung::* kind) const {
  const auto found =
      std::ranges::find_if(rungs, [&](const Rung& rung) { return (rung.*kind).undecided == 0; });
  return found == rungs.end() ? std::nullopt : std::optional(found->bits);
}

std::vector<Ladder> run_ladders(Effort effort, std::uint64_t seed, const Progress& progress) {
  std::vector<Ladder> ladders;
  for (const Claim& claim : all_claims()) {
    Ladder& ladder = ladders.emplace_back(Ladder{&claim});
    for (const Bits bits : ladder_bits) {
      ladder.rungs.push_back(rung_of(claim, bits, effort, seed));
    }
    if (progress) {
      progress(ladders.size(), all_claims().size());
    }
  }
  return ladders;
}

RungGroup pooled(const std::vector<Ladder>& ladders, std::size_t rung, RungGroup Rung::* kind) {
  RungGroup all;
  for (const Ladder& ladder : ladders) {
    const RungGroup& group = ladder.rungs.at(rung).*kind;
    all.undecided += group.undecided;
    all.widths.insert(all.widths.end(), group.widths.begin(), group.widths.end());
  }
  sort_widths(all);
  return all;
}

}  // namespace consched
