#include "consched/claims/verify.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "consched/support/option.hpp"

namespace consched {
namespace {

std::size_t sweep_length(Effort effort) {
  if (effort == Effort::quick) {
    return 25;
  }
  return effort == Effort::full ? 300 : 5000;
}

/// An instance with its verdict, and a number to rank it by.
struct Ranked {
  Checked checked;
  Rational margin;
};

Ranked ranked(Checked checked) {
  Rational margin = checked.verdict.margin.tighten(24).upper();
  return {std::move(checked), std::move(margin)};
}

/// Any doubt about the claim itself outweighs what only concerns its tightness.
int gravity(const Verdict& verdict) {
  if (verdict.holds == Truth::yes) {
    return 0;
  }
  return (verdict.holds == Truth::no ? 2 : 1) + (verdict.only_tightness ? 0 : 2);
}

ClaimResult summary(const Claim& claim, const std::vector<Ranked>& all) {
  ClaimResult result{.claim = &claim, .instances = all.size()};
  const Ranked* closest = &all.front();
  const Ranked* loosest = nullptr;
  for (const Ranked& one : all) {
    if (const Verdict& verdict = one.checked.verdict;
        gravity(verdict) > (result.failure ? gravity(result.failure->verdict) : 0)) {
      result.holds = verdict.holds;
      result.failure = one.checked;
    }
    if (one.margin < closest->margin) {
      closest = &one;
    }
    if (one.checked.instance.within && (loosest == nullptr || one.margin > loosest->margin)) {
      loosest = &one;
    }
  }
  result.closest = closest->checked;
  if (loosest != nullptr) {
    result.loosest_witness = loosest->checked;
  }
  return result;
}

/// `advance` is told of each share of the claim's work as it is done; the shares sum to 1.
ClaimResult verify_claim(const Claim& claim, const VerifyRequest& request,
                         const std::function<void(double share)>& advance) {
  const std::vector<Instance> extremal = claim.extremal();
  const std::size_t sampled = extremal.size() + sweep_length(request.effort);
  std::vector<Approach> searches(request.effort == Effort::deep || request.search
                                     ? static_cast<std::size_t>(claim.largest_search)
                                     : 0);
  std::vector<Ranked> all(sampled + searches.size());
  parallel_for(all.size(), [&](std::size_t index, std::size_t) {
    if (index >= sampled) {
      Approach& approach = searches[index - sampled];
      approach = search(claim, static_cast<long>(index - sampled) + 1, request.seed);
      all[index] = ranked(approach.closest);
    } else {
      Instance instance = index < extremal.size()
                              ? extremal[index]
                              : random_instance(claim, request.seed, index - extremal.size());
      Verdict verdict = check(claim, instance, request.precision);
      all[index] = ranked({std::move(instance), std::move(verdict)});
    }
    advance(1 / static_cast<double>(all.size()));
  });
  ClaimResult result = summary(claim, all);
  result.extremal = extremal.size();
  result.searches = std::move(searches);
  return result;
}

}  // namespace

std::string_view name_of(Effort effort) {
  if (effort == Effort::quick) {
    return "quick";
  }
  return effort == Effort::full ? "full" : "deep";
}

Effort effort_named(const std::string& name) {
  const Option efforts{.name = "--effort", .choices = {"quick", "full", "deep"}};
  efforts.require_choice(name);
  return static_cast<Effort>(std::ranges::find(efforts.choices, name) - efforts.choices.begin());
}

Truth Verification::holds() const {
  Truth all = Truth::yes;
  for (const ClaimResult& result : claims) {
    all = worse_of(all, result.holds);
  }
  return all;
}

Verification verify(const VerifyRequest& request, const Progress& progress) {
  Verification verification{request.effort, request.seed};
  std::vector<const Claim*> claims = request.claims;
  if (claims.empty() && request.errata.empty()) {
    for (const Claim& claim : all_claims()) {
      claims.push_back(&claim);
    }
    verification.errata = run_errata();
  }
  for (const std::string& id : request.errata) {
    for (Erratum& erratum : run_errata()) {
      if (erratum.id == id) {
        verification.errata.push_back(std::move(erratum));
      }
    }
  }
  constexpr std::size_t ticks = 1000000;
  const std::size_t total = claims.size() * ticks;
  for (const Claim* claim : claims) {
    std::atomic<std::size_t> done = verification.claims.size() * ticks;
    verification.claims.push_back(verify_claim(*claim, request, [&](double share) {
      if (progress) {
        progress(done.fetch_add(static_cast<std::size_t>(share * ticks)), total);
      }
    }));
  }
  if (progress && total > 0) {
    progress(total, total);
  }
  return verification;
}

Verification verify_instance(const Claim& claim, const Instance& instance, Precision precision) {
  return {.claims = {summary(claim, {ranked({instance, check(claim, instance, precision)})})},
          .replayed = true};
}

}  // namespace consched
