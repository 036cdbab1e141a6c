#include "consched/input/lines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "consched/input/limits.hpp"
#include "consched/support/error.hpp"

namespace consched::input {

std::optional<Line> LineReader::next() {
  if (rest_.size() == 0) {
    return std::nullopt;
  }
  for (std::size_t length = 0;;) {
    const std::string_view held = std::string_view(buffer_).substr(start_);
    while (length < held.size() && held[length] != '\n' && held[length] != '\r') {
      ++length;
    }
    if (length > most_line_bytes) {
      throw InputError(fmt::format("line {} is longer than the limit of {} MiB", rest_.first_line,
                                   most_line_bytes >> 20U));
    }
    // Two bytes tell CRLF from CR.
    if (length + 2 <= held.size() || held.size() == rest_.size()) {
      const Line line{held.substr(0, length), rest_.first_line++, rest_.begin};
      const std::size_t taken =
          std::min(held.size(), length + (held.substr(length, 2) == "\r\n" ? 2 : 1));
      start_ += taken;
      rest_.begin += taken;
      return line;
    }
    const std::size_t more = std::min<std::size_t>(rest_.size() - held.size(), 1U << 15U);
    buffer_.erase(0, start_);
    start_ = 0;
    buffer_ += rest_.source->slice(rest_.begin + buffer_.size(), more);
  }
}

std::size_t count_lines(const Region& region, std::size_t enough) {
  constexpr std::size_t run = 128;
  std::string buffer(run << 11U, '\0');
  std::size_t count = 0;
  for (std::size_t offset = region.begin; offset < region.end && count <= enough;) {
    const std::size_t size = std::min(buffer.size(), region.end - offset);
    region.source->read(offset, {buffer.data(), size});
    std::fill(buffer.begin() + static_cast<long>(size), buffer.end(), '\0');
    // Runs of a fixed length, counted in a byte, compile to vector code.
    for (const char* bytes = buffer.data(); bytes < buffer.data() + size; bytes += run) {
      std::uint8_t in_run = 0;
      for (std::size_t i = 0; i < run; ++i) {
        in_run = static_cast<std::uint8_t>(in_run + (bytes[i] == '\n' ? 1 : 0));
      }
      count += in_run;
    }
    offset += size;
  }
  return count;
}

}  // namespace consched::input
