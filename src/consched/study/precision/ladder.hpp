#pragma once

// How many bits each claim needs: its predicate, with every comparison held to one precision.

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "consched/claims/verify.hpp"

namespace consched {

constexpr std::array<Bits, 5> ladder_bits{53, 113, 256, 1024, 4096};

/// The width of an enclosure, or nothing if that is unbounded.
using Width = std::optional<Rational>;

/// One kind of instance at one precision.
struct RungGroup {
  std::size_t undecided = 0;
  /// For each instance, the width of the enclosure of the bound minus the value. Narrowest first.
  std::vector<Width> widths;

  std::size_t instances() const { return widths.size(); }
  const Width& median() const { return widths.at((widths.size() - 1) / 2); }
  const Width& widest() const { return widths.back(); }
};

struct Rung {
  Bits bits = 0;
  RungGroup ordinary;
  /// The claim's extremal constructions.
  RungGroup adversarial;
  /// The processor time of all the checks.
  double seconds = 0;
};

struct Ladder {
  const Claim* claim = nullptr;
  std::vector<Rung> rungs;

  /// The least precision at which no instance of that kind stays undecided.
  std::optional<Bits> bits_needed(RungGroup Rung::* kind) const;
};

/// A ladder for each claim. Everything but the times depends on the arguments alone.
std::vector<Ladder> run_ladders(Effort effort, std::uint64_t seed, const Progress& progress = {});

/// One kind of instance of all claims together.
RungGroup pooled(const std::vector<Ladder>& ladders, std::size_t rung, RungGroup Rung::* kind);

}  // namespace consched
