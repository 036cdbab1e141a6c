// The library and the command get the same seeded requests, and must give the same answer or the
// same refusal.

#include <gtest/gtest.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <consched/consched.hpp>
#include <cstdio>
#include <map>
#include <random>

namespace {

using consched::Request;
using Words = std::vector<std::string>;

/// The exit status, and standard error followed by standard output.
using Printed = std::pair<int, std::string>;

Printed from_command(const std::string& arguments) {
  const std::string command = "exec 3>&1; result=$('" CONSCHED_COMMAND "' " + arguments +
                              " 2>&3); status=$?; printf %s \"$result\"; exit $status";
  FILE* const pipe = popen(command.c_str(), "r");
  std::string output;
  std::array<char, 4096> buffer{};
  for (std::size_t size = 0; (size = std::fread(buffer.data(), 1, buffer.size(), pipe)) > 0;) {
    output.append(buffer.data(), size);
  }
  const int status = pclose(pipe);
  return {WEXITSTATUS(status), output};
}

using Chosen = std::map<std::string, std::string>;

Printed from_library(Request request, const Chosen& options, bool json) {
  try {
    for (const auto& [name, value] : options) {
      request = request.with(name, value);
    }
    const consched::Answer answer = request.answer();
    std::string output;
    for (const std::string& message : answer.messages()) {
      output += "consched: " + message + "\n";
    }
    output += json ? answer.json() : answer.text();
    output.pop_back();
    return {std::array{0, 1, 3}.at(static_cast<std::size_t>(answer.status())), output};
  } catch (const consched::InputError& error) {
    return {2, std::string("consched: ") + error.what() + "\n"};
  }
}

const std::map<std::string, std::map<std::string, Words>>& values_by_task() {
  static const std::map<std::string, std::map<std::string, Words>> all{
      {"plan",
       {{"objective", {"expected", "worst", "average"}},
        {"tolerance", {"0", "2%", "0.25"}},
        {"elapsed", {"1", "2.5", "1e9"}},
        {"first", {"1", "2s"}},
        {"robustness", {"3", "5"}},
        {"portfolio", {"1", "7"}},
        {"epsilon", {"0.5"}},
        {"gap", {"0.05", "2"}},
        {"folds", {"2", "3"}},
        {"margin", {"1%", "2"}},
        {"front", {""}}}},
      {"evaluate",
       {{"finish-at", {"5", "1min"}},
        {"lambda", {"1/3"}},
        {"base", {"3"}},
        {"robustness", {"5"}},
        {"max-no-result", {"10%"}},
        {"contracts", {"1,2,4", "4,30"}},
        {"objective", {"worst"}},
        {"tolerance", {"1%", "auto"}},
        {"max-consistency", {"2", "3"}},
        {"max-robustness", {"4"}},
        {"max-worst-case", {"3"}}}},
      {"distance", {{"unit", {"min"}}, {"missing", {"-1"}}}}};
  return all;
}

TEST(Request, GivesWhatTheCommandGives) {
  const Words advice{"points(3,5,7)", "points(4,6+,9,20)",
                     "uniform(2,8)",  "normal(50,3)",
                     "points(",       std::string(CONSCHED_EXAMPLES) + "/interruptions.csv"};
  std::mt19937 random(1);
  const auto one_of = [&](const Words& words) { return words.at(random() % words.size()); };
  std::map<int, int> statuses;
  for (int round = 0; round < 500; ++round) {
    const std::string task = one_of({"plan", "plan", "plan", "evaluate", "evaluate", "distance"});
    const auto [first, second] = std::pair{one_of(advice), one_of(advice)};
    const bool json = random() % 2 == 0;
    std::string words = task;
    words += " '" + first + (task == "distance" ? "' '" + second : "") + "'";
    Chosen chosen;
    const std::string naming = one_of({"finish-at", "lambda", "contracts"});
    for (const auto& [name, values] : values_by_task().at(task)) {
      if (name == naming || random() % values_by_task().at(task).size() < 2) {
        const std::string& value = chosen[name] = one_of(values);
        words += " --" + name + (value.empty() ? "" : " '" + value + "'");
      }
    }
    const Request request = task == "plan"       ? Request::plan(first)
                            : task == "evaluate" ? Request::evaluate(first)
                                                 : Request::distance(first, second);
    const Printed expected = from_command(words + (json ? " --format json" : ""));
    Printed found = from_library(request, chosen, json);
    // The command has printed its warnings by the time it fails.
    if (found.first == 2 && expected.second.ends_with(found.second)) {
      found.second = expected.second;
    }
    ASSERT_EQ(found, expected) << words;
    ++statuses[expected.first];
  }
  EXPECT_GT(statuses[0], 100);
  EXPECT_GT(statuses[1], 3);
  EXPECT_GT(statuses[2], 50);
}

TEST(Request, TakesNumbersAndGivesThemBack) {
  const auto advice = consched::Advice::points({12});
  const consched::Answer answer = Request::plan(advice).with("first", 1).with("gap", 0.1).answer();
  // The lengths 1, 3 and 8 end at 12.
  EXPECT_EQ(answer.number("contracts/2/length").value_or(consched::Number()).exact, "8");
  EXPECT_FALSE(answer.number("tolerance"));
  const consched::Answer again = Request::evaluate(advice, answer.schedule()).answer();
  EXPECT_EQ(again.number("consistency").value_or(consched::Number()).exact, "3/2");
  EXPECT_THROW(Request::plan(advice).with("frist", 1), consched::InputError);
  EXPECT_THROW(Request::plan(advice).with("first", 1).with("first", 2), consched::InputError);
}

TEST(Request, TellsItsProgressAndCanBeCancelled) {
  const Request request = Request::plan("lognormal(8,1)").with("first", 10).with("gap", 1e-9);
  std::stop_source stop;
  Words stages;
  const auto progress = [&](std::string_view stage, std::size_t, std::size_t) {
    stages.emplace_back(stage);
    stop.request_stop();
  };
  EXPECT_THROW(request.answer(progress, stop.get_token()), consched::Cancelled);
  EXPECT_EQ(stages, Words{"planning"});
  EXPECT_THROW(Request::plan("points(3)").answer({}, stop.get_token()), consched::Cancelled);
  EXPECT_NO_THROW(Request::plan("points(3)").answer());
}

TEST(Request, ItsProgressNeverRunsBackward) {
  std::vector<double> shares;
  Request::plan("points(100:3,260:1,900:1)")
      .with("first", 10)
      .with("tolerance", "12%")
      .answer([&](std::string_view, std::size_t done, std::size_t total) {
        shares.push_back(static_cast<double>(done) / static_cast<double>(total));
      });
  ASSERT_GT(shares.size(), 10U);
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_EQ(shares.back(), 1);
}

}  // namespace
