#include "cli/frame/command.hpp"

#include <fmt/format.h>

#include <utility>

#include "consched/number/parse.hpp"
#include "consched/run/store/result_file.hpp"

namespace consched::cli {

Options operator+(Options a, const Options& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

std::string alternatives_text(const std::vector<std::string>& names) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) {
      text += i + 1 == names.size() ? " or " : ", ";
    }
    text += names[i];
  }
  return text;
}

void Arguments::set(const std::string& name, std::vector<std::string> values) {
  values_[name] = std::move(values);
}

bool Arguments::has(const std::string& name) const { return values_.contains(name); }

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::string Arguments::text(const std::string& name, const std::string& otherwise) const {
  const std::vector<std::string> values = all(name);
  return values.empty() ? otherwise : values.back();
}

long Arguments::integer(const std::string& name, long low, long high, long otherwise) const {
  const auto value = parsed(name, parse_rational);
  if (!value) {
    return otherwise;
  }
  if (!value->is_integer() || *value < low || *value > high) {
    throw InputError(fmt::format("{} must be a whole number from {} to {}, but is {}", name, low,
                                 high, in_quotes(text(name))));
  }
  return value->to_long();
}

void Arguments::refuse_same_file(const std::string& a, const std::string& b) const {
  if (!has(a) || !has(b)) {
    return;
  }
  std::error_code missing;
  if (final_path(text(a)) == final_path(text(b)) ||
      std::filesystem::equivalent(text(a) == "-" ? "/dev/stdin" : text(a), text(b), missing)) {
    throw InputError(fmt::format("{} and {} name the same file, {}", a, b, in_quotes(text(b))));
  }
}

void Arguments::refuse_together(const std::string& a, const std::string& b,
                                const std::string& reason) const {
  if (has(a) && has(b)) {
    throw InputError(fmt::format("{} and {} do not go together: {}", a, b, reason));
  }
}

}  // namespace consched::cli
