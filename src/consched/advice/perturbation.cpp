#include "consched/advice/perturbation.hpp"

#include <algorithm>
#include <utility>

#include "consched/advice/families/family.hpp"

namespace consched {

void LogSum::add_logarithm(const Rational& coefficient, const Rational& argument) {
  logarithms_[argument] += coefficient;
  if (logarithms_[argument].sign() == 0) {
    logarithms_.erase(argument);
  }
}

void LogSum::add_integral(const Rational& constant, const Rational& coefficient, const Rational& a,
                          const Rational& b) {
  constant_ += constant * (b - a);
  add_logarithm(coefficient, b);
  add_logarithm(-coefficient, a);
}

Real LogSum::value() const {
  if (logarithms_.empty()) {
    return constant_;
  }
  return Real::from_recipe([constant = constant_, logarithms = logarithms_](Bits bits) {
    // The coefficients sum to 0, so one argument can serve as the unit of all.
    const Rational& unit = logarithms.begin()->first;
    Interval total(constant, bits);
    for (const auto& [argument, coefficient] : logarithms) {
      total += log(Interval(argument / unit, bits)) * coefficient;
    }
    return total;
  });
}

LogSum operator+(LogSum a, const LogSum& b) {
  a.constant_ += b.constant_;
  for (const auto& [argument, coefficient] : b.logarithms_) {
    a.add_logarithm(coefficient, argument);
  }
  return a;
}

LogSum operator-(LogSum a, const LogSum& b) {
  a.constant_ -= b.constant_;
  for (const auto& [argument, coefficient] : b.logarithms_) {
    a.add_logarithm(-coefficient, argument);
  }
  return a;
}

Perturbation::Perturbation(const Rational& scale, const std::vector<SliceMove>& moves)
    : pieces_{{scale, 2 * scale, 2 * scale}}, earliest_(scale), latest_(2 * scale) {
  require_parameter(scale.sign() > 0, "D of hardest", "positive", scale);
  Rational free_from = scale;
  for (const SliceMove& move : moves) {
    require_parameter(move.from >= free_from, "start of a slice",
                      "at least D and the end of the slice before", move.from);
    require_parameter(move.until > move.from && move.until <= 2 * scale, "end of a slice",
                      "above its start and at most 2D", move.until);
    require_parameter(move.share.sign() > 0 && move.share <= 1, "share of a slice",
                      "above 0 and at most 1", move.share);
    require_parameter(move.to.sign() > 0, "target of a slice", "positive", move.to);
    free_from = move.until;
    const Rational weight = 2 * scale * move.share;
    pieces_.push_back({move.from, move.until, -weight});
    if (move.scales) {
      pieces_.push_back({move.from * move.to, move.until * move.to, weight * move.to});
    } else {
      atoms_[move.to] += weight / move.from - weight / move.until;
    }
    earliest_ = std::min(earliest_, move.scales ? move.from * move.to : move.to);
    latest_ = std::max(latest_, move.scales ? move.until * move.to : move.to);
  }
}

Real Perturbation::survival(const Radical& t) const {
  Rational constant;
  Rational over_t;
  for (const Piece& piece : pieces_) {
    if (t <= Radical(piece.from)) {
      constant += piece.weight / piece.from - piece.weight / piece.until;
    } else if (t < Radical(piece.until)) {
      over_t += piece.weight;
      constant -= piece.weight / piece.until;
    }
  }
  for (const auto& [time, mass] : atoms_) {
    if (t <= Radical(time)) {
      constant += mass;
    }
  }
  return Real(constant) + Radical(over_t) / t;
}

LogSum Perturbation::mean() const {
  LogSum total;
  for (const Piece& piece : pieces_) {
    total.add_integral(0, piece.weight, piece.from, piece.until);
  }
  for (const auto& [time, mass] : atoms_) {
    total.add(time * mass);
  }
  return total;
}

Perturbation::Transport Perturbation::transport() const {
  // Between two breakpoints this survival function exceeds that of μ_D by constant + over_x/x.
  struct Gap {
    Rational constant;
    Rational over_x;
  };
  std::map<Rational, Gap> changes;
  for (auto piece = pieces_.begin() + 1; piece != pieces_.end(); ++piece) {
    changes[piece->from].constant -= piece->weight / piece->from;
    changes[piece->from].over_x += piece->weight;
    changes[piece->until].constant += piece->weight / piece->until;
    changes[piece->until].over_x -= piece->weight;
  }
  for (const auto& [time, mass] : atoms_) {
    changes[time].constant -= mass;
  }

  Transport result;
  Gap gap;
  const auto add_area = [&](const Rational& a, const Rational& b) {
    if ((gap.constant + 2 * gap.over_x / (a + b)).sign() > 0) {
      result.later.add_integral(gap.constant, gap.over_x, a, b);
    } else {
      result.earlier.add_integral(-gap.constant, -gap.over_x, a, b);
    }
  };
  Rational left = earliest_;
  for (const auto& [right, change] : changes) {
    // The gap is monotone, so it changes sign at most once.
    const Rational root =
        gap.constant.sign() == 0 ? left : std::clamp(-gap.over_x / gap.constant, left, right);
    add_area(left, root);
    add_area(root, right);
    gap.constant += change.constant;
    gap.over_x += change.over_x;
    left = right;
  }
  return result;
}

Real Perturbation::emd() const {
  const Transport parts = transport();
  return (parts.later + parts.earlier).value();
}

}  // namespace consched
