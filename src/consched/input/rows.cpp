#include "consched/input/rows.hpp"

#include <csv.h>
#include <fmt/core.h>

#include <new>
#include <utility>

#include "consched/input/aligned.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/limits.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

/// A spreadsheet's #N/A or #DIV/0! is a cell, not a comment.
bool starts_comment(std::string_view text) {
  if (!take(text, "#")) {
    return false;
  }
  const std::string_view word =
      take_while(text, [](char c) { return is_letter(c) || contains("/0!?", c); });
  return !is_one_of(lower_case(word), "n/a div/0! value! ref! name? num! null!");
}

std::string_view without_trailing_comment(std::string_view text) {
  const std::string_view before = text.substr(0, std::min(text.find(" # "), text.find("\t# ")));
  return std::ranges::any_of(before, is_digit) && std::ranges::count(before, '"') % 2 == 0 ? before
                                                                                           : text;
}

}  // namespace

/// libcsv, fed a line at a time.
class RowSplitter::Csv {
 public:
  enum class State { complete, open, malformed };

  explicit Csv(char delimiter) {
    csv_init(&parser_, 0);
    csv_set_delim(&parser_, static_cast<unsigned char>(delimiter));
    csv_set_blk_size(&parser_, 1U << 14U);
  }
  Csv(const Csv&) = delete;
  Csv& operator=(const Csv&) = delete;
  ~Csv() { csv_free(&parser_); }

  void restart(bool strict) {
    csv_set_opts(&parser_, strict ? CSV_STRICT : 0);
    csv_fini(&parser_, nullptr, nullptr, nullptr);
  }

  State feed(std::string_view line, std::vector<std::string>& cells) {
    Target target{cells};
    for (const std::string_view part : {line, std::string_view("\n")}) {
      const std::size_t taken =
          csv_parse(&parser_, part.data(), part.size(), add_cell, end_row, &target);
      if (target.out_of_memory || csv_error(&parser_) == CSV_ENOMEM) {
        throw std::bad_alloc();
      }
      if (taken != part.size()) {
        return State::malformed;
      }
    }
    return target.ended ? State::complete : State::open;
  }

 private:
  struct Target {
    std::vector<std::string>& cells;
    bool ended = false;
    bool out_of_memory = false;
  };

  static void add_cell(void* bytes, std::size_t size, void* data) noexcept {
    auto& target = *static_cast<Target*>(data);
    try {
      target.cells.emplace_back(trimmed({static_cast<const char*>(bytes), size}));
    } catch (const std::bad_alloc&) {
      target.out_of_memory = true;
    }
  }

  static void end_row(int /*terminator*/, void* data) { static_cast<Target*>(data)->ended = true; }

  csv_parser parser_{};
};

bool is_decoration(std::string_view line) {
  line = trimmed(line);
  if (take(line, "```")) {
    return std::ranges::all_of(line, is_letter);
  }
  return line.find_first_not_of("-=+|: \t") == std::string_view::npos &&
         (line.find("---") != std::string_view::npos || line.find("===") != std::string_view::npos);
}

RowSplitter::RowSplitter(Dialect dialect)
    : dialect_(std::move(dialect)),
      // No line holds a carriage return, so as a delimiter it leaves the line whole.
      csv_(std::make_unique<Csv>(dialect_.kind == Dialect::Kind::delimited ? dialect_.delimiter
                                                                           : '\r')) {}

RowSplitter::~RowSplitter() = default;

RowSplitter::Outcome RowSplitter::split(const Line& line, Row& row) {
  std::string_view text = line.text;
  const std::string_view content = trimmed(text);
  if (content.empty() || content == "\x1A" || is_decoration(content)) {
    return Outcome::nothing;
  }
  row.line = line.number;
  row.offset = line.offset;
  row.cells.clear();
  row.comment = dialect_.comments && starts_comment(content);
  if (row.comment) {
    text.remove_prefix(text.find('#') + 1);
  } else if (dialect_.comments && dialect_.kind != Dialect::Kind::delimited) {
    text = without_trailing_comment(text);
  }
  Outcome outcome = Outcome::row;
  if (dialect_.aligned()) {
    outcome = split_aligned(text, dialect_, row.cells) ? outcome : Outcome::misaligned;
  } else {
    csv_->restart(false);
    outcome = csv_->feed(text, row.cells) == Csv::State::complete ? outcome : Outcome::open_quote;
  }
  tidy(row);
  return row.comment ? Outcome::row : outcome;
}

bool RowSplitter::next(LineReader& lines, Row& row) {
  bool after_gap = row.comment;
  while (const auto line = lines.next()) {
    const Outcome outcome = split(*line, row);
    if (outcome == Outcome::nothing) {
      after_gap = true;
      continue;
    }
    if (outcome == Outcome::misaligned) {
      throw InputError(fmt::format("{} is not aligned with the columns above it", row.place()));
    }
    if (outcome == Outcome::open_quote) {
      finish_quoted_row(line->text, lines, row);
    }
    row.after_gap = after_gap;
    return true;
  }
  return false;
}

/// Only well-formed quoting may span lines: a stray quote would swallow the rows below it.
void RowSplitter::finish_quoted_row(std::string_view first_line, LineReader& lines, Row& row) {
  row.cells.clear();
  csv_->restart(true);
  Csv::State state = csv_->feed(first_line, row.cells);
  while (state == Csv::State::open) {
    const auto line = lines.next();
    if (!line) {
      break;
    }
    if (line->offset + line->text.size() - row.offset > most_line_bytes) {
      throw InputError(fmt::format("{}: a quoted field is longer than the limit of {} MiB",
                                   row.place(), most_line_bytes >> 20U));
    }
    state = csv_->feed(line->text, row.cells);
  }
  if (state != Csv::State::complete) {
    throw InputError(
        fmt::format("{}: a quote opens a field and is not closed at the field's end", row.place()));
  }
  tidy(row);
}

void RowSplitter::tidy(Row& row) const {
  if (dialect_.framed && !row.cells.empty() && row.cells.front().empty()) {
    row.cells.erase(row.cells.begin());
  }
}

}  // namespace consched::input
