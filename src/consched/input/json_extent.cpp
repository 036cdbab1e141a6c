#include "consched/input/json_extent.hpp"

#include <algorithm>
#include <string>

namespace consched::input {
namespace {

class ExtentScanner {
 public:
  explicit ExtentScanner(bool array) : row_depth_(array ? 1 : 0) {}

  const JsonExtent& extent() const { return extent_; }

  /// Returns false at a comment, in which brackets and quotes mean nothing.
  bool take(char c) {
    if (in_string_) {
      in_string_ = escaped_ || c != '"';
      escaped_ = !escaped_ && c == '\\';
    } else if (c == ',' && depth_ > row_depth_) {
      extent_.values = std::max(extent_.values, ++commas_);
    } else if (c == ',') {
      // A comma between elements shows the one before it, and the first shows two.
      extent_.rows += extent_.rows == 0 ? 2 : 1;
      commas_ = 0;
    } else if (c == '[' || c == '{') {
      ++depth_;
    } else if ((c == ']' || c == '}') && --depth_ == 0 && row_depth_ == 0) {
      ++extent_.rows;
      commas_ = 0;
    } else {
      in_string_ = c == '"';
      return c != '/';
    }
    return true;
  }

 private:
  long row_depth_;
  long depth_ = 0;
  std::size_t commas_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
  JsonExtent extent_;
};

}  // namespace

JsonExtent measure_json(const Region& region, bool array, JsonExtent limits) {
  constexpr std::size_t step = std::size_t{1} << 16U;
  ExtentScanner scanner(array);
  const JsonExtent& extent = scanner.extent();
  for (std::size_t offset = region.begin;
       offset < region.end && extent.rows <= limits.rows && extent.values <= limits.values;
       offset += step) {
    const std::string bytes = region.source->slice(offset, std::min(step, region.end - offset));
    if (!std::ranges::all_of(bytes, [&](char c) { return scanner.take(c); })) {
      break;
    }
  }
  return extent;
}

}  // namespace consched::input
