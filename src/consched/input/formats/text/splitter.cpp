#include "consched/input/formats/text/splitter.hpp"

#include "consched/input/limits.hpp"

namespace consched::input {
namespace {

/// A spreadsheet's #N/A or #DIV/0! is a cell, not a comment.
bool is_error_value(std::string_view text) {
  const std::string_view word =
      take_while(text, [](char c) { return is_letter(c) || contains("#/0!?", c); });
  return is_one_of(lower_case(word), "#n/a #div/0! #value! #ref! #name? #num! #null!");
}

std::string_view without_trailing_comment(std::string_view text) {
  const std::string_view before = text.substr(0, std::min(text.find(" # "), text.find("\t# ")));
  return std::ranges::any_of(before, is_digit) && std::ranges::count(before, '"') % 2 == 0 ? before
                                                                                           : text;
}

}  // namespace

bool is_decoration(std::string_view line) {
  line = trimmed(line);
  if (take(line, "```")) {
    return std::ranges::all_of(line, is_letter);
  }
  return line.find_first_not_of("-=+|: \t") == std::string_view::npos &&
         (line.find("---") != std::string_view::npos || line.find("===") != std::string_view::npos);
}

RowSplitter::RowSplitter(const Dialect& dialect, Window& window)
    : dialect_(dialect),
      window_(window),
      delimiter_(dialect.kind == Dialect::Kind::delimited ? dialect.delimiter : '\n'),
      plain_(dialect.kind == Dialect::Kind::delimited && dialect.cells == 0) {}

RowSplitter::Outcome RowSplitter::split_any(std::string_view line, LineCursor* below) {
  const std::string_view content = trimmed(line);
  size_ = 0;
  if (content.empty() || content == "\x1A" || (content[0] != '"' && is_decoration(content))) {
    return Outcome::nothing;
  }
  const bool comment = content[0] == dialect_.comment && !is_error_value(content);
  if (comment) {
    line.remove_prefix(line.find(dialect_.comment) + 1);
  } else if (!dialect_.record.empty() && !dialect_.is_record(line)) {
    return Outcome::other_record;
  } else if (dialect_.comment == '#' && dialect_.kind != Dialect::Kind::delimited &&
             contains(line, '#')) {
    line = without_trailing_comment(line);
  }
  Outcome outcome = Outcome::row;
  if (dialect_.aligned()) {
    outcome = split_aligned(line, dialect_, fields_) ? outcome : Outcome::misaligned;
    size_ = fields_.size();
  } else {
    outcome = split_fields(line, comment ? nullptr : below);
  }
  if (dialect_.framed && size_ > 0 && cell(0).empty()) {
    fields_.erase(fields_.begin());
    --size_;
  }
  if (dialect_.cells > 0 && !comment) {
    fields_.resize(std::min(size_, dialect_.cells));
    fields_.resize(size_ = dialect_.cells, line.substr(0, 0));
  }
  return comment ? Outcome::comment : outcome;
}

/// Adds the fields that end from `at` on, up to the first quote or else the end, which it returns.
inline const char* RowSplitter::split_unquoted(const char*& field, const char* at,
                                               const char* end) {
  for (; at < end; at += 32) {
    if (fields_.size() < size_ + 34) [[unlikely]] {
      fields_.resize(2 * size_ + 34);
    }
    const auto find = [&](char c) { return find_in_16(at, c) | find_in_16(at + 16, c) << 16U; };
    const std::uint64_t stops =
        find(dialect_.quote) | std::uint64_t{1} << std::min<std::ptrdiff_t>(end - at, 32);
    std::string_view* next = fields_.data() + size_;
    for (std::uint64_t found = find(delimiter_) & ~stops & (stops - 1); found != 0;
         found &= found - 1) {
      const char* stop = at + lowest_bit(found);
      *next++ = {field, stop};
      field = stop + 1;
    }
    size_ = static_cast<std::size_t>(next - fields_.data());
    if (lowest_bit(stops) < 32) {
      return at + lowest_bit(stops);
    }
  }
  return end;
}

RowSplitter::Outcome RowSplitter::split_fields(std::string_view line, LineCursor* below) {
  size_ = 0;
  const char* field = line.begin();
  const char* end = line.end();
  for (const char* at = field; (at = split_unquoted(field, at, end)) < end;) {
    const bool opens = std::all_of(field, at, is_blank);
    ++at;
    if (const Outcome outcome = opens ? pass_quoted(at, end, below) : Outcome::row;
        outcome != Outcome::row) {
      return outcome;
    }
  }
  if (fields_.size() == size_) [[unlikely]] {
    fields_.emplace_back();
  }
  fields_[size_++] = {field, end};
  return end - line.begin() > static_cast<long>(most_line_bytes) ? Outcome::long_quote
                                                                 : Outcome::row;
}

/// Moves `at` past the closing quote, and `end` to that of its line. Only well-formed quoting may
/// span lines, as a stray quote would swallow the rows below it. In "big" run, nothing is quoted.
RowSplitter::Outcome RowSplitter::pass_quoted(const char*& at, const char*& end,
                                              LineCursor* below) const {
  const char* const first_end = end;
  bool stray = false;
  for (const char* quote = find_first(at, end, dialect_.quote);;
       quote = find_first(quote, end, dialect_.quote)) {
    if (stray && end != first_end) {
      return Outcome::stray_quote;
    }
    if (quote == end) {
      if (stray || below == nullptr) {
        return Outcome::row;
      }
      if (below->done() || end - at > static_cast<long>(most_line_bytes)) {
        return below->done() ? Outcome::open_quote : Outcome::long_quote;
      }
      end = below->next().end();
    } else if (quote + 1 < end && quote[1] == dialect_.quote) {
      quote += 2;
    } else {
      quote = std::find_if(quote + 1, end, [&](char c) { return c == delimiter_ || !is_blank(c); });
      if (quote == end || *quote == delimiter_) {
        at = quote;
        return Outcome::row;
      }
      stray = true;
    }
  }
}

std::string_view RowSplitter::unwrapped(std::string_view field) const {
  const char quote = dialect_.quote == '\n' ? '"' : dialect_.quote;
  field = trimmed(field);
  if (field.size() < 2 || field.front() != quote || field.back() != quote) {
    return field;
  }
  const std::string_view inner = trimmed({field.begin() + 1, field.end() - 1});
  if (find_first(inner.begin(), inner.end(), quote) == inner.end()) {
    return inner;
  }
  if (dialect_.aligned()) {
    return field;
  }
  std::string text;
  for (std::size_t i = 0; i < inner.size(); ++i) {
    text += inner[i];
    i += inner[i] == quote && inner.substr(i + 1).starts_with(quote) ? 1U : 0U;
  }
  return window_.keep(text);
}

std::vector<std::string> RowSplitter::cells() const {
  std::vector<std::string> all;
  for (std::size_t i = 0; i < std::min(size_, most_columns + 1); ++i) {
    all.emplace_back(cell(i));
  }
  return all;
}

}  // namespace consched::input
