#include "consched/input/bytes/encoding.hpp"

#include <unicase.h>
#include <uninorm.h>
#include <unistr.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <deque>
#include <memory>
#include <new>

#include "consched/input/cursor.hpp"
#include "consched/number/parse.hpp"

namespace consched::input {
namespace {

const std::uint8_t* code_units(std::string_view text) {
  return reinterpret_cast<const std::uint8_t*>(text.data());
}

/// Windows-1252 comes first.
std::deque<Decoder>& code_pages() {
  thread_local std::deque<Decoder> decoders;
  if (decoders.empty()) {
    for (const int page :
         {1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874, 932, 936, 949, 950}) {
      decoders.emplace_back("CP" + std::to_string(page));
    }
  }
  return decoders;
}

std::string_view ascii_form(ucs4_t point, std::string_view original) {
  static constexpr std::string_view full_width =
      R"(!"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_`)"
      "abcdefghijklmnopqrstuvwxyz{|}~";
  constexpr std::u32string_view typeset =
      U"\u00A0\u2007\u2009\u202F\u3000\u2019\u2212\u200B\u200E\u200F\uFEFF";
  // The last four are invisible, and leave nothing.
  if (const std::size_t at = typeset.find(point); at != std::string::npos) {
    return std::string_view("     '-").substr(std::min<std::size_t>(at, 7), 1);
  }
  return point >= 0xFF01 && point <= 0xFF5E ? full_width.substr(point - 0xFF01, 1) : original;
}

}  // namespace

Decoder::Decoder(const std::string& encoding) : handle_(iconv_open("UTF-8", encoding.c_str())) {}

Decoder::~Decoder() {
  if (known()) {
    iconv_close(handle_);
  }
}

bool Decoder::known() const { return reinterpret_cast<std::intptr_t>(handle_) != -1; }

std::string Decoder::take(std::string_view& bytes) {
  std::string text;
  std::array<char, 1024> buffer{};
  for (bool more = known(); more;) {
    char* from = const_cast<char*>(bytes.data());
    std::size_t left = bytes.size();
    char* to = buffer.data();
    std::size_t room = buffer.size();
    more = iconv(handle_, &from, &left, &to, &room) == SIZE_MAX && errno == E2BIG;
    text.append(buffer.data(), to);
    bytes.remove_prefix(bytes.size() - left);
  }
  return text;
}

std::string Decoder::finish() {
  std::array<char, 64> buffer{};
  char* to = buffer.data();
  std::size_t room = buffer.size();
  if (known()) {
    iconv(handle_, nullptr, nullptr, &to, &room);
  }
  return {buffer.data(), to};
}

bool is_utf8(std::string_view text) {
  return is_ascii(text) || u8_check(code_units(text), text.size()) == nullptr;
}

std::string as_utf8(std::string_view text) {
  if (is_utf8(text)) {
    return std::string(text);
  }
  Decoder& western = code_pages().front();
  std::string result = western.take(text);
  while (!text.empty()) {
    result += is_ascii(text.substr(0, 1)) ? text.substr(0, 1) : "\ufffd";
    text.remove_prefix(1);
    result += western.take(text);
  }
  return result;
}

std::string shown(std::string_view text) { return in_quotes(as_utf8(text)); }

std::string plain_cell(std::string_view cell) {
  if (is_ascii(cell)) {
    return std::string(trimmed(cell));
  }
  const std::string text = as_utf8(cell);
  std::string result;
  for (std::string_view rest = text; !rest.empty();) {
    ucs4_t point = 0;
    const auto length = static_cast<std::size_t>(u8_mbtouc(&point, code_units(rest), rest.size()));
    result += ascii_form(point, rest.substr(0, length));
    rest.remove_prefix(length);
  }
  return std::string(trimmed(result));
}

std::string folded(std::string_view text) {
  std::string result = lower_case(plain_cell(text));
  if (!is_ascii(result)) {
    std::size_t length = 0;
    const std::unique_ptr<std::uint8_t, void (*)(void*)> units(
        u8_casefold(code_units(result), result.size(), nullptr, UNINORM_NFC, nullptr, &length),
        std::free);
    if (!units) {
      throw std::bad_alloc();
    }
    result.assign(units.get(), units.get() + length);
  }
  std::ranges::replace_if(result, is_blank, ' ');
  const auto repeats =
      std::ranges::unique(result, [](char a, char b) { return a == ' ' && a == b; });
  result.erase(repeats.begin(), repeats.end());
  return result;
}

bool folds_to(std::string_view text, std::string_view wanted) {
  if (folded(text) == wanted) {
    return true;
  }
  return !is_ascii(wanted) && !is_utf8(text) &&
         std::ranges::any_of(code_pages(), [&](Decoder& page) {
           std::string_view rest = text;
           std::string decoded = page.take(rest);
           decoded += page.finish();
           return rest.empty() && folded(decoded) == wanted;
         });
}

}  // namespace consched::input
