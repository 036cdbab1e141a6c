// The library in a program that rounds in its own way, or has little memory.

#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cfenv>
#include <consched/consched.hpp>
#include <fstream>

namespace {

TEST(Environment, TheCallersRoundingChangesNothingAndIsKept) {
  const auto request =
      consched::Request::plan("normal(500,25)").with("first", 60).with("gap", "0.01");
  const std::string expected = request.answer().json();
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    std::fesetround(mode);
    int calls = 0;
    bool nearest = true;
    const auto meddle = [&](std::string_view, std::size_t, std::size_t) {
      ++calls;
      nearest = nearest && std::fegetround() == FE_TONEAREST;
      std::fesetround(mode);
    };
    const std::string found = request.answer(meddle).json();
    const int after = std::fegetround();
    std::fesetround(FE_TONEAREST);
    EXPECT_EQ(found, expected);
    EXPECT_EQ(after, mode);
    EXPECT_TRUE(calls > 1 && nearest);
  }
}

// The sanitizers need more addresses than a limit would leave.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
/// Ends with 0 if the library throws when its numbers fill the memory, and then works again.
[[noreturn]] void list_exact_weights_in_little_memory() {
  std::string expression = "points(1";
  for (int time = 2; time < 20000; ++time) {
    expression += "," + std::to_string(time) + (time % 2 == 0 ? "+" : "");
  }
  const auto advice = consched::Advice::parse(expression + ")");
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const rlimit limit{pages * static_cast<rlim_t>(getpagesize()) + (4U << 20U), RLIM_INFINITY};
  setrlimit(RLIMIT_AS, &limit);
  try {
    static_cast<void>(advice.plain_times());
  } catch (const std::bad_alloc&) {
    const rlimit none{RLIM_INFINITY, RLIM_INFINITY};
    setrlimit(RLIMIT_AS, &none);
    _exit(plan(consched::Advice::parse("points(3,5,7)")).consistency.exact == "12/5" ? 0 : 3);
  }
  _exit(4);
}

TEST(Environment, RunningOutOfMemoryThrows) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(list_exact_weights_in_little_memory(), testing::ExitedWithCode(0), "");
}
#endif

}  // namespace
