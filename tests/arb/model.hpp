#pragma once

// Each family as a bare density for Arb to integrate. Not even its normaliser is a closed form.

#include <optional>
#include <string>
#include <vector>

#include "consched/advice/advice.hpp"
#include "tests/arb/ball.hpp"

namespace consched::arb {

class Model {
 public:
  /// `log_density` takes u = ln x to the logarithm of the density of ln Z, up to a constant.
  /// An open end of the support is cut where what lies beyond is negligible.
  Model(Advice advice, Function log_density, const std::optional<Rational>& earliest = {},
        const std::optional<Rational>& latest = {});

  const Advice& advice() const { return advice_; }
  Ball log_density(const Ball& u) const { return log_density_(u) - ln(total()); }
  /// P(from ≤ Z < until), and E[Z] over the same event. No `until` means infinity.
  Ball mass(const Radical& from, const std::optional<Radical>& until = {}) const;
  Ball moment(const Radical& from, const std::optional<Radical>& until = {}) const;
  Ball mean() const { return moment(Radical()); }
  /// The integral of ℓ against the density, one contract at a time.
  Ball profit(const Radical& phase, Bits bits = 1080) const;

  /// The finish times phase·2^i, from one before the support to its end.
  std::vector<Radical> finishes(const Radical& phase) const;

 private:
  /// The integral of x^power times the bare density, over the part of the range that is not cut.
  Ball bare(int power, const Radical& from, const std::optional<Radical>& until,
            long tolerance = -1080) const;
  const Ball& total() const;

  Advice advice_;
  Function log_density_;
  Rational earliest_;
  Rational latest_;
  mutable std::optional<Ball> total_;
};

/// One or two members of every family.
const std::vector<Model>& models();
const Model& model_of(std::string_view text);

}  // namespace consched::arb
