#include "consched/input/aligned.hpp"

#include "consched/input/cell.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/duration.hpp"

namespace consched::input {
namespace {

using Words = std::vector<std::string_view>;

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

std::size_t characters_between(const char* begin, const char* end) {
  return static_cast<std::size_t>(std::count_if(begin, end, starts_character));
}

std::string_view spanning(std::string_view first, std::string_view last) {
  return {first.begin(), last.end()};
}

bool one_space_apart(std::string_view first, std::string_view second) {
  return second.begin() - first.end() == 1 && *first.end() == ' ';
}

Words words_of(std::string_view line) {
  Words words;
  for (take_blanks(line); !line.empty(); take_blanks(line)) {
    const std::size_t closing = line.starts_with('"') ? line.find('"', 1) : std::string_view::npos;
    const std::string_view start = line;
    line.remove_prefix(closing == std::string_view::npos ? 0 : closing);
    const std::string_view word =
        spanning(start, take_while(line, [](char c) { return !is_blank(c); }));
    if (!words.empty() && one_space_apart(words.back(), word) && is_digit(words.back().back()) &&
        !is_digit(word.front()) && unit_seconds(word.substr(0, word.find(','))) &&
        kind_of(words.back()) == CellKind::time) {
      words.back() = spanning(words.back(), word);
    } else {
      words.push_back(word);
    }
  }
  return words;
}

/// The last word of the longest timestamp or duration that starts at `first`.
std::size_t phrase_end(const Words& words, std::size_t first) {
  constexpr std::size_t most_words = 6;
  std::size_t end = first;
  bool digits_meet = false;
  for (std::size_t last = first + 1; last < std::min(words.size(), first + most_words) &&
                                     one_space_apart(words[last - 1], words[last]);
       ++last) {
    // "2 100 ms" is two cells, though 2 100 could be a number.
    digits_meet = digits_meet || is_digit(words[last - 1].back());
    const std::string_view text = spanning(words[first], words[last]);
    if (digits_meet && !contains(text, ':')) {
      continue;
    }
    const CellKind kind = kind_of(text);
    if (kind == CellKind::timestamp || (kind == CellKind::time && !digits_meet)) {
      end = last;
    }
  }
  return end;
}

std::string_view unquoted(std::string_view cell) {
  const bool quoted = cell.size() >= 2 && cell.find('"', 1) == cell.size() - 1 && cell[0] == '"';
  return quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

bool split_at_cuts(std::string_view line, const std::vector<std::size_t>& cuts,
                   std::vector<std::string>& cells) {
  Words spans(cuts.size() + 1);
  std::size_t column = 0;
  std::size_t position = 0;
  const char* counted = line.data();
  for (const std::string_view word : words_of(line)) {
    position += characters_between(counted, word.begin());
    while (column < cuts.size() && position >= cuts[column]) {
      ++column;
    }
    position += characters_between(word.begin(), word.end());
    counted = word.end();
    if (column < cuts.size() && position > cuts[column]) {
      return false;
    }
    spans[column] = spans[column].empty() ? word : spanning(spans[column], word);
  }
  for (const std::string_view span : spans) {
    cells.emplace_back(unquoted(span));
  }
  return true;
}

}  // namespace

bool split_aligned(std::string_view line, const Dialect& dialect, std::vector<std::string>& cells) {
  if (dialect.kind == Dialect::Kind::fixed) {
    return split_at_cuts(line, dialect.cuts, cells);
  }
  const Words words = words_of(line);
  for (std::size_t first = 0; first < words.size();) {
    std::size_t last = dialect.kind == Dialect::Kind::phrases ? phrase_end(words, first) : first;
    while (dialect.kind == Dialect::Kind::gaps && last + 1 < words.size() &&
           one_space_apart(words[last], words[last + 1])) {
      ++last;
    }
    cells.emplace_back(unquoted(spanning(words[first], words[last])));
    first = last + 1;
  }
  return true;
}

std::vector<std::size_t> find_cuts(const std::vector<std::string>& lines) {
  std::vector<bool> inked;
  std::vector<bool> named;
  for (const std::string& line : lines) {
    std::size_t position = 0;
    for (const char byte : line) {
      if (starts_character(byte)) {
        inked.resize(std::max(inked.size(), ++position));
        inked[position - 1] = inked[position - 1] || !is_blank(byte);
      }
    }
    if (named.empty()) {
      named = inked;
    }
  }
  std::vector<std::size_t> cuts;
  bool first = true;
  for (std::size_t begin = 0; begin < inked.size(); ++begin) {
    std::size_t end = begin;
    bool has_name = false;
    for (; end < inked.size() && inked[end]; ++end) {
      has_name = has_name || (end < named.size() && named[end]);
    }
    if (has_name && !first) {
      cuts.push_back(begin - 1);
    }
    first = first && end == begin;
    begin = end;
  }
  return cuts;
}

}  // namespace consched::input
