#include "consched/claims/instance.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <ranges>
#include <set>

#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/schedule/growth.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr long largest_instance_size = 1000;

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

SliceMove parse_move(std::string_view text) {
  const std::vector<std::string_view> parts = parts_of(text, ':');
  if (parts.size() != 4) {
    throw InputError(in_quotes(text) + " is not FROM:UNTIL:SHARE:TIME or FROM:UNTIL:SHARE:*FACTOR");
  }
  const bool scales = parts[3].starts_with('*');
  return {parse_rational(parts[0]), parse_rational(parts[1]), parse_rational(parts[2]),
          parse_rational(parts[3].substr(scales ? 1 : 0)), scales};
}

long parse_size(std::string_view text) { return parse_whole(text, 1, largest_instance_size); }

std::string move_text(const SliceMove& move) {
  return fmt::format("{}:{}:{}:{}{}", to_exact_text(move.from), to_exact_text(move.until),
                     to_exact_text(move.share), move.scales ? "*" : "", to_exact_text(move.to));
}

long parse_place(std::string_view text) { return parse_whole(text, 1, largest_platform); }
long parse_turn(std::string_view text) { return parse_whole(text, 0, largest_platform); }

PatternEntry parse_entry(std::string_view text) {
  const std::vector<std::string_view> parts = parts_of(text, ':');
  if (parts.size() != 4) {
    throw InputError(in_quotes(text) + " is not FINISH:PROCESSOR:PROBLEM:SHARE");
  }
  return {parse_radical(parts[0]), parse_place(parts[1]) - 1, parse_place(parts[2]) - 1,
          parse_rational(parts[3])};
}

std::string entry_text(const PatternEntry& entry) {
  return fmt::format("{}:{}:{}:{}", entry.finish.str(), entry.processor + 1, entry.problem + 1,
                     to_exact_text(entry.share));
}

Objective parse_bounded_objective(std::string_view text) {
  if (text != "expected" && text != "worst") {
    throw InputError(in_quotes(text) + " is neither expected nor worst");
  }
  return text == "worst" ? Objective::worst : Objective::expected;
}

std::string objective_text(Objective objective) { return std::string(name_of(objective)); }

/// A field that is not set has no text.
struct InstanceField {
  std::string_view name;
  std::function<std::string(const Instance&)> text;
  std::function<void(Instance&, std::string_view)> set;
};

template <typename Value, typename Parse, typename Print>
InstanceField declared(std::string_view name, std::optional<Value> Instance::* member, Parse parse,
                       Print print) {
  return {name,
          [=](const Instance& of) {
            const auto& value = of.*member;
            return value ? std::invoke(print, *value) : "";
          },
          [=](Instance& of, std::string_view text) { of.*member = parse(text); }};
}

template <typename Value, typename Parse, typename Print>
InstanceField declared(std::string_view name, std::vector<Value> Instance::* member, Parse parse,
                       Print print) {
  return {name,
          [=](const Instance& of) {
            return fmt::to_string(fmt::join(std::views::transform(of.*member, print), ","));
          },
          [=](Instance& of, std::string_view text) {
            std::ranges::transform(parts_of(text, ','), std::back_inserter(of.*member), parse);
          }};
}

std::vector<InstanceField> all_fields(const AdviceParser& parse_advice) {
  return {declared("processors", &Instance::processors, parse_place, to_exact_text),
          declared("problems", &Instance::problems, parse_place, to_exact_text),
          declared("n", &Instance::size, parse_size, to_exact_text),
          declared("D", &Instance::scale, parse_rational, to_exact_text),
          declared("finish", &Instance::finishes, parse_radical, &Radical::str),
          declared("advice", &Instance::advice, parse_advice, &Advice::text),
          declared("moves", &Instance::moves, parse_move, move_text),
          declared("epsilon", &Instance::epsilon, parse_rational, to_exact_text),
          declared("growth", &Instance::growth, parse_rational, to_exact_text),
          declared("first", &Instance::first, parse_rational, to_exact_text),
          declared("robustness", &Instance::robustness, parse_rational, to_exact_text),
          declared("contracts", &Instance::contracts, parse_rational, to_exact_text),
          declared("pattern", &Instance::pattern, parse_entry, entry_text),
          declared("turn", &Instance::turn, parse_turn, to_exact_text),
          declared("objective", &Instance::objective, parse_bounded_objective, objective_text),
          declared("within", &Instance::within, parse_rational, to_exact_text)};
}

}  // namespace

std::vector<std::pair<std::string_view, std::string>> instance_fields(const Instance& instance) {
  std::vector<std::pair<std::string_view, std::string>> fields;
  for (const InstanceField& each : all_fields({})) {
    if (std::string text = each.text(instance); !text.empty()) {
      fields.emplace_back(each.name, std::move(text));
    }
  }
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
  const std::vector<InstanceField> fields = all_fields(parse_advice);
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
      const auto known = std::ranges::find(fields, name, &InstanceField::name);
      if (known == fields.end()) {
        throw InputError(
            fmt::format("the fields are {}",
                        fmt::join(std::views::transform(fields, &InstanceField::name), ", ")));
      }
      known->set(instance, without_blanks(field.substr(equals + 1)));
    } catch (const InputError& error) {
      throw InputError(fmt::format("field {}: {}", in_quotes(name), error.what()));
    }
  }
  return instance;
}

}  // namespace consched
