#include "consched/input/bytes/window.hpp"

#include <algorithm>

#include "consched/input/bytes/scan.hpp"

namespace consched::input {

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
