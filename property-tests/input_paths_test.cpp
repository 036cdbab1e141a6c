// However a file is cut into batches, and whether or not the quick rules take a row, the reader
// gives the same times, counts, warnings and errors.

#include <fmt/format.h>

#include "consched/input/rows/number_column.hpp"
#include "consched/input/rows/spans.hpp"
#include "consched/number/parse.hpp"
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

/// Around every length at which the vector code changes its method or would overflow.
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
                    : one_text({"",     "NA", "nan",  " 7 ",      "\"8\"", " \"9\"", "\" 4 \"",
                                "\"\"", "+3", "22/7", "90s",      "0",     "-",      "---",
                                "#1",   "t",  "4+",   "01:02:03", "5\t",   "1'000"});
}

void expect_paths_agree(const std::string& text, ReadOptions options) {
  if (one_in(4)) {
    options.unit = one_in(2) ? fraction(1, 1000) : Rational(86400);
  }
  const auto chunk = static_cast<std::size_t>(one_in(2) ? pick(1, 200) : 1 << 16);
  set_thread_count(1);
  const std::string general = probe::plain_outcome_of(text, options);
  set_thread_count(one_in(3) ? 3 : 1);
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
           // Twice, so that a row which is passed over is followed by its like.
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

/// Now and then with one byte wrong.
std::string marred(std::string text) {
  if (one_in(25)) {
    text[static_cast<std::size_t>(pick(0, std::ssize(text) - 1))] =
        one_text({"/", ":", "9", "6", "3", "x"})[0];
  }
  return text;
}

TEST(InputPaths, AgreeOnClocksSpansAndEvents) {
  for_all(400, [] {
    const std::string zone = one_text({"Z", "", "+01:00", " CET"});
    const long decimals = one_in(2) ? 0 : pick(1, 10);
    const auto stamp = [&](long year) {
      const long day = one_in(9) ? pick(29, 31) : pick(1, 28);
      return marred(fmt::format("{}-{:02}-{:02}T{:02}:{:02}:{:02}", year, pick(1, 12), day,
                                pick(0, 23), pick(0, 59), pick(0, 60)) +
                    (decimals > 0 ? "." + some_digits(decimals) : "") +
                    (one_in(40) ? "-02:00" : zone));
    };
    std::string text = "a,b,t,w,k\n";
    for (const std::string& line : pick_list(6, [&] {
           const long year = pick(1999, 2099);
           const std::string clock =
               marred(fmt::format("{}{:02}:{:02}:{:02}", one_text({"", "", "3-"}), pick(0, 24),
                                  pick(0, 59), pick(0, 59)));
           const std::string start = stamp(year);
           const std::string end = stamp(year + 1);
           return fmt::format("{},{},{},{},{}\n", start, end, clock, pick(0, 3),
                              one_text({"up", "down", "Down", "do*", ""}));
         })) {
      text += line;
    }
    ReadOptions options =
        one_in(2) ? ReadOptions{.column = "t"} : ReadOptions{.start = "a", .end = "b"};
    options.weights = one_text({"", "w"});
    (one_in(2) ? options.events : options.where)
        .push_back({"k", one_text({"down", "do*"}), one_in(2)});
    expect_paths_agree(text, options);
  });
}

TEST(InputPaths, AgreeOnJson) {
  for_all(300, [] {
    const bool array = one_in(2);
    std::string text = array ? "[" : "";
    const std::string first = R"({"t": 1.5, "k": "a"})";
    // Rows lie beyond the sample too, and strings and inner lists look like the starts of rows.
    for (long row = one_in(4) ? 0 : 260; row >= 0; --row) {
      text += first + (array ? "," : "\n");
    }
    for (const std::string& row : pick_list(12, [&] {
           const std::string time =
               one_in(4) ? one_text({"null", R"("90s")", R"("4+")", "0", "1.234", "[1]", "-"})
                         : std::to_string(pick(1, 999));
           const std::string other =
               one_text({R"("a")", R"("}, {\"t\": 9}")", R"([{"t": 7}, {"t": 8}])",
                         "[\n{\"t\": 7},\n{}]", R"("Total")", "/* ,\n{ */ 1"});
           return fmt::format(R"({{"k": {}, "t":{}}}{})", other, time,
                              array ? one_text({",", ",\n  "}) : "\n");
         })) {
      text += row;
    }
    text += first + (array ? "]" : "");
    ReadOptions options{.column = "t"};
    options.totals = one_in(3) ? std::nullopt : std::optional(Totals::skip);
    expect_paths_agree(text, options);
  });
}

TEST(InputPaths, NumbersHaveTheValuesThatGmpReads) {
  for_all(600, [] {
    input::Window window;
    input::NumberColumn column(DecimalMark::point);
    const std::array cells{edge_number('.'), edge_number('.')};
    replay_with([=] { return cells[0] + " " + cells[1]; });
    // The first of a shape takes the general rules, and the second the vector code.
    std::vector<input::Amount> read;
    for (const std::string& cell : {cells[0], cells[0], cells[1], cells[1]}) {
      read.push_back(column.read(window.keep(cell), {}).value_or(input::TimeValue{-1}).value);
      expect(read.back().rational() == parse_rational(cell), "a number is read exactly");
    }
    const Rational a = parse_rational(cells[0]);
    const Rational b = parse_rational(cells[1]);
    expect((read[1] + read[3]).rational() == a + b && (read[1] - read[3]).rational() == a - b &&
               (-read[1] * read[3]).rational() == -a * b && (read[1] < read[3]) == (a < b),
           "and so is its arithmetic");
  });
}

/// Agreement would also hold if the quick rules took nothing.
TEST(InputPaths, TheQuickRulesTakeTheUsualForms) {
  input::Window window;
  Decimal time;
  for (const char* text :
       {"1234.567", "12.345", "86400", "1234.5678901234567", "0.00012345678901234567"}) {
    input::NumberColumn column(DecimalMark::point);
    const std::string_view cell = window.keep(text);
    column.read(cell, {});
    EXPECT_TRUE(column.read_quickly(cell, time)) << text;
  }
  for (const std::string& tail : std::vector<std::string>{"", "Z", ".250+01:00"}) {
    input::Spans spans({});
    const std::string_view start = window.keep("2024-02-28T23:00:00", tail);
    const std::string_view end = window.keep("2024-03-01T00:00:00", tail);
    spans.read(start, end, {});
    ASSERT_TRUE(spans.read_quickly(start, end, time)) << tail;
    EXPECT_EQ(input::Amount(time).rational(), 25 * 3600);
  }
}

}  // namespace
}  // namespace consched::gen
