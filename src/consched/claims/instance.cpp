#include "consched/claims/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr long largest_instance_size = 1000;
constexpr long largest_finish_exponent = 10000;

std::string_view without_blanks(std::string_view text) {
  const std::size_t first = std::min(text.find_first_not_of(" \t\n"), text.size());
  return text.substr(first, text.find_last_not_of(" \t\n") + 1 - first);
}

std::vector<std::string_view> parts_of(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(without_blanks(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

/// "q", "2^(e)" or "q*2^(e)", as Radical::str writes them.
Radical parse_finish(std::string_view text) {
  const std::size_t power = text.find("2^(");
  if (power == std::string_view::npos) {
    return parse_rational(text);
  }
  if (!text.ends_with(')') || (power > 0 && text[power - 1] != '*')) {
    throw InputError(in_quotes(text) + " is not of the form q*2^(e)");
  }
  const Rational exponent = parse_rational(text.substr(power + 3, text.size() - power - 4));
  if (abs(exponent) > largest_finish_exponent) {
    throw InputError(
        fmt::format("an exponent must be at most {} in size", largest_finish_exponent));
  }
  return {power == 0 ? 1 : parse_rational(text.substr(0, power - 1)), exponent};
}

SliceMove parse_move(std::string_view text) {
  const std::vector<std::string_view> parts = parts_of(text, ':');
  if (parts.size() != 4) {
    throw InputError(in_quotes(text) + " is not FROM:UNTIL:SHARE:TIME or FROM:UNTIL:SHARE:*FACTOR");
  }
  const bool scales = parts[3].starts_with('*');
  return {parse_rational(parts[0]), parse_rational(parts[1]), parse_rational(parts[2]),
          parse_rational(parts[3].substr(scales ? 1 : 0)), scales};
}

long parse_size(std::string_view text) {
  const Rational size = parse_rational(text);
  if (!size.is_integer() || size < 1 || size > largest_instance_size) {
    throw InputError(fmt::format("it must be a whole number from 1 to {}, but is {}",
                                 largest_instance_size, in_quotes(text)));
  }
  return size.to_long();
}

void set_field(Instance& instance, std::string_view name, std::string_view value,
               const AdviceParser& parse_advice) {
  if (name == "advice") {
    instance.advice = parse_advice(value);
  } else if (name == "n") {
    instance.size = parse_size(value);
  } else if (name == "finish") {
    std::ranges::transform(parts_of(value, ','), std::back_inserter(instance.finishes),
                           parse_finish);
  } else if (name == "epsilon") {
    instance.epsilon = parse_rational(value);
  } else if (name == "growth") {
    instance.growth = parse_rational(value);
  } else if (name == "D") {
    instance.scale = parse_rational(value);
  } else if (name == "moves") {
    std::ranges::transform(parts_of(value, ','), std::back_inserter(instance.moves), parse_move);
  } else if (name == "first") {
    instance.first = parse_rational(value);
  } else if (name == "robustness") {
    instance.robustness = parse_rational(value);
  } else if (name == "contracts") {
    std::ranges::transform(parts_of(value, ','), std::back_inserter(instance.contracts),
                           parse_rational);
  } else if (name == "within") {
    instance.within = parse_rational(value);
  } else {
    throw InputError(
        "the fields are advice, n, finish, epsilon, growth, D, moves, first, robustness, contracts "
        "and within");
  }
}

}  // namespace

std::vector<std::pair<std::string_view, std::string>> instance_fields(const Instance& instance) {
  std::vector<std::pair<std::string_view, std::string>> fields;
  const auto add_number = [&](std::string_view name, const std::optional<Rational>& value) {
    if (value) {
      fields.emplace_back(name, to_exact_text(*value));
    }
  };
  const auto add_list = [&](std::string_view name, const auto& items, const auto& text_of) {
    std::string text;
    for (const auto& item : items) {
      text += (text.empty() ? "" : ",") + text_of(item);
    }
    if (!text.empty()) {
      fields.emplace_back(name, std::move(text));
    }
  };
  add_number("n", instance.size);
  add_number("D", instance.scale);
  add_list("finish", instance.finishes, [](const Radical& finish) { return finish.str(); });
  if (instance.advice) {
    fields.emplace_back("advice", instance.advice->text());
  }
  add_list("moves", instance.moves, [](const SliceMove& move) {
    return fmt::format("{}:{}:{}:{}{}", to_exact_text(move.from), to_exact_text(move.until),
                       to_exact_text(move.share), move.scales ? "*" : "", to_exact_text(move.to));
  });
  add_number("epsilon", instance.epsilon);
  add_number("growth", instance.growth);
  add_number("first", instance.first);
  add_number("robustness", instance.robustness);
  add_list("contracts", instance.contracts, to_exact_text);
  add_number("within", instance.within);
  return fields;
}

std::string instance_text(const Instance& instance) {
  std::string text;
  for (const auto& [name, value] : instance_fields(instance)) {
    text += fmt::format("{}{}={}", text.empty() ? "" : "; ", name, value);
  }
  return text;
}

Instance parse_instance(std::string_view text, const AdviceParser& parse_advice) {
  Instance instance;
  std::set<std::string_view> seen;
  for (const std::string_view field : parts_of(text, ';')) {
    if (field.empty()) {
      continue;
    }
    const std::size_t equals = field.find('=');
    if (equals == std::string_view::npos) {
      throw InputError(in_quotes(field) + " is not of the form NAME=VALUE");
    }
    const std::string_view name = without_blanks(field.substr(0, equals));
    try {
      if (!seen.insert(name).second) {
        throw InputError("it is given twice");
      }
      set_field(instance, name, without_blanks(field.substr(equals + 1)), parse_advice);
    } catch (const InputError& error) {
      throw InputError(fmt::format("field {}: {}", in_quotes(name), error.what()));
    }
  }
  return instance;
}

}  // namespace consched
