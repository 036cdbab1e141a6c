#include <gtest/gtest.h>

#include "consched/formula/writers/writers.hpp"

namespace consched::formula {
namespace {

void expect_same_on_any_threads(const std::function<std::string()>& work) {
  set_thread_count(1);
  const std::string alone = work();
  for (const std::size_t threads : {3U, 8U}) {
    set_thread_count(threads);
    EXPECT_EQ(work(), alone) << threads << " threads";
  }
  set_thread_count(0);
}

TEST(Attack, DoesNotDependOnTheThreads) {
  // One is refuted by a simple point, one by a search, and one by nothing.
  const std::vector<Statement> statements{
      {"plan(A) <= 2.3", {"A=atoms(2)"}, "simple"},
      {"plan(A) <= 2.46 + 0*plan(points(1))", {"A=atoms(3)"}, "searched"},
      {"mean(uniform(a, b)) <= 10", {"a=1..10", "b=1..10"}, "standing"}};
  expect_same_on_any_threads([&] {
    const Attack found = attack(statements, {Effort::quick});
    EXPECT_TRUE(found.findings[1].closest.refutes());
    EXPECT_GT(found.findings[2].skipped, 0);
    return written(found, "json", 30);
  });
}

TEST(Sweep, DoesNotDependOnTheThreads) {
  expect_same_on_any_threads([] {
    const Sweep table =
        sweep({"plan(uniform(3, s))", "plan(points(s, 50), first=1)"}, {"s=1..8:1"}, 30);
    return written(table, "json", 30) + table.warnings.at(0);
  });
}

}  // namespace
}  // namespace consched::formula
