#pragma once

#include <cstddef>

#include "consched/input/source.hpp"

namespace consched::input {

/// Lower bounds, from brackets and commas alone. They come far sooner than a parser's.
struct JsonExtent {
  /// The elements of the one array, or else the top-level arrays and objects.
  std::size_t rows = 0;
  /// The values inside the largest of those.
  std::size_t values = 0;
};

/// Stops once either count is above its limit, and at a comment.
JsonExtent measure_json(const Region& region, bool array, JsonExtent limits);

}  // namespace consched::input
