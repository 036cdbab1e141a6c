#include "consched/study/precision/precision_figures.hpp"

#include "consched/plan/bounds.hpp"
#include "consched/study/precision/textbook.hpp"
#include "consched/study/selection.hpp"

namespace consched {
namespace {

/// Sizes up to 2^octaves that even a float holds exactly. A power of two would make 1/n exact.
std::vector<long> sampled_sizes(long octaves) {
  std::vector<long> sizes{2, 3, 4};
  for (long shift = 0; shift + 3 <= octaves; ++shift) {
    sizes.insert(sizes.end(), {5L << shift, 7L << shift});
  }
  return sizes;
}

Rational textbook_bound(const Arithmetic& arithmetic, Formula formula, long size) {
  return from_native(arithmetic.compute(formula, {size}).value).value_or(0);
}

Curve error_curve(std::string name, const Arithmetic& arithmetic, Formula formula) {
  Curve curve{std::move(name), {}, Curve::Role::scatter};
  for (const long size : sampled_sizes(60)) {
    const Real quotient = Real(textbook_bound(arithmetic, formula, size)) / portfolio_bound(size);
    curve.samples.push_back({size, abs((quotient - 1).tighten(figure_accuracy))});
  }
  return curve;
}

}  // namespace

Figure width_figure(const std::vector<Ladder>& ladders) {
  std::vector<Curve> curves{{"Ordinary, median"},
                            {"Ordinary, widest"},
                            {"Adversarial, widest"},
                            {"2^(-200)", {}, Curve::Role::bound}};
  for (std::size_t rung = 0; rung < ladder_bits.size(); ++rung) {
    const RungGroup ordinary = pooled(ladders, rung, &Rung::ordinary);
    const std::vector<Width> widths{ordinary.median(), ordinary.widest(),
                                    pooled(ladders, rung, &Rung::adversarial).widest(),
                                    ldexp(Rational(1), -200)};
    for (std::size_t i = 0; i < curves.size(); ++i) {
      if (const Width& width = widths[i]; width && width->sign() > 0 && *width < fraction(1, 2)) {
        curves[i].samples.push_back(
            {ladder_bits.at(rung), -log(Interval(*width, 64)) / Interval::ln2(64)});
      }
    }
  }
  return {"width",
          "Enclosure width against precision",
          "The width of the enclosure of bound minus value, over the instances of all claims. "
          "Most adversarial margins are near 2^(-200), and an enclosure must be narrower to decide "
          "them. A "
          "width of 1/2 or more is left out. The CSV holds −log_2 of the width.",
          "Working precision in bits",
          "Width of the enclosure",
          std::move(curves)};
}

Figure cancellation_figure() {
  Figure figure{"cancellation", "Cancellation in 4n(2^(1/n) - 1)",
                "Each doubling of n costs the formula a bit, until 2^(1/n) rounds to 1 and the "
                "result is 0. Written as 4n expm1(ln 2/n) it loses none. An enclosure loses the "
                "same bits, but its width shows it, and the precision is then raised.",
                "Portfolio size n", "Relative error"};
  for (const Arithmetic& arithmetic : arithmetics()) {
    figure.curves.push_back(
        error_curve(std::string(arithmetic.name), arithmetic, Formula::portfolio_bound));
  }
  figure.curves.push_back(
      error_curve("double with expm1", arithmetics().at(1), Formula::portfolio_bound_by_expm1));
  Curve enclosed{"Width at 113 bits", {}, Curve::Role::bound};
  for (const long size : sampled_sizes(60)) {
    const Real bound = portfolio_bound(size);
    const Interval enclosure = bound.enclose(113);
    enclosed.samples.push_back(
        {size, (enclosure.upper() - enclosure.lower()) / bound.tighten(figure_accuracy)});
  }
  figure.curves.push_back(std::move(enclosed));
  return figure;
}

Figure limit_figure() {
  Curve certified{"4n(2^(1/n) - 1), certified"};
  Curve single{"The same in float", {}, Curve::Role::scatter};
  Curve atoms{"4n(1 - 2^(-1/n)), beyond the paper"};
  Curve limit{"4 ln 2", {}, Curve::Role::bound};
  std::vector<long> sizes = sampled_sizes(24);
  sizes.insert(sizes.begin(), 1);
  for (const long size : sizes) {
    certified.samples.push_back({size, portfolio_bound(size).tighten(figure_accuracy)});
    single.samples.push_back(
        {size,
         Interval(textbook_bound(arithmetics().front(), Formula::portfolio_bound, size), 64)});
    atoms.samples.push_back({size, atoms_bound(size).tighten(figure_accuracy)});
    limit.samples.push_back({size, four_ln2().enclose(64)});
  }
  return {"limit",
          "The bound's approach to 4 ln 2",
          "Theorem 3's bound falls to 4 ln 2, and the bound for advice on n points rises to it. "
          "In float the first follows for a while, and then strays to both sides of the limit.",
          "Portfolio size, or number of points, n",
          "Bound on the consistency",
          {std::move(certified), std::move(single), std::move(atoms), std::move(limit)}};
}

}  // namespace consched
