#include "consched/input/bytes/lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <vector>

#include "consched/input/limits.hpp"
#include "consched/support/error.hpp"
#include "consched/support/parallel.hpp"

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

bool occurs_more_than(const Region& region, char byte, std::size_t limit) {
  constexpr std::size_t run = 128;
  constexpr std::size_t step = run << 11U;
  if (region.size() <= limit ||
      static_cast<std::size_t>(std::ranges::count(region.source->slice(region.begin, step), byte)) *
              (region.size() / step + 1) <=
          limit / 4 * 3) {
    return false;
  }
  std::atomic<std::size_t> count = 0;
  std::vector<std::string> buffers(thread_count(), std::string(step, '\0'));
  parallel_for(region.size() / step + 1, [&](std::size_t i, std::size_t worker) {
    const std::size_t size = count > limit ? 0 : std::min(step, region.size() - i * step);
    char* bytes = buffers[worker].data();
    region.source->read(region.begin + i * step, {bytes, size});
    std::size_t found =
        static_cast<std::size_t>(std::count(bytes + size / run * run, bytes + size, byte));
    // Runs of a fixed length, counted in a byte, compile to vector code.
    for (std::size_t from = 0; from + run <= size; from += run) {
      std::uint8_t in_run = 0;
      for (std::size_t k = 0; k < run; ++k) {
        in_run = static_cast<std::uint8_t>(in_run + (bytes[from + k] == byte ? 1 : 0));
      }
      found += in_run;
    }
    count += found;
  });
  return count > limit;
}

}  // namespace consched::input
