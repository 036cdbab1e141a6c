// The reader's fast path gives what the general path gives: the same times, counts, warnings and
// errors, whatever the chunk size and the number of threads.

#include <fmt/core.h>

#include "consched/input/fast_scan.hpp"
#include "consched/support/parallel.hpp"
#include "property-tests/property.hpp"
#include "tests/input/outcome.hpp"

namespace consched::gen {
namespace {

std::string one_text(std::initializer_list<std::string_view> texts) {
  return std::string(*(texts.begin() + pick(0, std::ssize(texts) - 1)));
}

std::string some_digits(long count) {
  const char repeated = one_text({"0", "9", "x", "x", "x", "x"}).front();
  std::string digits = fmt::format("{:018}{:018}", pick(0, 999'999'999'999'999'999),
                                   pick(0, 999'999'999'999'999'999));
  digits.resize(static_cast<std::size_t>(count));
  return repeated == 'x' ? digits : std::string(digits.size(), repeated);
}

/// Around every length at which the fast path changes its method or would overflow.
std::string edge_number(char mark) {
  if (one_in(8)) {
    return one_text({"18446744073709551615", "18446744073709551616", "9999999999999999999",
                     "10000000000000000000", "1e27", "1e28", "1e-27", "1e-28", "0e5", "1e0005"});
  }
  std::string text = some_digits(pick(1, one_in(2) ? 4 : 21));
  if (!one_in(4)) {
    text += mark + some_digits(pick(0, one_in(2) ? 4 : 30));
  }
  return one_in(4) ? text + one_text({"e", "E", "e+", "e-", "e-0"}) + std::to_string(pick(0, 30))
                   : text;
}

std::string odd_cell() {
  return one_in(12) ? one_text({"-1", "x", "1.2.3", "1e", ".", "\"7", "1,5", "5\"", "1\r2", "1/0"})
                    : one_text({"", "NA", "nan", " 7 ", "\"8\"", " \"9\"", "\" 4 \"", "\"\"", "+3",
                                "22/7", "90s", "0", "-", "---", "#1", "t", "5\t", "1'000"});
}

void expect_paths_agree(const std::string& text, ReadOptions options) {
  if (one_in(4)) {
    options.unit = one_in(2) ? fraction(1, 1000) : Rational(86400);
  }
  const auto chunk = static_cast<std::size_t>(one_in(2) ? pick(1, 200) : 1 << 16);
  const std::string general = probe::outcome_of(text, options, 0);
  set_thread_count(one_in(8) ? 3 : 1);
  const std::string fast = probe::outcome_of(text, options, chunk);
  set_thread_count(0);
  replay_with(
      [=] { return fmt::format("{}\nin chunks of {}:\n{}\n\n{}", text, chunk, fast, general); });
  expect(fast == general, "both paths give the same");
}

TEST(InputPaths, AgreeOnOneColumn) {
  for_all(600, [] {
    const char mark = one_in(4) ? ',' : '.';
    const std::string line_end = one_text({"\n", "\r\n"});
    const long decimals = one_in(2) ? 3 : pick(0, 15);
    const long longest = one_in(2) ? 3 : 17 - decimals;
    std::string text = one_text({"", "t\n"});
    for (const std::string& line : pick_list(60, [&] {
           if (one_in(6)) {
             return (one_in(2) ? edge_number(mark) : odd_cell()) + one_text({"\n", "\r\n"});
           }
           return some_digits(pick(1, longest)) +
                  (decimals == 0 ? "" : mark + some_digits(decimals)) + line_end;
         })) {
      text += line;
    }
    text.resize(text.size() - (one_in(3) ? 1 : 0));
    expect_paths_agree(text, {});
  });
}

TEST(InputPaths, AgreeOnAColumnOfATable) {
  for_all(600, [] {
    const std::string delimiter = one_text({",", ";", "\t", "|"});
    const char mark = delimiter != "," && one_in(3) ? ',' : '.';
    const auto note = [&] {
      if (one_in(30)) {
        return one_text({"\"two\nlines\"", "5\" disk", "\"a\"b", "a,b;c\td|e", "\"x\" ", "#"});
      }
      return one_in(4) ? std::string(static_cast<std::size_t>(pick(0, 140)), 'n')
                       : one_text({"a", "", "\"q\"", "\"a,b;c\td|e\"", R"("say ""hi""")"});
    };
    std::string text = fmt::format("a{0}k{0}t{0}b\n", delimiter);
    for (const std::string& line : pick_list(25, [&] {
           const std::string key = one_text({"1", "0", "1", "0", "1.0", " 1", "\"1\"", ""});
           const std::string time = one_in(6) ? odd_cell() : edge_number(mark);
           const std::string first = note();
           const std::string last = note();
           return fmt::format("{1}{0}{2}{0}{3}{0}{4}{5}", delimiter, first, key, time, last,
                              one_text({"\n", "\n", "\r\n", "\n\n"}));
         })) {
      text += line;
    }
    ReadOptions options{.column = "t"};
    if (one_in(2)) {
      options.where.push_back({"k", "1"});
    }
    expect_paths_agree(text, options);
  });
}

TEST(InputPaths, AgreeOnTotalsAndUnits) {
  for_all(400, [] {
    std::string text = "k,t,unit,ok\n";
    for (const std::string& line : pick_list(40, [] {
           const std::string label =
               one_in(30) ? one_text({"Total", "\"a TOTAL\"", " subtotal", "total_cpu", "#a"})
                          : "a";
           const std::string time = one_in(5) ? one_text({"NA", "0", "", "90s", "t"}) : "3";
           const std::string unit = one_in(15) ? one_text({"h", "sec", "", "\"s\"", "unit"}) : "s";
           // Twice, so that a row which the general path passes over is followed by its like.
           return fmt::format("{0},{1},{2},{3}\na,3,{2},1\n", label, time, unit, pick(0, 1));
         })) {
      text += line;
    }
    ReadOptions options{.column = "t"};
    if (one_in(2)) {
      options.totals = one_in(3) ? Totals::keep : Totals::skip;
    }
    if (one_in(2)) {
      options.where.push_back({"ok", "1"});
    }
    expect_paths_agree(text, options);
  });
}

/// Agreement would also hold if the fast path took nothing.
TEST(InputPaths, TheFastPathTakesTheUsualForms) {
  for (const std::string line :
       {"1234.567", "12.345\r", "86400", "1234.5678901234567", "0.00012345678901234567",
        "1.2345678901234567e-05", "3.549200000000000000e+04", "a,\"b, c\",1234.567,d"}) {
    std::string text;
    for (int i = 0; i < 1000; ++i) {
      text += line + "\n";
    }
    const bool table = line.front() == 'a';
    const input::Source source(text);
    const input::Selection selection{.time = table ? 2U : 0U};
    std::size_t left = 0;
    const input::FastTally tally =
        input::scan_fast({&source, 0, text.size()},
                         {.delimiter = table ? std::optional(',') : std::nullopt,
                          .width = table ? 4U : 1U,
                          .selection = &selection,
                          .chunk_bytes = text.size()},
                         [&](const input::Line& /*line*/) { return ++left > 0; }, {})
            .value_or(input::FastTally());
    EXPECT_EQ(left, 1) << line;
    EXPECT_EQ(tally.samples.size(), 999) << line;
  }
}

}  // namespace
}  // namespace consched::gen
