#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "consched/claims/errata.hpp"
#include "consched/claims/search.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

/// Every effort checks the extremal instances. They differ in the length of the seeded sweep, and
/// `deep` adds the targeted search.
enum class Effort { quick, full, deep };

std::string_view name_of(Effort effort);
/// Throws InputError for any other name.
Effort effort_named(const std::string& name);

struct VerifyRequest {
  /// If this and `errata` are both empty, all claims and errata are run.
  std::vector<const Claim*> claims;
  Effort effort = Effort::full;
  std::uint64_t seed = 1;
  Precision precision;
  /// By their ids.
  std::vector<std::string> errata;
  /// Adds the targeted search to an effort that has none.
  bool search = false;
};

struct ClaimResult {
  const Claim* claim = nullptr;
  Truth holds = Truth::yes;
  /// Instances checked in full, and how many of them are extremal constructions.
  std::size_t instances = 0;
  std::size_t extremal = 0;
  /// The instance with the least margin.
  Checked closest;
  /// Of the instances that witness tightness, the one with the largest margin.
  std::optional<Checked> loosest_witness;
  /// The first instance that violates the claim, or else the first that stayed undecided, or else
  /// the first that is not the witness of tightness that it should be.
  std::optional<Checked> failure;
  /// The targeted search's result for each size.
  std::vector<Approach> searches;

  /// The claim holds on every instance, and one of them is shown not to be tight.
  bool not_tight() const {
    return holds == Truth::no && failure && failure->verdict.only_tightness;
  }
  /// "holds", "violated", "undecided" or "not tight".
  std::string_view status() const { return not_tight() ? "not tight" : status_name(holds); }
};

struct Verification {
  Effort effort = Effort::full;
  std::uint64_t seed = 1;
  std::vector<ClaimResult> claims;
  std::vector<Erratum> errata;
  /// It is of one given instance, so the effort and the seed played no part.
  bool replayed = false;

  /// The worst status among the claims. The errata do not count.
  Truth holds() const;
};

/// The result does not depend on the number of threads.
Verification verify(const VerifyRequest& request, const Progress& progress = {});

/// Checks one instance alone.
Verification verify_instance(const Claim& claim, const Instance& instance,
                             Precision precision = {});

}  // namespace consched
