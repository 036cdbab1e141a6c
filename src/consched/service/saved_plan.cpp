#include "consched/service/saved_plan.hpp"

#include <fmt/format.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

using Saved = nlohmann::json;

/// Null for a member that is missing.
const Saved& member_of(const Saved& object, const char* name) {
  static const Saved null;
  return object.is_object() && object.contains(name) ? object.at(name) : null;
}

/// A fraction that we wrote may be longer than one that a person may type.
Radical exact_from_text(const std::string& text) {
  const std::string head = text.substr(0, text.find('*'));
  Rational value;
  if (head.find_first_not_of("0123456789/") != std::string::npos ||
      mpq_set_str(value.raw(), head.c_str(), 10) != 0 || mpz_sgn(mpq_denref(value.raw())) == 0) {
    return parse_radical(text);
  }
  mpq_canonicalize(value.raw());
  return head == text ? value : value * parse_radical(text.substr(head.size() + 1));
}

/// A NUMBER with an exact form, or a plain number or text from a person.
std::optional<Radical> exact_in(const Saved& number) {
  for (const Saved* form : {&number, &member_of(number, "exact"), &member_of(number, "radical")}) {
    if (form->is_string() || form->is_number()) {
      return exact_from_text(form->is_string() ? form->get<std::string>() : form->dump());
    }
  }
  return std::nullopt;
}

Rational rational_in(const Saved& object, const char* name) {
  return about_option(in_quotes(name), [&] {
    const std::optional<Radical> value = exact_in(member_of(object, name));
    if (!value || !value->rational()) {
      throw InputError("it has no exact rational value");
    }
    return value->coefficient();
  });
}

long count_in(const Saved& object, const char* name) {
  const Saved& count = member_of(object, name);
  return count.is_null() ? 1 : about_option(in_quotes(name), [&] {
    return parse_whole(count.is_primitive() ? count.dump() : "a list", 1, largest_platform);
  });
}

Geometric geometric_in(const Saved& schedule, Platform platform) {
  const std::optional<Radical> base = exact_in(member_of(schedule, "base"));
  const Growth growth = base ? Growth(platform, *base) : Growth(platform);
  const std::optional<Radical> phase = exact_in(member_of(schedule, "phase"));
  return phase ? Geometric::finishing_at(*phase, growth)
               : Geometric::from_lambda(rational_in(schedule, "lambda"), growth);
}

Schedule list_in(const Saved& plan, Platform platform) {
  std::vector<Contract> contracts;
  std::vector<Rational> first_lengths;
  for (const Saved& contract : plan.at("contracts")) {
    about_option(fmt::format("contract {}", contracts.size() + 1), [&] {
      contracts.push_back({rational_in(contract, "length"), rational_in(contract, "finish"),
                           count_in(contract, "processor") - 1, count_in(contract, "problem") - 1});
    });
    if (contracts.back().processor == 0) {
      first_lengths.push_back(contracts.back().length.coefficient());
    }
  }
  const Saved& turns = member_of(plan, "round_robin_base");
  Schedule listed(
      platform, contracts,
      turns.is_null() ? std::nullopt : std::optional(rational_in(plan, "round_robin_base")));
  if (!turns.is_null() || member_of(plan, "robustness_limit").is_null()) {
    return listed;
  }
  Schedule continued =
      Schedule(first_lengths, rational_in(plan, "robustness_limit")).for_teams(platform.teams());
  if (const Rational& end = listed.finishes().back();
      continued.contracts({}, end) != listed.contracts({}, end)) {
    throw InputError(
        "with 'robustness_limit' alone, each problem must have its own processor, and all must run "
        "the same contracts back to back");
  }
  return continued;
}

Saved parsed_file(const std::string& path) {
  std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  if (std::error_code ignored; !file || std::filesystem::is_directory(path, ignored)) {
    throw InputError(fmt::format("cannot read it: {}", std::strerror(file ? EISDIR : errno)));
  }
  try {
    return Saved::parse(file);
  } catch (const Saved::parse_error& error) {
    throw InputError(
        fmt::format("it is not JSON, from byte {} on; save a plan with --format json", error.byte));
  } catch (const Saved::out_of_range&) {
    throw InputError("it holds a number that is too large for JSON; put it in quotes");
  }
}

}  // namespace

SavedPlan read_saved_plan(const std::string& path) {
  return about_option(path == "-" ? "standard input" : in_quotes(path), [&]() -> SavedPlan {
    const Saved plan = parsed_file(path);
    if (const Saved& schema = member_of(plan, "schema"); !schema.is_null() && schema != 1) {
      throw InputError("its schema is not 1, so a later version of consched may have written it");
    }
    const Saved& geometric = member_of(plan, "schedule");
    if (!geometric.is_object() && !member_of(plan, "contracts").is_array()) {
      throw InputError("it holds no schedule; save one with consched plan --format json");
    }
    const Platform platform{count_in(plan, "processors"), count_in(plan, "problems")};
    const Rational overhead =
        member_of(plan, "overhead").is_null() ? 0 : rational_in(plan, "overhead");
    if (overhead.sign() < 0) {
      throw InputError("its overhead is negative");
    }
    return {geometric.is_object() ? geometric_in(geometric, platform) : list_in(plan, platform),
            overhead};
  });
}

}  // namespace consched
