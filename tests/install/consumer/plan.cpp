#include <consched/consched.hpp>
#include <iostream>

int main() {
  const auto advice = consched::Advice::parse("points(3, 5, 7)");
  const auto plan = consched::plan(advice, {.objective = consched::Objective::worst});
  std::cout << "consistency " << plan.consistency.value << '\n';
  for (const auto& [length, finish] : plan.schedule.contracts("1", "10")) {
    std::cout << "run for " << length.value << " until " << finish.value << '\n';
  }
}
