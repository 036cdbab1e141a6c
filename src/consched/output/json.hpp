#pragma once

#include <concepts>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "consched/number/print.hpp"

namespace consched {

/// A JSON value to write, with its keys in the order given. It wraps nlohmann-json so that one file
/// alone compiles that library's writer.
class Json {
 public:
  /// null.
  Json();
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(bool value);
  Json(double value);
  Json(long value);
  Json(unsigned long value);
  Json(int value) : Json(long{value}) {}
  Json(const std::vector<Json>& items);
  Json(const Json& other);
  Json(Json&& other) noexcept;
  Json& operator=(const Json& other);
  Json& operator=(Json&& other) noexcept;
  ~Json();

  static Json object(std::initializer_list<std::pair<std::string_view, Json>> members = {});
  /// A computed real: `value`, outward `lower` and `upper`, and `exact`. With a side, the
  /// decimal of `value` errs only to that side, so that a time which is copied is never late.
  static Json number(const Real& value, int digits, Rounding side = Rounding::nearest);

  Json& set(std::string_view key, Json value);
  /// Indented text that ends in a newline. Bytes that are not UTF-8 become U+FFFD.
  std::string text() const;
  /// The same on one line, for JSON Lines.
  std::string line() const;

 private:
  struct Value;
  std::unique_ptr<Value> value_;
};

}  // namespace consched
