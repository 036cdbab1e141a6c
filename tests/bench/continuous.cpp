// Continuous advice, from its parameters to printed digits, in the library and in Arb. Each
// benchmark's label is its result, so that the caller can check that the two agree.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "arb_peer.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/geometric/portfolio.hpp"

namespace consched::bench {
namespace {

constexpr long portfolio_size = 1024;
constexpr long single_index = 300;

GaussianAdvice parameters(const benchmark::State& state) {
  return state.range(0) == 0 ? GaussianAdvice{false, 500, 2500} : GaussianAdvice{true, 5, 25};
}

Advice advice_from(const GaussianAdvice& given) {
  return (given.logarithmic ? lognormal : normal)(given.centre, fraction(given.sigma_percent, 100));
}

template <bool Whole>
void product(benchmark::State& state) {
  std::string result;
  while (state.KeepRunning()) {
    const Advice advice = advice_from(parameters(state));
    const Selection chosen =
        Whole ? select_from_portfolio(advice, portfolio_size)
              : Selection{
                    single_index,
                    {},
                    consistency(Geometric::portfolio_member(single_index, portfolio_size), advice)};
    result = fmt::format("{} {}", chosen.index,
                         print(chosen.consistency, static_cast<int>(state.range(1))).nearest);
  }
  state.SetLabel(result);
}

template <bool Whole>
void arb(benchmark::State& state) {
  std::string result;
  while (state.KeepRunning()) {
    const ArbChoice chosen =
        arb_best(parameters(state), Whole ? 0 : single_index,
                 Whole ? portfolio_size : single_index + 1, portfolio_size, state.range(1));
    result = fmt::format("{} {}", chosen.index, chosen.consistency);
  }
  state.SetLabel(result);
}

BENCHMARK(product<true>)->Name("product/portfolio")->ArgsProduct({{0, 1}, {30}});
BENCHMARK(arb<true>)->Name("arb/portfolio")->ArgsProduct({{0, 1}, {30}});
BENCHMARK(product<false>)->Name("product/single")->ArgsProduct({{0, 1}, {30, 300}});
BENCHMARK(arb<false>)->Name("arb/single")->ArgsProduct({{0, 1}, {30, 300}});

}  // namespace
}  // namespace consched::bench
