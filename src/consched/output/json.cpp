#include "consched/output/json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "consched/number/parse.hpp"

namespace consched {

struct Json::Value {
  nlohmann::ordered_json json;
  explicit Value(nlohmann::ordered_json from) : json(std::move(from)) {}
};

Json::Json() : value_(std::make_unique<Value>(nullptr)) {}
Json::Json(std::string_view text) : value_(std::make_unique<Value>(std::string(text))) {}
Json::Json(bool value) : value_(std::make_unique<Value>(value)) {}
Json::Json(double value) : value_(std::make_unique<Value>(value)) {}
Json::Json(long value) : value_(std::make_unique<Value>(value)) {}
Json::Json(unsigned long value) : value_(std::make_unique<Value>(value)) {}

Json::Json(const std::vector<Json>& items)
    : value_(std::make_unique<Value>(nlohmann::ordered_json::array())) {
  for (const Json& item : items) {
    value_->json.push_back(item.value_->json);
  }
}

Json::Json(const Json& other) : value_(std::make_unique<Value>(other.value_->json)) {}
Json::Json(Json&& other) noexcept = default;
Json& Json::operator=(Json&& other) noexcept = default;
Json::~Json() = default;

Json& Json::operator=(const Json& other) {
  if (this != &other) {
    *this = Json(other);
  }
  return *this;
}

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> members) {
  Json result;
  result.value_->json = nlohmann::ordered_json::object();
  for (const auto& [key, value] : members) {
    result.set(key, value);
  }
  return result;
}

Json Json::number(const Real& value, int digits, Rounding side) {
  const PrintedNumber printed = print(value, digits);
  // The convenience value keeps a double's digits however few were asked for.
  const std::string nearest = digits >= 17 ? printed.nearest : print(value, 17).nearest;
  double near = std::strtod(nearest.c_str(), nullptr);
  // A reader may take our digits, or the shortest ones that give the same double.
  const auto errs = [&](const std::string& text) {
    const Real error = parse_rational(text) - value;
    return at_most(side == Rounding::down ? error : -error, 0, {64, 256}) != Truth::yes;
  };
  while (side != Rounding::nearest && std::isfinite(near) &&
         (errs(fmt::to_string(near)) || errs(nlohmann::json(near).dump()))) {
    near = std::nextafter(near, side == Rounding::down ? -HUGE_VAL : HUGE_VAL);
  }
  return object({{"value", near},
                 {"lower", printed.lower},
                 {"upper", printed.upper},
                 {"exact", printed.exact ? Json(printed.exact->str()) : Json()}});
}

Json& Json::set(std::string_view key, Json value) {
  value_->json[std::string(key)] = std::move(value.value_->json);
  return *this;
}

std::string Json::text() const {
  return value_->json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

std::string Json::line() const {
  return value_->json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace consched
