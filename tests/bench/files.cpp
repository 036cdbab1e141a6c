// Writes the benchmarks' sample files, and reads one without planning.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <iostream>
#include <iterator>
#include <numbers>
#include <string>

#include "consched/input/load.hpp"
#include "consched/number/random.hpp"

namespace {

double uniform_draw(consched::Random& random) {
  return (static_cast<double>(random.next() >> 11U) + 0.5) * 0x1p-53;
}

/// lognormal(6, 1), by Box and Muller.
double time_draw(consched::Random& random) {
  const double radius = std::sqrt(-2 * std::log(uniform_draw(random)));
  return 0.001 + std::exp(6 + radius * std::cos(2 * std::numbers::pi * uniform_draw(random)));
}

std::string iso_text(long seconds) {
  using namespace std::chrono;
  const year_month_day date{sys_days(days(seconds / 86400))};
  return fmt::format("{}-{:02}-{:02}T{:02}:{:02}:{:02}Z", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
}

/// A row of the same times in another form, with the header above the first.
std::string other_form(const std::string& kind, long row, bool last, consched::Random& random) {
  const auto header = [&](const char* text) { return row == 0 ? text : ""; };
  const double time = time_draw(random);
  const long seconds = std::min(std::lround(std::ceil(time)), 86399L);
  if (kind == "clock") {
    return fmt::format("{}{:02}:{:02}:{:02}\n", header("elapsed\n"), seconds / 3600,
                       seconds / 60 % 60, seconds % 60);
  }
  if (kind == "spans") {
    return fmt::format("{}{},{}\n", header("start,end\n"), iso_text(1700000000 + row),
                       iso_text(1700000000 + row + seconds));
  }
  if (kind == "weights") {
    return fmt::format("{}{:.3f},{}\n", header("time,weight\n"), time, random.between(1, 99));
  }
  if (kind == "lines") {
    return fmt::format("{{\"time\": {:.3f}}}\n", time);
  }
  if (kind == "array") {
    return fmt::format("{}{{\"job\":\"j{}\",\"time\":{:.3f}}}{}", header("["), row % 1000, time,
                       last ? ']' : ',');
  }
  if (kind == "quoted") {
    return fmt::format("{}\"a, b\",\"{:.3f}\"\n", header("\"job\",\"time\"\n"), time);
  }
  if (kind == "crlf") {
    return random.between(1, 20) == 1 ? "NA\r\n" : fmt::format("{:.3f}\r\n", time);
  }
  return kind == "one-fraction" && last ? "1/3\n" : fmt::format("{:.3f}\n", time);
}

void write_samples(const std::string& kind, long count) {
  consched::Random random(kind == "other-decimals" ? 2 : 1);
  std::string text = kind == "wide" ? "job,user,queue,nodes,submitted,run_time,memory,state\n" : "";
  for (long row = 0; row < count; ++row) {
    const auto out = std::back_inserter(text);
    if (kind == "wide") {
      const long user = random.between(1, 999);
      fmt::format_to(out, "{},user{},standard,{},{},{:.3f},{},COMPLETED\n", row, user, user % 64,
                     1700000000 + row, time_draw(random), user * 128);
    } else if (kind == "doubles") {
      fmt::format_to(out, "{}\n", time_draw(random));
    } else if (kind == "censored") {
      const double lifetime = time_draw(random);
      const double stopped = time_draw(random);
      fmt::format_to(out, "{:.3f},{}\n", std::min(lifetime, stopped), lifetime <= stopped ? 1 : 0);
    } else if (kind == "hardest") {
      fmt::format_to(out, "{}\n", 2000 / (1 + uniform_draw(random)));
    } else if (kind == "one-phase") {
      fmt::format_to(out, "{}\n", 3L << random.between(0, 20));
    } else {
      text += other_form(kind, row, row + 1 == count, random);
    }
    if (text.size() > 1000000) {
      std::cout << text;
      text.clear();
    }
  }
  std::cout << text;
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() == 3 && words[0] == "write") {
    write_samples(words[1], std::stol(words[2]));
  } else if (words.size() == 2 && words[0] == "read") {
    std::cout << consched::load_advice(words[1]).reading.used << '\n';
  } else {
    std::cerr << "Usage: bench_files write KIND COUNT\n"
                 "       bench_files read FILE\n";
    return 2;
  }
  return std::cout.flush() ? 0 : 2;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
