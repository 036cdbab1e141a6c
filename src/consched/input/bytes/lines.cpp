#include "consched/input/bytes/lines.hpp"

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <vector>

#include "consched/input/limits.hpp"
#include "consched/input/message.hpp"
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
      refuse("line {} is longer than the limit of {} MiB", rest_.first_line,
             most_line_bytes >> 20U);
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

std::string_view Window::load(const Region& region, std::size_t from, std::size_t to) {
  release();
  const std::size_t size = std::min(to, region.end) - from;
  bytes_.resize(std::max(bytes_.size(), size + 2 * scan_padding + 2));
  char* text = bytes_.data() + scan_padding;
  region.source->read(from, {text, size});
  text[size] = text[size + 1] = '\0';
  return {text, size};
}

std::string_view Window::load_lines(const Region& region, std::size_t from, std::size_t to) {
  std::string_view text = load(region, from, to);
  if (to < region.end) {
    // A last carriage return may be half of a line end.
    text.remove_suffix(text.ends_with('\r') ? 1 : 0);
    return text.substr(0, text.find_last_of("\r\n") + 1);
  }
  if (text.empty() || text.ends_with('\n')) {
    return text;
  }
  bytes_[scan_padding + text.size()] = '\n';
  return {text.data(), text.size() + 1};
}

std::string_view Window::keep(std::string_view text, std::string_view suffix) {
  const std::size_t size = text.size() + suffix.size();
  if (kept_.empty() || filled_ + size + scan_padding > kept_.back().size()) {
    kept_.emplace_back(std::max<std::size_t>(size, 1U << 15U) + 2 * scan_padding, '\0');
    filled_ = scan_padding;
  }
  char* copy = kept_.back().data() + filled_;
  std::ranges::copy(suffix, std::ranges::copy(text, copy).out);
  filled_ += size;
  return {copy, size};
}

void Window::release() {
  kept_.resize(std::min<std::size_t>(kept_.size(), 1));
  filled_ = scan_padding;
}

}  // namespace consched::input
