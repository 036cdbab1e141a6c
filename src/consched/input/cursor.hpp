#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

// Small steps over ASCII text, whatever the locale. Each take_ function removes what it returns
// from the front of the text. They run for every cell, and must be inlined however large the unit.

namespace consched::input {

constexpr auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
constexpr auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
constexpr auto is_blank = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };

constexpr char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }

inline bool is_ascii(std::string_view text) {
  std::uint64_t bits = 0;
  for (std::uint64_t word = 0; text.size() >= 8; text.remove_prefix(8)) {
    std::memcpy(&word, text.data(), 8);
    bits |= word;
  }
  for (const char c : text) {
    bits |= static_cast<unsigned char>(c);
  }
  return (bits & 0x8080808080808080) == 0;
}

inline bool all_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

/// ==, without a call for texts of one character and for most that differ.
[[gnu::always_inline]] inline bool is_same(std::string_view a, std::string_view b) {
  return a.size() == b.size() && (a.empty() || (a[0] == b[0] && (a.size() == 1 || a == b)));
}

[[gnu::always_inline]] inline bool contains(std::string_view text, char c) {
  // Most texts here are shorter than a call to memchr is worth.
  for (std::size_t i = 0; i < text.size() && text.size() <= 16; ++i) {
    if (text[i] == c) {
      return true;
    }
  }
  return text.size() > 16 && text.find(c) != std::string_view::npos;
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
[[gnu::always_inline]] inline std::string_view take_while(std::string_view& text,
                                                          Predicate belongs) {
  std::size_t length = 0;
  while (length < text.size() && belongs(text[length])) {
    ++length;
  }
  const std::string_view taken(text.begin(), text.begin() + length);
  text.remove_prefix(length);
  return taken;
}

[[gnu::always_inline]] inline bool take(std::string_view& text, std::string_view prefix) {
  if (text.size() < prefix.size() ||
      !is_same({text.begin(), text.begin() + prefix.size()}, prefix)) {
    return false;
  }
  text.remove_prefix(prefix.size());
  return true;
}

/// `word` is in lower case, and the text may be in any.
inline bool take_any_case(std::string_view& text, std::string_view word) {
  const bool found =
      text.size() >= word.size() && std::equal(word.begin(), word.end(), text.begin(),
                                               [](char a, char b) { return a == lower_case(b); });
  text.remove_prefix(found ? word.size() : 0);
  return found;
}

[[gnu::always_inline]] inline bool take_blanks(std::string_view& text) {
  return !take_while(text, is_blank).empty();
}

[[gnu::always_inline]] inline std::string_view trimmed(std::string_view text) {
  take_blanks(text);
  while (!text.empty() && is_blank(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

inline std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    c = lower_case(c);
  }
  return result;
}

}  // namespace consched::input
