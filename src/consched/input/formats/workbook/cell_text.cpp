#include "consched/input/formats/workbook/cell_text.hpp"

#include <charconv>
#include <chrono>
#include <cmath>

#include "consched/input/cursor.hpp"
#include "consched/input/message.hpp"

namespace consched::input {
namespace {

constexpr long day_ms = 86'400'000;

std::string clock_text(long ms) {
  const std::string whole =
      fmt::format("{:02}:{:02}:{:02}", ms / 3'600'000, ms / 60'000 % 60, ms / 1000 % 60);
  return ms % 1000 == 0 ? whole : fmt::format("{}.{:03}", whole, ms % 1000);
}

std::string date_text(long ms, bool from_1904) {
  using namespace std::chrono_literals;
  // The older system counts a 29 February 1900, which never was, as its day 60.
  const std::chrono::sys_days zero =
      from_1904 ? 1904y / 1 / 1 : (ms < 61 * day_ms ? 1899y / 12 / 31 : 1899y / 12 / 30);
  const std::chrono::year_month_day date(zero + std::chrono::days(ms / day_ms));
  return fmt::format("{:04}-{:02}-{:02} {}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     clock_text(ms % day_ms));
}

/// Takes one section of a format, and gives its codes and brackets without the literal text.
std::string take_section(std::string_view& format) {
  std::string codes;
  while (!format.empty() && !take(format, ";")) {
    if (take(format, "\"")) {
      take_while(format, [](char c) { return c != '"'; });
    } else if (format.starts_with('[')) {
      // Of colours, locales and conditions, only the last are kept, and go to the front.
      const std::string inner(take_while(format, [](char c) { return c != ']'; }).substr(1));
      codes += is_one_of(inner, "h hh m mm s ss") ? "[" : "";
      codes.insert(0, contains("<=>", inner[0]) ? inner + "]" : "");
    } else if (!take(format, "\\") && !take(format, "_") && !take(format, "*")) {
      codes += format.front();
    }
    format.remove_prefix(format.empty() ? 0 : 1);
  }
  return codes;
}

NumberStyle style_of_codes(std::string_view codes) {
  const auto has = [&](std::string_view any) { return codes.find_first_of(any) != codes.npos; };
  if (has("[") || codes.find("general") != codes.npos || codes.find_first_of("0#") == 0) {
    return has("[") ? NumberStyle::duration : NumberStyle::plain;
  }
  // Days before a time, as in "d hh:mm", count the days of a duration.
  if (has("ydmhs")) {
    return has("hs") && !has("y") ? NumberStyle::clock : NumberStyle::date;
  }
  const bool wordless = is_ascii(codes) && std::ranges::none_of(codes, is_letter);
  return (wordless || has("0#?")) && !has(":") ? NumberStyle::plain : NumberStyle::unknown;
}

}  // namespace

// ECMA-376, part 1, 18.8.30, ten ids to a group. Those from 27 and from 50 on are East Asian, and a
// date in one locale may be a time in another. Those from 59 on are Thai.
NumberStyle builtin_style(std::size_t id) {
  constexpr std::string_view letters = "p?dct";  // In the order of NumberStyle.
  constexpr std::string_view styles =
      "pppppppppp ppppddddcc ccd????ddd ddccccdppp ppppptttpp dddddccddp ppp????ppp pddddccdtt td";
  return static_cast<NumberStyle>(letters.find(id <= 81 ? styles[id + id / 10] : '?'));
}

// Without conditions, the first section is for positive numbers. With them, a cell holds days if
// any section that a positive number can reach shows it so.
NumberStyle style_of_format(std::string_view code) {
  const std::string lowered = lower_case(code);
  std::string_view rest = lowered;
  NumberStyle style = NumberStyle::plain;
  for (bool more = true; more;) {
    const std::string section = take_section(rest);
    const std::size_t codes = section.find(']') + 1;
    more = codes > 0 && !is_one_of(section.substr(0, codes), ">0] >=0] <>0]");
    if (!is_one_of(section.substr(0, codes), "<0] <=0] =0]")) {
      style = std::max(style, style_of_codes(std::string_view(section).substr(codes)));
    }
  }
  return style;
}

std::string unescaped(std::string_view stored) {
  std::string text;
  std::string units;
  for (std::uint16_t unit = 0; !stored.empty() || !units.empty();) {
    if (stored.size() >= 7 && stored.starts_with("_x") && stored[6] == '_' &&
        std::from_chars(&stored[2], &stored[6], unit, 16).ptr == &stored[6]) {
      units += {static_cast<char>(unit >> 8U), static_cast<char>(unit)};
      stored.remove_prefix(7);
    } else if (std::string_view bytes = units; !bytes.empty()) {
      text += Decoder("UTF-16BE").take(bytes);
      units.clear();
    } else {
      text += stored.substr(0, stored.find('_', 1));
      stored.remove_prefix(std::min(stored.find('_', 1), stored.size()));
    }
  }
  return text;
}

std::string stored_number_text(std::string_view stored, NumberStyle style, bool from_1904) {
  constexpr double last_day = 2'958'466;
  // No lifetime that is shown as a clock time lasts for 27 years, but every date is as late.
  constexpr double longest_clock = 10'000;
  double value = 0;
  const auto [end, fault] = std::from_chars(stored.begin(), stored.end(), value);
  if (fault != std::errc() || end != stored.end() ||
      (style < NumberStyle::date && all_digits(stored))) {
    return std::string(stored);
  }
  if (style < NumberStyle::date || !(std::abs(value) < last_day)) {
    const std::string text = fmt::format("{:.15g}", value);
    // A fourth decimal keeps 1.234 from being taken for thousands.
    return text.size() > 4 && text[text.size() - 4] == '.' ? text + "0" : text;
  }
  const long ms = std::lround(std::abs(value) * day_ms);
  const bool date = value >= 0 && (style == NumberStyle::date ||
                                   (style == NumberStyle::clock && value >= longest_clock));
  return date ? date_text(ms, from_1904) : (value < 0 ? "-" : "") + clock_text(ms);
}

}  // namespace consched::input
