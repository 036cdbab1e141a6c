#include "consched/input/fast_scan.hpp"

#include <deque>
#include <set>
#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/plain_decimal.hpp"
#include "consched/input/rows.hpp"
#include "consched/input/totals.hpp"

namespace consched::input {
namespace {

/// What is left of a chunk for the general path.
struct Leftover {
  bool usable = true;
  std::size_t lines = 0;
  /// The lines, each with a line feed, and their indices in the chunk.
  std::string text;
  std::vector<std::uint32_t> indices;
};

/// False only if no cell of these padded lines can label a total.
bool may_hold_total(std::string_view lines) {
  for (const char* at = lines.begin(); at < lines.end(); at += 16) {
    if ((find_in_16(at, 'o', 'O') & find_in_16(at + 1, 't', 'T') & find_in_16(at + 3, 'l', 'L')) !=
        0) {
      return true;
    }
  }
  return false;
}

/// One thread's reader of chunks. A chunk is the lines that start in a range of bytes.
class alignas(64) ChunkScanner {
 public:
  ChunkScanner(const Region& region, const FastPlan& plan)
      : region_(region),
        plan_(plan),
        delimiter_(plan.delimiter.value_or('\n')),
        ends_(plan.width + 66),
        mismatches_(plan.selection->filters.size()) {}

  FastTally& tally() { return tally_; }

  Leftover scan(std::size_t from, std::size_t to) {
    left_ = {};
    shapes_seen_ = 0;
    const std::string_view lines = load(from, to);
    if (plan_.delimiter) {
      unit_seen_.reset();
      near_total_ = plan_.watches_totals && may_hold_total(lines);
      scan_rows(lines);
    } else {
      scan_column(lines);
    }
    return std::move(left_);
  }

 private:
  static constexpr std::size_t stretch = 4096;

  /// The chunk, ending in a line feed, with padding around it.
  std::string_view load(std::size_t from, std::size_t to) {
    const std::size_t first = from == region_.begin ? from : from - 1;
    for (std::size_t extra = 512; extra <= most_line_bytes / 2; extra *= 4) {
      const std::size_t size = std::min(to + extra, region_.end) - first;
      buffer_.resize(std::max(buffer_.size(), size + 3 * scan_padding));
      char* bytes = buffer_.data() + scan_padding;
      region_.source->read(first, {bytes, size});
      bytes[size] = '\n';
      const std::string_view text(bytes, size + 1);
      const std::size_t begin = first == from ? 0 : text.find('\n') + 1;
      if (begin >= to - first) {
        return {};
      }
      const std::size_t last = text.find('\n', to - first - 1);
      if (last < size || first + size == region_.end) {
        return text.substr(begin, last + 1 - begin);
      }
    }
    left_.usable = false;
    return {};
  }

  [[gnu::noinline]] void defer(const char* begin, const char* end, std::size_t index) {
    left_.text.append(begin, end).push_back('\n');
    left_.indices.push_back(static_cast<std::uint32_t>(index));
  }

  [[gnu::always_inline]] bool take_number(Shape shape, Decimal number) {
    const unsigned bit = static_cast<unsigned>(shape) << (number.digits == 0 ? 3U : 0U);
    if ((shapes_seen_ & bit) == 0) [[unlikely]] {
      shapes_seen_ |= bit;
      return false;
    }
    if (number.digits == 0) [[unlikely]] {
      ++tally_.zero;
      return true;
    }
    if (__builtin_mul_overflow(number.digits, plan_.unit.digits, &number.digits)) {
      return false;
    }
    tally_.samples.add({number.digits, number.exponent + plan_.unit.exponent});
    return true;
  }

  /// The text of a field as the general path would give it, unless it holds a doubled quote.
  static std::string_view content(const char* begin, const char* end) {
    const std::string_view cell = trimmed({begin, end});
    return cell.size() >= 2 && cell.front() == '"' && cell.back() == '"'
               ? trimmed(cell.substr(1, cell.size() - 2))
               : cell;
  }

  /// Neither a blank row nor a line that only draws.
  static bool is_surely_row(std::string_view line) {
    return std::ranges::any_of(line, [](char c) { return is_letter(c) || is_digit(c); }) &&
           !is_decoration(line);
  }

  [[gnu::noinline]] bool take_other_time(const char* begin, const char* end,
                                         std::string_view line) {
    const std::string_view cell = content(begin, end);
    Decimal number;
    const Shape shape = read_scientific(cell.begin(), cell.end(), plan_.mark, number);
    if (shape != Shape::other) {
      return take_number(shape, number);
    }
    if ((cell.empty() || is_na(cell)) && is_surely_row(line)) {
      ++(cell.empty() ? tally_.empty : tally_.na);
      return true;
    }
    return false;
  }

  [[gnu::always_inline]] bool take_time(const char* begin, const char* end, std::string_view line) {
    Decimal number;
    const Shape shape = read_fixed_point(begin, end, plan_.mark, number);
    return shape != Shape::other ? take_number(shape, number) : take_other_time(begin, end, line);
  }

  /// Lists the line feeds of up to `stretch` bytes in feeds_, and returns the end of the list.
  const char** find_feeds(std::string_view bytes) {
    const char** next = feeds_.data();
    for (std::size_t offset = 0; offset < bytes.size(); offset += 64) {
      const char* block = bytes.begin() + offset;
      for (std::uint64_t found = find_in_64(block, '\n'); found != 0; found &= found - 1) {
        *next++ = block + lowest_bit(found);
      }
    }
    while (next != feeds_.data() && next[-1] >= bytes.end()) {
      --next;
    }
    return next;
  }

  /// Takes lines for as long as they have the decimals and the line end of the one just taken, and
  /// a shape that was seen. Returns the feed of the first that does not.
  const char** take_alike(const char** feed, const char** last, Shape shape, int exponent) {
    const bool whole = shape == Shape::whole;
    const auto decimals = whole ? no_mark : static_cast<unsigned>(-exponent);
    const bool only_doubtful =
        !whole && (shapes_seen_ & static_cast<unsigned>(Shape::decimal)) == 0;
    const std::size_t fewest = whole ? 1 : decimals + 1;
    const std::size_t most = only_doubtful ? 6 : 16;
    const char barred_start = only_doubtful ? '0' : '\n';
    const std::ptrdiff_t returns = feed[-1][-1] == '\r' ? 1 : 0;
    // The byte that each line must have at a fixed distance from its feed.
    const std::ptrdiff_t back = whole ? 0 : returns + decimals + 1;
    const char wanted = whole ? '\n' : plan_.mark;
    const std::ptrdiff_t others = 1 + returns + (whole ? 0 : 1);
    const std::uint64_t factor = plan_.unit.digits;
    exponent += plan_.unit.exponent;
    if (fewest > most || factor > 1000) {
      return feed;
    }
    for (const char* previous = feed[-1]; feed != last; previous = *feed++) {
      const auto count = static_cast<std::size_t>(*feed - previous - others);
      std::uint64_t digits = 0;
      if (count - fewest > most - fewest || *(*feed - back) != wanted ||
          (returns != 0 && (*feed)[-1] != '\r') ||
          !read_digits<1>(*feed - returns, static_cast<unsigned>(count), decimals, digits) ||
          previous[1] == barred_start || digits == 0) {
        break;
      }
      tally_.samples.add({digits * factor, exponent});
    }
    return feed;
  }

  void scan_column(std::string_view lines) {
    const char* begin = lines.begin();
    for (std::size_t offset = 0; offset < lines.size(); offset += stretch) {
      const char** last = find_feeds(lines.substr(offset, stretch));
      int last_exponent = 1;
      unsigned repeats = 0;
      for (const char** feed = feeds_.data(); feed != last; begin = feed[-1] + 1) {
        const char* end = *feed > begin && (*feed)[-1] == '\r' ? *feed - 1 : *feed;
        Decimal number;
        const Shape shape = read_fixed_point(begin, end, plan_.mark, number);
        if (shape != Shape::other ? !take_number(shape, number) : !take_other_line({begin, end})) {
          defer(begin, end, left_.lines + static_cast<std::size_t>(feed - feeds_.data()));
        }
        ++feed;
        const bool short_number = shape != Shape::other && end - begin < 16 && number.digits != 0;
        repeats =
            (repeats + 1) * static_cast<unsigned>(short_number) *
            static_cast<unsigned>(std::exchange(last_exponent, number.exponent) == number.exponent);
        if (repeats >= 3) {
          feed = take_alike(feed, last, shape, number.exponent);
        }
      }
      left_.lines += static_cast<std::size_t>(last - feeds_.data());
    }
  }

  bool take_other_line(std::string_view line) {
    // Of the blanks, only spaces and tabs may stand beside a quote.
    const bool odd_blank = !line.empty() && (is_blank(line.front()) || is_blank(line.back())) &&
                           line.find_first_of("\r\v\f") != std::string_view::npos;
    return !odd_blank && take_other_time(line.begin(), line.end(), line);
  }

  /// Records where fields end, up to the first line end or quote, and returns that place.
  const char* split_unquoted(const char* begin) {
    const char** ends = ends_.data() + 1;
    std::size_t count = 0;
    for (const char* block = begin;; block += 64) {
      const std::uint64_t stops = find_in_64(block, '\n', '\r', '"');
      for (std::uint64_t found = find_in_64(block, delimiter_) & (stops ^ (stops - 1)); found != 0;
           found &= found - 1) {
        ends[count++] = block + lowest_bit(found);
      }
      count = std::min(count, plan_.width);
      if (stops != 0) {
        delimiters_ = count;
        return block + lowest_bit(stops);
      }
    }
  }

  /// Goes on from a quote. Returns false unless each quote encloses a whole field of this line.
  bool split_quoted(const char* at, const char* end) {
    while (at < end && delimiters_ < plan_.width) {
      if (*at == delimiter_) {
        ends_[++delimiters_] = at++;
      } else if (*at != '"') {
        ++at;
      } else {
        if (!std::all_of(ends_[delimiters_] + 1, at, [](char c) { return c == ' '; })) {
          return false;
        }
        do {
          at = std::find(at + 1, end, '"') + 1;
        } while (at < end && *at == '"');
        if (at > end || (at < end && *at != delimiter_)) {
          return false;
        }
      }
    }
    return true;
  }

  std::string_view field(std::size_t column) const {
    return content(ends_[column] + 1, ends_[column + 1]);
  }

  bool has_total_label() const {
    for (std::size_t column = 0; column < plan_.width; ++column) {
      if (is_total_label(field(column))) {
        return true;
      }
    }
    return false;
  }

  /// A unit counts as seen once the general path is sure to judge it: beside a positive number.
  bool has_new_unit(std::size_t column) {
    if (unit_seen_ == field(column)) {
      return false;
    }
    const std::string_view time = field(plan_.selection->time);
    if (Decimal number;
        read_scientific(time.begin(), time.end(), plan_.mark, number) != Shape::other &&
        number.digits != 0) {
      unit_seen_ = field(column);
    }
    return true;
  }

  /// Nothing if the general path should decide.
  std::optional<bool> passes_filters() {
    bool passes = true;
    for (std::size_t i = 0; i < mismatches_.size(); ++i) {
      const Filter& filter = plan_.selection->filters[i];
      const std::string_view cell = field(filter.column());
      if (contains(cell, '"')) {
        return std::nullopt;
      }
      if (filter.matches_exactly(cell)) {
        continue;
      }
      passes = false;
      if (!mismatches_[i].contains(cell)) {
        if (filter.match(cell) != Filter::Match::none) {
          return std::nullopt;
        }
        if (mismatches_[i].size() < 64) {
          mismatches_[i].emplace(cell);
        }
      }
    }
    return passes;
  }

  bool take_row(std::string_view line) {
    if (delimiters_ + 1 != plan_.width || line.empty() ||
        ((line.front() == '#' || is_blank(line.front())) && trimmed(line).starts_with('#'))) {
      return false;
    }
    ends_[plan_.width] = line.end();
    if (!mismatches_.empty()) {
      const std::optional<bool> passes = passes_filters();
      if (!passes || (!*passes && !is_surely_row(line))) {
        return false;
      }
      if (!*passes) {
        ++tally_.excluded;
        return true;
      }
    }
    if (const auto& unit = plan_.selection->unit;
        (near_total_ && has_total_label()) || (unit && has_new_unit(*unit))) {
      return false;
    }
    const std::size_t time = plan_.selection->time;
    return take_time(ends_[time] + 1, ends_[time + 1], line);
  }

  void scan_rows(std::string_view lines) {
    std::size_t index = 0;
    for (const char* begin = lines.begin(); begin != lines.end(); ++index) {
      ends_[0] = begin - 1;
      const char* stop = split_unquoted(begin);
      const char* feed =
          *stop == '\n' ? stop : stop + std::string_view(stop, lines.end()).find('\n');
      const char* end = feed > begin && feed[-1] == '\r' ? feed - 1 : feed;
      const bool split = stop == end || (!contains({stop, end}, '\r') && split_quoted(stop, end));
      if (!split || !take_row({begin, end})) {
        defer(begin, end, index);
      }
      begin = feed + 1;
    }
    left_.lines = index;
  }

  const Region& region_;
  const FastPlan& plan_;
  char delimiter_;
  std::string buffer_;
  FastTally tally_;
  Leftover left_;
  unsigned shapes_seen_ = 0;
  bool near_total_ = false;
  std::optional<std::string_view> unit_seen_;
  std::vector<const char*> feeds_ = std::vector<const char*>(stretch);
  /// Field i of the current row lies between ends_[i] and ends_[i + 1].
  std::vector<const char*> ends_;
  std::size_t delimiters_ = 0;
  /// For each filter, some cells that are known not to match.
  std::vector<std::set<std::string, std::less<>>> mismatches_;
};

bool hand_over(const Leftover& left, std::size_t first_line,
               const std::function<bool(const Line&)>& general) {
  std::string_view rest = left.text;
  return left.usable && std::ranges::all_of(left.indices, [&](std::uint32_t index) {
           const std::string_view text = rest.substr(0, rest.find('\n'));
           rest.remove_prefix(text.size() + 1);
           return !contains(text, '\r') && general({text, first_line + index});
         });
}

}  // namespace

std::optional<FastTally> scan_fast(const Region& region, const FastPlan& plan,
                                   const std::function<bool(const Line&)>& general,
                                   const Progress& progress) {
  if constexpr (std::endian::native != std::endian::little) {
    return std::nullopt;
  }
  // Chunks go in batches, which bounds the leftovers and lets an early error end the work early.
  constexpr std::size_t batch_chunks = 128;
  std::deque<ChunkScanner> scanners;
  for (std::size_t worker = 0; worker < thread_count(); ++worker) {
    scanners.emplace_back(region, plan);
  }
  std::size_t line = region.first_line;
  for (std::size_t from = region.begin; from < region.end;
       from += batch_chunks * plan.chunk_bytes) {
    std::vector<Leftover> batch(
        std::min(batch_chunks, (region.end - from + plan.chunk_bytes - 1) / plan.chunk_bytes));
    parallel_for(batch.size(), [&](std::size_t i, std::size_t worker) {
      const std::size_t begin = from + i * plan.chunk_bytes;
      batch[i] = scanners[worker].scan(begin, std::min(begin + plan.chunk_bytes, region.end));
    });
    std::size_t done = from - region.begin;
    for (const Leftover& left : batch) {
      if (!hand_over(left, line, general)) {
        return std::nullopt;
      }
      line += left.lines;
      if (progress) {
        progress(done, region.size());
      }
      done += plan.chunk_bytes;
    }
    std::size_t held = 0;
    for (ChunkScanner& scanner : scanners) {
      held += scanner.tally().samples.size();
    }
    if (held > most_rows) {
      refuse_rows(false);
    }
  }
  FastTally total;
  for (ChunkScanner& scanner : scanners) {
    FastTally& tally = scanner.tally();
    total.samples.absorb(std::move(tally.samples));
    total.zero += tally.zero;
    total.empty += tally.empty;
    total.na += tally.na;
    total.excluded += tally.excluded;
  }
  return total;
}

}  // namespace consched::input
