#include <ranges>
#include <span>
#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/input/formats/text/dialect.hpp"
#include "consched/input/values/cell.hpp"
#include "consched/input/values/time_value.hpp"
#include "consched/input/values/timestamp.hpp"

namespace consched::input {
namespace {

using Words = std::vector<std::string_view>;

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

std::string_view spanning(std::string_view first, std::string_view last) {
  return {first.begin(), last.end()};
}

bool one_space_apart(std::string_view first, std::string_view second) {
  return second.begin() - first.end() == 1 && *first.end() == ' ';
}

/// Where the quote closes that a line starts with, or 0. LSF doubles a quote inside, and R writes a
/// backslash before it; a lone one of those is rather the end of a path.
std::size_t closing_quote(std::string_view line) {
  bool inner = false;
  for (std::size_t at = line.find('"', 1); at != std::string_view::npos;
       at = line.find('"', at + 1)) {
    const bool ends_word = at + 1 == line.size() || is_blank(line[at + 1]);
    if (line[at - 1] == '\\' && (inner || !ends_word)) {
      inner = !inner;
    } else if (line.substr(at + 1).starts_with('"')) {
      ++at;
    } else {
      return at;
    }
  }
  return 0;
}

std::string_view take_word(std::string_view& line) {
  const std::string_view start = line;
  line.remove_prefix(line.starts_with('"') ? closing_quote(line) : 0);
  return spanning(start, take_while(line, [](char c) { return !is_blank(c); }));
}

bool is_unit_of(std::string_view number, std::string_view word) {
  return is_digit(number.back()) && !is_digit(word.front()) && one_space_apart(number, word) &&
         read_unit(word.substr(0, word.find(','))) && kind_of(number) == CellKind::time;
}

void split_words(std::string_view line, Words& words) {
  for (take_blanks(line); !line.empty(); take_blanks(line)) {
    const std::string_view word = take_word(line);
    if (!words.empty() && is_unit_of(words.back(), word)) {
      words.back() = spanning(words.back(), word);
    } else {
      words.push_back(word);
    }
  }
}

/// Spares most words the trial: "21 Dec", "Dec 21", "2024-05-01 10:00" and "1h 30m" go on.
bool may_go_on(std::string_view word, std::string_view next) {
  if (is_letter(word.front())) {
    return is_calendar_word(word);
  }
  return std::ranges::all_of(word, [](char c) { return is_digit(c) || c == '.'; }) &&
                 std::ranges::count(word, '.') < 2
             ? is_calendar_word(next)
             : std::ranges::any_of(word, is_digit);
}

/// The last word of the longest timestamp or duration that starts at `first`.
std::size_t phrase_end(const Words& words, std::size_t first) {
  constexpr std::size_t most_words = 6;
  // HTCondor's "7/2  11:10" has no year, and its day is padded.
  if (const std::string_view day = words[first];
      is_digit(day[0]) && day.size() <= 5 && first + 1 < words.size() && contains(day, '/') &&
      words[first + 1].end() - day.end() <= 7 && contains(words[first + 1], ':')) {
    return first + 1;
  }
  std::size_t end = first;
  bool digits_meet = false;
  for (std::size_t last = first + 1; last < std::min(words.size(), first + most_words) &&
                                     one_space_apart(words[last - 1], words[last]) &&
                                     (last > first + 1 || may_go_on(words[first], words[last]));
       ++last) {
    // "2 100 ms" is two cells, though 2 100 could be a number.
    digits_meet = digits_meet || is_digit(words[last - 1].back());
    const std::string_view text = spanning(words[first], words[last]);
    if (digits_meet && !contains(text, ':')) {
      continue;
    }
    // A last word in capitals is as likely a state as a zone.
    const auto stamp = read_timestamp(text);
    if (stamp ? !stamp->has_zone_name() || is_digit(text.back())
              : !digits_meet && kind_of(text) == CellKind::time) {
      end = last;
    }
  }
  return end;
}

bool split_at_cuts(std::string_view line, const std::vector<std::size_t>& cuts, Words& cells) {
  const bool ascii = is_ascii(line);
  std::size_t from = 0;
  std::size_t position = 0;
  for (const std::size_t cut : cuts) {
    std::size_t to = ascii ? std::min(cut, line.size()) : from;
    for (; !ascii && to < line.size() && (position < cut || !starts_character(line[to])); ++to) {
      position += starts_character(line[to]) ? 1U : 0U;
    }
    const std::string_view cell = trimmed(line.substr(from, to - from));
    std::string_view rest = line.substr(to);
    if (!cell.empty() && cell.end() == rest.begin() && !rest.empty() &&
        (!is_blank(rest.front()) ||
         (take_blanks(rest) && !rest.empty() && is_unit_of(cell, take_word(rest))))) {
      return false;
    }
    cells.push_back(cell);
    from = to;
  }
  cells.push_back(line.substr(from));
  return true;
}

/// A run of positions, in characters, at which some line is not blank.
struct Ink {
  long begin;
  long end;
  bool name;
};

std::vector<Ink> ink_of(std::span<const std::string> lines, bool name) {
  std::string inked;
  for (const std::string& line : lines) {
    inked.resize(std::max(inked.size(), line.size() + 1), ' ');
    auto mark = inked.begin();
    for (const char byte : line | std::views::filter(starts_character)) {
      *mark = is_blank(byte) ? *mark : 'x';
      ++mark;
    }
  }
  std::vector<Ink> runs;
  for (std::size_t at = inked.find('x'); at != std::string::npos; at = inked.find('x', at)) {
    const auto begin = static_cast<long>(std::exchange(at, inked.find(' ', at)));
    runs.push_back({begin, static_cast<long>(at), name});
  }
  return runs;
}

void cut_before(long cell, long name, Dialect& dialect) {
  dialect.cuts.push_back(static_cast<std::size_t>(std::max(cell - 1, 0L)));
  dialect.heading_cuts.push_back(static_cast<std::size_t>(std::max(name - 1, 0L)));
}

/// Cuts where the cells and the names, moved by `shift`, are all blank. Returns whether that fits.
/// It does not if names that stand apart share a column, or if a name has no cells while it was
/// moved or some cells stand apart from those of their column.
bool line_up(const std::vector<Ink>& names, std::vector<Ink> all, long shift, Dialect& dialect) {
  for (const Ink& name : names) {
    all.push_back({name.begin + shift, name.end + shift, true});
  }
  std::ranges::sort(all, {}, &Ink::begin);
  dialect.cuts = dialect.heading_cuts = {};
  bool crowded = false;
  bool empty = false;
  bool apart = shift != 0;
  long cell_end = 0;
  for (auto ink = all.begin(); ink != all.end();) {
    const auto first = ink;
    const Ink* name = nullptr;
    bool filled = false;
    const long gap = first->begin - cell_end;
    for (long end = first->begin; ink != all.end() && ink->begin <= end; ++ink) {
      end = std::max(end, ink->end);
      if (!ink->name) {
        apart |= std::exchange(filled, true) && ink->begin > cell_end + 1;
        cell_end = ink->end;
      } else if (const Ink* before = std::exchange(name, &*ink); before != nullptr) {
        crowded |= ink->begin > before->end + 1;
      } else if (first != all.begin()) {
        cut_before(first->begin, ink->begin - shift, dialect);
      }
    }
    // R and pandas leave the first column without a name.
    crowded |= name == nullptr && (first == all.begin() ? shift != 0 : gap > 1);
    apart |= name == nullptr && first == all.begin();
    empty |= !filled;
  }
  return !crowded && !(empty && apart);
}

}  // namespace

bool for_each_pair(std::string_view line,
                   const std::function<void(std::string_view, std::string_view)>& take_pair) {
  bool all = true;
  for (take_blanks(line); !line.empty(); take_blanks(line)) {
    const std::string_view key = take_while(line, [](char c) { return c != '=' && !is_blank(c); });
    if (take(line, "=")) {
      take_pair(key.substr(key.rfind(';') + 1), take_word(line));
    } else {
      all = false;
    }
  }
  return all;
}

bool split_aligned(std::string_view line, const Dialect& dialect, Words& cells) {
  cells.clear();
  if (dialect.kind == Dialect::Kind::fixed) {
    return split_at_cuts(line, line == dialect.heading ? dialect.heading_cuts : dialect.cuts,
                         cells);
  }
  if (dialect.kind == Dialect::Kind::pairs) {
    cells.assign(dialect.keys.size(), line.substr(0, 0));
    for_each_pair(line, [&](std::string_view key, std::string_view value) {
      if (const auto found = std::ranges::find(dialect.keys, key); found != dialect.keys.end()) {
        cells[static_cast<std::size_t>(found - dialect.keys.begin())] = value;
      }
    });
    return true;
  }
  split_words(line, cells);
  std::size_t count = dialect.kind == Dialect::Kind::words ? cells.size() : 0;
  for (std::size_t first = count; first < cells.size();) {
    std::size_t last = dialect.kind == Dialect::Kind::phrases ? phrase_end(cells, first) : first;
    while (dialect.kind == Dialect::Kind::gaps && last + 1 < cells.size() &&
           one_space_apart(cells[last], cells[last + 1])) {
      ++last;
    }
    last = count + 1 == dialect.last_cell ? cells.size() - 1 : last;
    cells[count++] = spanning(cells[first], cells[last]);
    first = last + 1;
  }
  cells.resize(count);
  return true;
}

Dialect fixed_columns(const std::vector<std::string>& lines) {
  const std::vector<Ink> names = ink_of(std::span(lines).first(1), true);
  const std::vector<Ink> cells = ink_of(std::span(lines).subspan(1), false);
  Dialect dialect{.kind = Dialect::Kind::fixed, .heading = lines[0]};
  for (long distance = 0; distance <= 12; ++distance) {
    if (line_up(names, cells, distance, dialect) || line_up(names, cells, -distance, dialect)) {
      return dialect;
    }
  }
  line_up(names, cells, 0, dialect);
  // However far the names have drifted, as many of them as there are columns go in order.
  if (names.size() == cells.size()) {
    dialect.cuts = dialect.heading_cuts = {};
    for (std::size_t i = 1; i < names.size(); ++i) {
      cut_before(cells[i].begin, names[i].begin, dialect);
    }
  }
  return dialect;
}

}  // namespace consched::input
