#pragma once

// The worst case within a radius as a transport LP, which GLPK solves in exact arithmetic.

#include <glpk.h>

#include <cmath>
#include <memory>
#include <vector>

#include "consched/advice/points/points.hpp"

namespace consched {

struct Destination {
  double time;
  double profit;
};

/// Maximises E[z] with E[ℓ] scaled to 1 (Charnes and Cooper). The last column is the scale.
/// It is 0 where it is unbounded.
inline double transport_optimum(const Points& points, const std::vector<Destination>& destinations,
                                double radius) {
  const std::unique_ptr<glp_prob, decltype(&glp_delete_prob)> owner(glp_create_prob(),
                                                                    glp_delete_prob);
  glp_prob* lp = owner.get();
  const auto add_column = [&](double gain, std::vector<int> rows, std::vector<double> values) {
    const int column = glp_add_cols(lp, 1);
    glp_set_col_bnds(lp, column, GLP_LO, 0, 0);
    glp_set_obj_coef(lp, column, gain);
    glp_set_mat_col(lp, column, static_cast<int>(rows.size()) - 1, rows.data(), values.data());
  };
  glp_set_obj_dir(lp, GLP_MAX);
  glp_add_rows(lp, 2 + static_cast<int>(points.atoms().size()));
  glp_set_row_bnds(lp, 1, GLP_FX, 1, 1);
  glp_set_row_bnds(lp, 2, GLP_UP, 0, 0);
  std::vector<int> rows{0, 2};
  std::vector<double> scale{0, -radius * points.total_weight().approximate()};
  for (const Atom& atom : points.atoms()) {
    const int row = rows.back() + 1;
    rows.push_back(row);
    scale.push_back(-atom.weight.approximate());
    glp_set_row_bnds(lp, row, GLP_FX, 0, 0);
    for (const auto& [time, profit] : destinations) {
      add_column(time, {0, 1, 2, row}, {0, profit, std::abs(time - atom.time.approximate()), 1});
    }
  }
  add_column(0, rows, scale);
  glp_smcp quiet;
  glp_init_smcp(&quiet);
  quiet.msg_lev = GLP_MSG_OFF;
  glp_simplex(lp, &quiet);
  glp_exact(lp, &quiet);
  return glp_get_status(lp) == GLP_OPT ? glp_get_obj_val(lp) : 0;
}

}  // namespace consched
