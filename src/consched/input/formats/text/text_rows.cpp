#include "consched/input/formats/text/layout.hpp"
#include "consched/input/formats/text/splitter.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/message.hpp"
#include "consched/input/rows/totals.hpp"

namespace consched::input {
namespace {

std::string too_long(std::string_view what) {
  return fmt::format("{} is longer than the limit of {} MiB", what, most_line_bytes >> 20U);
}

const char* after_break(const char* stop) {
  return stop + (*stop == '\r' && stop[1] == '\n' ? 2 : 1);
}

/// Fills one batch.
class TextFiller {
 public:
  TextFiller(const Layout& layout, const TableHead& head, const ChosenColumns& chosen, Batch& batch)
      : layout_(layout),
        head_(head),
        chosen_(chosen),
        batch_(batch),
        splitter_(layout.dialect, batch.window),
        needed_(std::ranges::max(chosen.indices) + 1),
        fewest_(layout.dialect.aligned() ? head.names.size() : std::max(layout.filled, needed_)) {
    if (splitter_.is_plain() && layout.width > 1 && layout.width >= fewest_ &&
        layout.width <= head.names.size()) {
      stops_.resize(layout.width + 1);
    }
  }

  void fill(Stretch stretch) {
    // The last row ends somewhere past the stretch. A wrong guess may find no end.
    for (std::size_t margin = 1024; !fill_within(stretch, margin); margin *= 16) {
      if (margin > 2 * most_line_bytes) {
        throw PlacedError(batch_.found.length, too_long(""));
      }
    }
  }

 private:
  /// Returns false if the last row does not end within the margin.
  bool fill_within(Stretch stretch, std::size_t margin) {
    batch_.clear();
    const std::size_t from = stretch.from - (stretch.sure ? 0 : 1);
    const std::string_view text =
        batch_.window.load_lines(layout_.data, from, stretch.until + margin);
    const bool last = stretch.until + margin >= layout_.data.end;
    const auto offset = [&](const char* at) {
      return std::min(layout_.data.end, from + static_cast<std::size_t>(at - text.begin()));
    };
    LineCursor first(text);
    if (!stretch.sure && !first.done()) {
      first.next();
    }
    batch_.found.begin = text.empty() ? std::nullopt : std::optional(offset(first.at()));
    LineCursor lines({first.at(), text.end()});
    const char* const until = text.begin() + std::min(text.size(), stretch.until - from);
    total_ = chosen_.watches_totals && layout_.width > 1 ? find_total(lines.at(), text.end())
                                                         : text.end();
    end_ = text.end();
    next_plain_try_ = 0;
    const bool bare = layout_.dialect.kind == Dialect::Kind::single && head_.names.size() == 1;
    while (bare ? take_bare(lines, until) : take_plain(lines, until)) {
      if (!take(lines, last)) {
        return false;
      }
    }
    batch_.found.end = offset(lines.at());
    batch_.found.length = {lines.count()};
    return last || batch_.found.end >= stretch.until;
  }

  /// Counts the rows whose cells were just written, a line each, and goes on from `next`.
  void pass(LineCursor& lines, std::size_t rows, const char* next) {
    if (rows > 0) {
      batch_.add_run({lines.count()}, rows);
      lines = LineCursor({next, end_}, lines.count() + rows);
    }
  }

  /// Takes the lines that are a cell as they stand: they start with a digit, and have no blank,
  /// quote or '#'. Returns whether another line follows.
  [[gnu::noinline]] bool take_bare(LineCursor& lines, const char* until) {
    const char* at = lines.at();
    std::string_view* const first =
        batch_.room(static_cast<std::size_t>(std::max(until, at) - at) / 2 + 1);
    std::string_view* cell = first;
    bool more = at < until && is_digit(*at);
    for (const char* block = at; more; block += 64) {
      std::uint64_t odd = find_below_in_64(block, '$');
      // First the usual case: a line feed with a digit after it, far from the end.
      for (const bool usual = block + 64 < until && block[-1] != '\r'; usual && odd != 0;
           odd &= odd - 1) {
        const char* stop = block + lowest_bit(odd);
        if (*stop != '\n' || !is_digit(stop[1])) [[unlikely]] {
          break;
        }
        *cell++ = {at, stop};
        at = stop + 1;
      }
      for (; odd != 0 && more; odd &= odd - 1) {
        const char* stop = block + lowest_bit(odd);
        if (*stop == '\n' ? stop >= at : *stop == '\r') {
          *cell++ = {at, stop};
          at = after_break(stop);
          more = at < until && is_digit(*at);
        } else {
          more = stop < at;
        }
      }
    }
    pass(lines, static_cast<std::size_t>(cell - first), at);
    return at < until;
  }

  /// Takes the rows that need only be cut at their delimiters: they start with a letter or a digit,
  /// have the table's width, and hold no quote and no total. Returns whether another line follows.
  [[gnu::noinline]] bool take_plain(LineCursor& lines, const char* until) {
    const char* at = lines.at();
    if (at >= until || stops_.empty() || lines.count() < next_plain_try_) {
      return at < until;
    }
    const std::size_t width = layout_.width;
    const char delimiter = layout_.dialect.delimiter;
    const char** const stops = stops_.data();
    std::string_view* cell = batch_.room(static_cast<std::size_t>(until - at) / width + 1);
    std::size_t count = 0;
    std::size_t fields = 0;
    bool more = RowSplitter::starts_plainly(*at);
    for (const char* block = at; more; block += 64) {
      for (std::uint64_t found = find_in_64(block, delimiter, '\n', '\r', layout_.dialect.quote);
           found != 0 && more; found &= found - 1) {
        const char* const stop = block + lowest_bit(found);
        if (stop < at) {
          continue;
        }
        stops[++fields] = stop;
        if (*stop == delimiter) {
          more = fields < width;
          continue;
        }
        more = fields == width && (*stop == '\n' || *stop == '\r') && stop < total_ &&
               static_cast<std::size_t>(stop - at) <= most_line_bytes;
        if (more) {
          for (const std::size_t index : chosen_.indices) {
            *cell++ = splitter_.cell_in({index == 0 ? at : stops[index] + 1, stops[index + 1]});
          }
          ++count;
          fields = 0;
          at = after_break(stop);
          more = at < until && RowSplitter::starts_plainly(*at);
        }
      }
    }
    pass(lines, count, at);
    // Where few rows are plain, trying each would cost more than it saves.
    next_plain_try_ = lines.count() + (count > 1 ? 0 : 32);
    return at < until;
  }

  /// Returns false if the row goes on past the lines at hand.
  bool take(LineCursor& lines, bool last) {
    const Place place{lines.count()};
    const std::string_view line = lines.next();
    if (line.size() > most_line_bytes) [[unlikely]] {
      throw PlacedError(place, too_long(""));
    }
    const RowSplitter::Outcome outcome = splitter_.split(line, &lines);
    const bool near_total = total_ < lines.at() || layout_.width == 1;
    if (total_ < lines.at()) [[unlikely]] {
      total_ = find_total(lines.at(), end_);
    }
    if (outcome != RowSplitter::Outcome::row) [[unlikely]] {
      return pass_over(outcome, place, last);
    }
    const std::size_t size = splitter_.size();
    const bool odd = size < fewest_ || size > head_.names.size();
    if ((odd || splitter_.cell(chosen_.time.index).empty()) && !admit(place, odd)) [[unlikely]] {
      return true;
    }
    std::string_view* cells = batch_.add(place);
    for (const std::size_t index : chosen_.indices) {
      *cells++ = splitter_.cell(index);
    }
    if (near_total && chosen_.watches_totals) {
      if (const auto label =
              total_label(chosen_, size, [&](std::size_t i) { return splitter_.cell(i); })) {
        batch_.label_total(*label);
      }
    }
    return true;
  }

  [[gnu::noinline]] bool pass_over(RowSplitter::Outcome outcome, Place place, bool last) {
    using enum RowSplitter::Outcome;
    if (outcome == comment && splitter_.size() == layout_.width &&
        chosen_.time.index < layout_.width &&
        is_value(kind_of(splitter_.cell(chosen_.time.index)))) {
      ++batch_.found.commented_out;
    }
    batch_.found.other_records += outcome == other_record ? 1 : 0;
    if (outcome == misaligned) {
      throw PlacedError(place, " is not aligned with the columns above it");
    }
    if (outcome == long_quote) {
      throw PlacedError(place, too_long(": a quoted field"));
    }
    if (outcome == stray_quote || (outcome == open_quote && last)) {
      throw PlacedError(place, ": a quote opens a field and is not closed at the field's end");
    }
    return outcome != open_quote;
  }

  /// A row of empty cells is none. A field too many or too few may have shifted the others into the
  /// wrong columns.
  [[gnu::noinline]] bool admit(Place place, bool odd) {
    const std::size_t size = splitter_.size();
    const std::size_t width = head_.names.size();
    std::size_t filled = size;
    while (filled > 0 && splitter_.cell(filled - 1).empty()) {
      --filled;
    }
    if (filled == 0 && layout_.dialect.kind != Dialect::Kind::single) {
      return false;
    }
    const auto mismatch = [&](std::string_view advice) {
      return fmt::format(" has {} {} where the {} has {}; {}", size, size == 1 ? "field" : "fields",
                         layout_.named ? "header" : "table", width, advice);
    };
    if (odd && (size < needed_ || filled > width || layout_.dialect.aligned())) {
      const bool legacy = size > width && !std::ranges::all_of(splitter_.cells(), is_utf8);
      throw PlacedError(
          place,
          mismatch(legacy
                       ? "it is not UTF-8, so name the --encoding"
                       : "mend it, or say how to read the file with --delimiter or --skip-lines"));
    }
    if (odd && size != layout_.width && !batch_.found.ragged) {
      batch_.found.ragged.set(place, mismatch("its fields are counted from the left"));
    }
    return true;
  }

  const Layout& layout_;
  const TableHead& head_;
  const ChosenColumns& chosen_;
  Batch& batch_;
  RowSplitter splitter_;
  /// The cells up to the last that is read, and those that a row has without remark.
  std::size_t needed_;
  std::size_t fewest_;
  /// The next place that may label a total, and the end of the text at hand.
  const char* total_ = nullptr;
  const char* end_ = nullptr;
  /// For take_plain, where it applies: the end of each field, from index 1.
  std::vector<const char*> stops_;
  std::size_t next_plain_try_ = 0;
};

}  // namespace

RowSource text_rows(const Layout& layout, const TableHead& head, const ChosenColumns& chosen) {
  return {
      layout.data.begin,
      layout.data.end,
      {layout.data.first_line},
      [&](Stretch stretch, Batch& batch) { TextFiller(layout, head, chosen, batch).fill(stretch); },
      [&](std::size_t limit) { return occurs_more_than(layout.data, '\n', limit); }};
}

}  // namespace consched::input
