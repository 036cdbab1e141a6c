#pragma once

#include <algorithm>
#include <vector>

#include "consched/schedule/worth.hpp"

namespace consched {

/// An upper bound on a Worth in doubles, and a close one. It never falls. Lengths are in units of
/// 2^unit. So is a worth that is a time; one that ends level is a share of its range.
class ScaledWorth {
 public:
  explicit ScaledWorth(Worth exact = {}, long unit = 0);

  const Worth& exact() const { return exact_; }
  bool is_length() const { return is_length_; }
  /// What a worth of 1 stands for.
  const Rational& unit() const { return unit_; }

  /// `near` is the piece to try first, and becomes the one that was used.
  double operator()(double length, std::size_t& near) const {
    if (is_length_) {
      return length;
    }
    // The factors outweigh the rounding of the length, and that of the three operations.
    length *= 1 + 0x1p-51;
    if (length < pieces_[near].start || length >= pieces_[near].end) {
      near = static_cast<std::size_t>(std::ranges::upper_bound(pieces_, length, {}, &Piece::end) -
                                      pieces_.begin());
    }
    const Piece& piece = pieces_[near];
    return std::min(piece.first + piece.slope * (length - piece.start) + 0x1p-1000, piece.last) *
           (1 + 0x1p-50);
  }
  double operator()(double length) const {
    std::size_t near = 0;
    return (*this)(length, near);
  }

 private:
  struct Piece {
    double start;
    double end;
    double first;
    double last;
    double slope;
  };

  Worth exact_;
  bool is_length_;
  Rational unit_;
  std::vector<Piece> pieces_;
};

}  // namespace consched
