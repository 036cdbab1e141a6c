#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>

#include "consched/input/bytes/source.hpp"

namespace consched::input {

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
