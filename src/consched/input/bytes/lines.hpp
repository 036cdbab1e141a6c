#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "consched/input/bytes/scan.hpp"
#include "consched/input/bytes/source.hpp"

namespace consched::input {

struct Line {
  /// Without its end. It lasts until the reader's next line.
  std::string_view text;
  std::size_t number = 0;
  std::size_t offset = 0;
};

/// Lines that end in LF, CRLF or CR. Throws InputError past most_line_bytes.
class LineReader {
 public:
  explicit LineReader(const Region& region) : rest_(region) {}

  std::optional<Line> next();
  /// What has not been read yet.
  const Region& rest() const { return rest_; }

 private:
  Region rest_;
  std::string buffer_;
  /// Where rest_ begins in buffer_.
  std::size_t start_ = 0;
};

/// The same for the text of a Window, which must not end inside a line.
class LineCursor {
 public:
  explicit LineCursor(std::string_view text, std::size_t count = 0)
      : at_(text.begin()),
        end_(text.end()),
        block_(at_),
        ends_(find_in_64(at_, '\n', '\r')),
        count_(count) {}

  /// Where the next line begins, and the lines before it.
  const char* at() const { return at_; }
  std::size_t count() const { return count_; }
  bool done() const { return at_ >= end_; }

  /// Only if not done.
  [[gnu::always_inline]] std::string_view next() {
    const char* stop = nullptr;
    do {
      while (ends_ == 0) {
        block_ += 64;
        ends_ = find_in_64(block_, '\n', '\r');
      }
      stop = block_ + lowest_bit(ends_);
      ends_ &= ends_ - 1;
    } while (stop < at_);
    const std::string_view line(at_, stop);
    at_ = stop + 1;
    if (*stop == '\r' && *at_ == '\n') [[unlikely]] {
      ++at_;
    }
    ++count_;
    return line;
  }

 private:
  const char* at_;
  const char* end_;
  const char* block_;
  /// The line ends of block_ that were not yet passed.
  std::uint64_t ends_;
  std::size_t count_;
};

/// Whether a byte occurs more than `limit` times. It counts only if the start of the region is
/// dense enough to suggest so.
bool occurs_more_than(const Region& region, char byte, std::size_t limit);

/// Text in memory, with room around it for the searches of scan.hpp.
class Window {
 public:
  /// The bytes of a region from `from` up to `to` or its end, followed by a NUL. They replace all
  /// that was held.
  std::string_view load(const Region& region, std::size_t from, std::size_t to);
  /// The same without a last line that is cut. At the region's end a line feed is supplied.
  std::string_view load_lines(const Region& region, std::size_t from, std::size_t to);
  /// A copy of the text and a suffix, which lasts until the next load or release.
  std::string_view keep(std::string_view text, std::string_view suffix = {});
  void release();

 private:
  std::string bytes_;
  std::deque<std::string> kept_;
  /// The bytes in use at the start of the last of kept_.
  std::size_t filled_ = 0;
};

}  // namespace consched::input
