#include "consched/input/formats/json/scanner.hpp"

#include <unistr.h>

#include <array>
#include <charconv>

#include "consched/input/message.hpp"

namespace consched::input {

[[gnu::noinline]] void JsonScanner::fail(std::string_view expected) const {
  std::string_view rest(at_, std::min(end_, at_ + 30));
  rest = rest.substr(0, rest.find_first_of("\r\n"));
  const bool legacy = !is_ascii({at_ - 4, at_});
  throw PlacedError(
      {line_},
      fmt::format(": invalid JSON at {}: expected {}{}", at_ < end_ ? shown(rest) : "the end",
                  expected, legacy ? "; if the file is not UTF-8, name its --encoding" : ""));
}

[[gnu::noinline]] char JsonScanner::pass_blanks() {
  for (bool in_comment = false; at_ < end_; ++at_) {
    if (*at_ == '\n') {
      ++line_;
    } else if (in_comment) {
      in_comment = *at_ != '*' || at_[1] != '/';
      at_ += in_comment ? 0 : 1;
    } else if (*at_ == '/' && at_[1] == '/') {
      at_ = find_first(at_, end_, '\n', '\r') - 1;
    } else if (*at_ == '/' && at_[1] == '*') {
      in_comment = true;
      ++at_;
    } else if (!is_blank(*at_)) {
      return *at_;
    }
  }
  return '\0';
}

void JsonScanner::open() {
  if (++depth_ > most_nesting) {
    throw PlacedError(
        {line_}, fmt::format(": the JSON is nested deeper than the limit of {}", most_nesting));
  }
  ++at_;
}

[[gnu::noinline]] JsonToken JsonScanner::other_value() {
  using enum JsonToken::Kind;
  const char* const begin = at_;
  if (*begin == '[') {
    elements([&] { value(); });
    return {array, {begin, at_}};
  }
  if (*begin == '{') {
    members([&](std::string_view /*key*/) { value(); });
    return {object, {begin, at_}};
  }
  for (const std::string_view word : {"null", "true", "false", "NaN", "Infinity", "-Infinity"}) {
    if (std::string_view(begin, end_).starts_with(word)) {
      at_ += word.size();
      return {word == "null" || word == "NaN" ? null : text, {begin, at_}};
    }
  }
  if (*begin != '-') {
    fail("a value");
  }
  return this->number();
}

[[gnu::noinline]] std::string_view JsonScanner::escaped_string() {
  std::string text;
  for (const char* const begin = at_++;;) {
    const char* stop = find_first(at_, end_, '"', '\\', '\n');
    if (stop - begin > static_cast<long>(most_line_bytes)) {
      throw PlacedError({line_}, fmt::format(": a JSON value is longer than the limit of {} MiB",
                                             most_line_bytes >> 20U));
    }
    text.append(std::exchange(at_, stop), stop);
    if (*at_ == '"') {
      ++at_;
      return window_.keep(text);
    }
    if (*at_ != '\\') {
      fail("a closing quote");
    }
    take_escape(text);
  }
}

void JsonScanner::take_escape(std::string& text) {
  if (const std::size_t known = std::string_view("\"\\/bfnrt").find(at_[1]);
      known != std::string_view::npos) {
    text += "\"\\/\b\f\n\r\t"[known];
    at_ += 2;
    return;
  }
  const auto unit = [&] {
    std::uint16_t value = 0;
    if (end_ - at_ < 6 || at_[0] != '\\' || at_[1] != 'u' ||
        std::from_chars(at_ + 2, at_ + 6, value, 16).ptr != at_ + 6) {
      fail("an escape such as \\n or \\u00e9");
    }
    at_ += 6;
    return ucs4_t{value};
  };
  ucs4_t point = unit();
  if (point >> 10U == 0x36 && at_[0] == '\\' && at_[1] == 'u') {
    point = 0x10000 + ((point & 0x3FFU) << 10U) + (unit() & 0x3FFU);
  }
  std::array<std::uint8_t, 6> bytes{};
  const int length = u8_uctomb(bytes.data(), point >> 11U == 0x1B ? 0xFFFD : point, 6);
  text.append(bytes.begin(), bytes.begin() + length);
}

}  // namespace consched::input
