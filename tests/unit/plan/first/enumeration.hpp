#pragma once

// The best schedule with a first contract by brute force: one linear program for each way to say
// which contract serves which time, solved by GLPK's simplex in exact arithmetic. It shares nothing
// with the planner. Its inputs must be exact in doubles.

#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

namespace consched::enumeration {

struct Problem {
  /// Rising times, and their weights.
  std::vector<double> times;
  std::vector<double> weights;
  double first = 1;
  double robustness = 4;
  /// The largest ratio instead of the expected one.
  bool worst = false;
};

/// The least ratio if time k is served by contract served[k], or by none if that is −1. The last
/// contract's finish over its length must be at most `root`.
inline double least_ratio(const Problem& problem, const std::vector<int>& served, double root) {
  const std::unique_ptr<glp_prob, decltype(&glp_delete_prob)> owner(glp_create_prob(),
                                                                    glp_delete_prob);
  glp_prob* lp = owner.get();
  const int count = served.back() + 1;
  const int inverse_ratio = count + 1;
  glp_set_obj_dir(lp, GLP_MAX);
  glp_add_cols(lp, count + 1);
  for (int column = 1; column <= count + 1; ++column) {
    glp_set_col_bnds(lp, column, GLP_LO, 0, 0);
  }
  // The lengths up to index `finish`, less factor·length `length`, plus extra/ratio, ≤ bound.
  const auto require = [&](int finish, int length, double factor, double extra, double bound) {
    std::vector<int> columns{0, inverse_ratio};
    std::vector<double> values{0, extra};
    for (int i = 0; i < count; ++i) {
      columns.push_back(i + 1);
      values.push_back((i <= finish ? 1 : 0) - (i == length ? factor : 0));
    }
    const int row = glp_add_rows(lp, 1);
    glp_set_row_bnds(lp, row, GLP_UP, 0, bound);
    glp_set_mat_row(lp, row, count + 1, columns.data(), values.data());
  };
  require(0, 0, 0, 0, problem.first);
  for (int i = 0; i + 1 < count; ++i) {
    require(i + 1, i, problem.robustness, 0, 0);
  }
  require(count - 1, count - 1, root, 0, 0);
  double moment = 0;
  for (std::size_t k = 0; k < served.size(); ++k) {
    moment += problem.weights[k] * problem.times[k];
    require(served[k], 0, 0, 0, problem.times[k]);
    if (problem.worst) {
      require(-1, served[k], 1, problem.times[k], 0);
    } else if (served[k] >= 0) {
      glp_set_obj_coef(lp, served[k] + 1, glp_get_obj_coef(lp, served[k] + 1) + problem.weights[k]);
    }
  }
  glp_set_obj_coef(lp, inverse_ratio, problem.worst ? 1 : 0);
  glp_smcp quiet;
  glp_init_smcp(&quiet);
  quiet.msg_lev = GLP_MSG_OFF;
  glp_simplex(lp, &quiet);
  glp_exact(lp, &quiet);
  return glp_get_status(lp) == GLP_OPT ? (problem.worst ? 1 : moment) / glp_get_obj_val(lp) : NAN;
}

/// The least ratio over all schedules with at most `most` contracts up to the latest time. ζ₂ is
/// rounded to a double, which is exact for r = 4, 4.5 and 6.25.
inline double least_ratio(const Problem& problem, int most) {
  const double r = problem.robustness;
  const double root = (r + std::sqrt(r * r - 4 * r)) / 2;
  double least = INFINITY;
  std::vector<int> served(problem.times.size(), problem.worst ? 0 : -1);
  while (true) {
    if (served.back() >= 0) {
      const double ratio = least_ratio(problem, served, root);
      least = std::isnan(ratio) ? ratio : std::min(least, ratio);
    }
    const auto full = std::ranges::find(served, most - 1);
    if (full == served.begin() || std::isnan(least)) {
      return least;
    }
    std::fill(full - 1, served.end(), full[-1] + 1);
  }
}

}  // namespace consched::enumeration
