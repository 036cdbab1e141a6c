#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "consched/number/interval.hpp"

namespace consched {

struct Sample {
  Rational x;
  /// Encloses the true value at x.
  Interval y;
};

struct Curve {
  enum class Role {
    /// A function of x, at the sampled points.
    result,
    /// Measurements that have nothing between them.
    scatter,
    /// A bound or a limit to compare with.
    bound
  };

  std::string name;
  std::vector<Sample> samples;
  Role role = Role::result;
};

/// The data of one figure. Texts are in the product's plain notation, as in "mu_D" and "2^(1/n)".
struct Figure {
  /// The stem of its file names.
  std::string name;
  std::string title;
  std::string caption;
  std::string x_label;
  std::string y_label;
  std::vector<Curve> curves;
  /// The number of the figure that it repeats, in the arXiv version of the paper; 0 for our own.
  int in_paper = 0;
};

/// Throws std::out_of_range for a name that is not there.
const Figure& figure_named(const std::vector<Figure>& figures, std::string_view name);

/// A header, then "series,x,lower,upper" for each sample, rounded outward to 12 digits.
std::string figure_csv(const Figure& figure);

}  // namespace consched
