#include <consched/consched.hpp>
#include <iostream>

int main() {
  const auto request = consched::Request::plan("points(3, 5, 7)").with("objective", "worst");
  const auto answer = request.answer();
  if (const auto consistency = answer.number("consistency")) {
    std::cout << "consistency " << consistency->value << '\n';
  }
  for (const auto& [length, finish] : answer.schedule().contracts("1", "10")) {
    std::cout << "run for " << length.value << " until " << finish.value << '\n';
  }
}
