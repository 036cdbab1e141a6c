#include "consched/plan/certificate.hpp"

#include <fmt/core.h>

#include "consched/number/sort.hpp"
#include "consched/support/error.hpp"

namespace consched {

std::string certificate_text(const Points& points, Objective objective, const Aligned& choice) {
  if (objective == Objective::average) {
    throw InputError("certificates cover the expected and worst objectives, not average");
  }
  struct Line {
    Rational phase;
    const Atom* atom;
  };
  std::vector<Line> lines;
  for (const Atom& atom : points.atoms()) {
    lines.push_back({phase_of(atom.time), &atom});
  }
  // The sort is stable, so equal phases stay in the order of their times.
  sort_by(lines, &Line::phase);
  std::string text =
      fmt::format("consched-certificate 1\nobjective {}\nphase {}\nconsistency {}\natoms {}\n",
                  name_of(objective), choice.phase.str(), choice.consistency.str(), lines.size());
  for (const Line& line : lines) {
    text += line.atom->time.str() + " " + line.atom->weight.str() + "\n";
  }
  return text + "end\n";
}

}  // namespace consched
