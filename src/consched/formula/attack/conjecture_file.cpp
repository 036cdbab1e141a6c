// A file of conjectures. Each starts as "NAME: INEQUALITY". A later line that starts with "for"
// declares a variable, and any other indented one goes on with the line above.

#include <fmt/format.h>

#include <filesystem>
#include <sstream>

#include "consched/formula/attack/conjecture.hpp"
#include "consched/input/bytes/encoding.hpp"
#include "consched/input/bytes/source.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/limits.hpp"

namespace consched::formula {
namespace {

std::string_view without_comment(std::string_view line) {
  char quote = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (quote == 0 && line[i] == '#') {
      return line.substr(0, i);
    }
    if (line[i] == quote || (quote == 0 && input::contains("\"'", line[i]))) {
      quote = quote == 0 ? line[i] : '\0';
    }
  }
  return line;
}

void add_line(std::vector<Statement>& all, std::string_view line, const std::string& place) {
  const bool indented = input::is_blank(line.front());
  line = input::trimmed(line);
  std::string_view rest = line;
  const bool declares = input::take(rest, "for") && input::take_blanks(rest);
  if (declares && !all.empty()) {
    all.back().variables.emplace_back(rest);
    return;
  }
  if (indented && !all.empty()) {
    Statement& last = all.back();
    std::string& text = last.variables.empty() ? last.inequality : last.variables.back();
    text.append(text.empty() ? "" : " ").append(line);
    return;
  }
  const std::size_t colon = line.find_first_of(":(<>=");
  if (colon == 0 || colon == std::string_view::npos || line[colon] != ':') {
    throw InputError("expected NAME: INEQUALITY, but found " + in_quotes(line));
  }
  const std::string name(input::trimmed(line.substr(0, colon)));
  if (std::ranges::count(all, name, &Statement::name) > 0) {
    throw InputError(fmt::format("the name {} is used twice", in_quotes(name)));
  }
  all.push_back({std::string(input::trimmed(line.substr(colon + 1))), {}, name, place});
}

std::vector<Statement> statements_in_file(const std::string& path) {
  const std::string name = path == "-" ? "standard input" : input::shown(path);
  const std::string content = about_option(name, [&] {
    const input::Source source = input::Source::open(path);
    if (source.size() > input::most_line_bytes) {
      throw InputError(fmt::format("is longer than the limit of {} MiB for a file of conjectures",
                                   input::most_line_bytes >> 20U));
    }
    return input::as_utf8(source.slice(0, source.size()));
  });
  std::istringstream lines(content.substr(content.starts_with("\xEF\xBB\xBF") ? 3 : 0));
  std::vector<Statement> all;
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    const std::string place = fmt::format("{}, line {}", name, ++number);
    if (const std::string_view text = without_comment(line); !input::trimmed(text).empty()) {
      about_option(place, [&] { add_line(all, text, place); });
    }
  }
  if (all.empty()) {
    throw InputError(name + " holds no conjecture");
  }
  return all;
}

}  // namespace

std::vector<Statement> statements_in(const std::string& text,
                                     const std::vector<std::string>& variables) {
  if (std::error_code ignored; text != "-" && !std::filesystem::exists(text, ignored)) {
    if (text.find_first_of("(<>=") == std::string::npos) {
      throw InputError(input::shown(text) +
                       ": no such file, and not an inequality such as plan(A) <= 2.6");
    }
    return {{text, variables}};
  }
  if (!variables.empty()) {
    throw InputError("--for does not go with a file of conjectures: each declares its variables");
  }
  return statements_in_file(text);
}

}  // namespace consched::formula
