#include "cli/frame/command.hpp"

#include <fmt/format.h>

#include <utility>

#include "consched/number/parse.hpp"
#include "consched/output/output.hpp"

namespace consched::cli {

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
  return has(name) ? about_option(name, [&] { return parse_whole(text(name), low, high); })
                   : otherwise;
}

void Arguments::refuse_same_file(const std::string& a, const std::string& b) const {
  if (has(a) && has(b)) {
    consched::refuse_same_file({a, text(a)}, {b, text(b)});
  }
}

void Arguments::refuse_together(const std::string& a, const std::string& b,
                                const std::string& reason) const {
  if (has(a) && has(b)) {
    throw InputError(fmt::format("{} and {} do not go together: {}", a, b, reason));
  }
}

}  // namespace consched::cli
