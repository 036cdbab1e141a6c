#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "consched/input/source.hpp"
#include "consched/support/parallel.hpp"

namespace consched::input {

struct JsonValue {
  enum class Kind { scalar, array, object };
  Kind kind = Kind::scalar;
  std::size_t line = 0;
  /// Its name in the object that holds it.
  std::string key;
  /// A scalar as the text of a cell. Numbers keep their digits and never become doubles.
  std::string text;
  std::vector<JsonValue> children;

  bool is_null() const { return kind == Kind::scalar && text == "null"; }
};

/// For a row or a document with more than most_held_json_values.
[[noreturn]] void refuse_json_values(std::size_t line);

/// Whether text that starts like this is meant as JSON, unlike "[1] 3.5" or "[s]".
bool looks_like_json(std::string_view head);

/// Whether the text is one array, as against one object or a sequence of values.
bool is_json_array(const Region& region);

/// Hands over each element of the one array, or else each top-level value, until `take` returns
/// false. NaN, which Python writes, counts as null. Throws InputError for invalid JSON.
void for_each_json_value(const Region& region, bool array,
                         const std::function<bool(JsonValue&)>& take,
                         const Progress& progress = {});

}  // namespace consched::input
