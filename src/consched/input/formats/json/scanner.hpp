#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "consched/input/bytes/scan.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/limits.hpp"

namespace consched::input {

struct JsonToken {
  enum class Kind { absent, null, number, text, array, object };
  Kind kind = Kind::absent;
  /// A scalar as the text of a cell, whose digits never become a double. Others as written.
  std::string_view text;
};

/// Walks over the JSON in a Window without copying it, from any value on. Beside JSON it takes
/// comments, and Python's NaN and Infinity. Throws PlacedError for anything else.
class JsonScanner {
 public:
  /// Strings with escapes are decoded into `window`.
  JsonScanner(std::string_view text, std::size_t line, Window& window, std::size_t depth = 0)
      : at_(text.begin()), end_(text.end()), line_(line), depth_(depth), window_(window) {}

  const char* at() const { return at_; }
  const char* end() const { return end_; }
  std::size_t line() const { return line_; }
  /// Whether what was read, or what went wrong, may depend on text beyond the end.
  bool near_end() const { return end_ - at_ < 16; }

  /// Moves to the next token, and returns its first character.
  char peek() {
    if (*at_ == ' ' || *at_ == '\n') {
      line_ += *at_++ == '\n' ? 1U : 0U;
    }
    return *at_ > ' ' && *at_ != '/' ? *at_ : pass_blanks();
  }
  bool done() { return peek() == '\0' && at_ >= end_; }
  bool take(char c) {
    const bool found = peek() == c;
    at_ += found ? 1 : 0;
    return found;
  }

  /// Passes over any value.
  JsonToken value() {
    const char first = peek();
    if (first == '"') {
      return {JsonToken::Kind::text, trimmed(string())};
    }
    return is_digit(first) ? number() : other_value();
  }

  /// At an array: `each()` must pass over one value.
  template <typename Each>
  void elements(const Each& each, char closing = ']') {
    open();
    for (bool more = !take(closing); more; more = goes_on(closing)) {
      each();
    }
    --depth_;
  }

  /// At an object: so must `each(key)`.
  void members(const auto& each) {
    elements([&] { each(key()); }, '}');
  }

  /// A member's name and its colon.
  std::string_view key() {
    if (peek() != '"') {
      fail("a name in double quotes");
    }
    const std::string_view name = string();
    if (!take(':')) {
      fail("a colon");
    }
    return name;
  }

  /// After an item: takes a comma, or else the closing bracket.
  bool goes_on(char closing) {
    const bool comma = take(',');
    if (!comma && !take(closing)) {
      fail(closing == ']' ? "a comma or ']'" : "a comma or '}'");
    }
    return comma;
  }

  [[noreturn]] void fail(std::string_view expected) const;

 private:
  std::string_view string() {
    const char* stop = find_first(at_ + 1, end_, '"', '\\', '\n');
    if (*stop != '"' || stop - at_ > static_cast<long>(most_line_bytes)) [[unlikely]] {
      return escaped_string();
    }
    const std::string_view text(at_ + 1, stop);
    at_ = stop + 1;
    return text;
  }

  JsonToken number() {
    const char* at = at_ + (*at_ == '-' ? 1 : 0);
    const auto digits = [&] {
      if (!is_digit(*at)) {
        at_ = at;
        fail("a digit");
      }
      while (is_digit(*++at)) {
      }
    };
    *at == '0' ? static_cast<void>(++at) : digits();
    if (*at == '.') {
      ++at;
      digits();
    }
    if (*at == 'e' || *at == 'E') {
      at += at[1] == '+' || at[1] == '-' ? 2 : 1;
      digits();
    }
    if (is_digit(*at)) {
      fail("a number without a leading zero");
    }
    return {JsonToken::Kind::number, {std::exchange(at_, at), at}};
  }

  char pass_blanks();
  void open();
  JsonToken other_value();
  std::string_view escaped_string();
  void take_escape(std::string& text);

  const char* at_;
  const char* end_;
  std::size_t line_;
  std::size_t depth_;
  Window& window_;
};

}  // namespace consched::input
