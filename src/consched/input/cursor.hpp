#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

// Small steps over ASCII text, whatever the locale. Each take_ function removes what it returns
// from the front of the text.

namespace consched::input {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

inline bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

inline bool contains(std::string_view text, char c) {
  return text.find(c) != std::string_view::npos;
}

/// Whether `word` is in a list such as "s sec second".
inline bool is_one_of(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    const std::string_view first = list.substr(0, list.find(' '));
    if (first == word) {
      return true;
    }
    list.remove_prefix(std::min(list.size(), first.size() + 1));
  }
  return false;
}

template <typename Predicate>
std::string_view take_while(std::string_view& text, Predicate belongs) {
  std::size_t length = 0;
  while (length < text.size() && belongs(text[length])) {
    ++length;
  }
  const std::string_view taken = text.substr(0, length);
  text.remove_prefix(length);
  return taken;
}

inline bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) {
    return false;
  }
  text.remove_prefix(prefix.size());
  return true;
}

inline bool take_blanks(std::string_view& text) { return !take_while(text, is_blank).empty(); }

inline std::string_view trimmed(std::string_view text) {
  take_blanks(text);
  while (!text.empty() && is_blank(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

inline std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return result;
}

}  // namespace consched::input
