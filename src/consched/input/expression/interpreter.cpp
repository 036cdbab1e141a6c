#include "consched/input/expression/interpreter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/input/duration.hpp"
#include "consched/input/expression/arithmetic.hpp"
#include "consched/input/limits.hpp"
#include "consched/number/parse.hpp"

namespace consched::input {
namespace {

struct Signature {
  std::string_view name;
  std::string_view parameters;
  /// A letter a parameter: t for a time, which may have a unit, and n for a pure number.
  std::string_view kinds;
  Advice (*make)(const Rational&, const Rational&);
};

constexpr std::array<Signature, 8> signatures{{
    {"uniform", "a,b", "tt", uniform},
    {"normal", "m,sigma", "tt", normal},
    {"hardest", "D", "t", [](const Rational& d, const Rational&) { return hardest(d); }},
    {"lognormal", "mu,sigma", "nn", lognormal},
    {"exponential", "mean", "t", [](const Rational& m, const Rational&) { return exponential(m); }},
    {"weibull", "shape,scale", "nt", weibull},
    {"gamma", "shape,scale", "nt", gamma_advice},
    {"pareto", "alpha,minimum", "nt", pareto},
}};

/// A function of a distribution and a time.
struct Transform {
  std::string_view name;
  Advice (*make)(const Advice&, const Rational&);
};

constexpr std::array<Transform, 3> transforms{{{"cap", cap}, {"shift", shift}, {"after", after}}};

constexpr std::string_view wanted_advice = "a distribution such as points(3,5,7)";

template <typename Table>
auto entry_named(const Table& table, std::string_view name) -> decltype(&table[0]) {
  const auto found = std::ranges::find(table, name, &Table::value_type::name);
  return found == table.end() ? nullptr : &*found;
}

}  // namespace

const std::vector<std::string>& distribution_names() {
  static const std::vector<std::string> all = [] {
    std::vector<std::string> names{"points"};
    for (const Signature& signature : signatures) {
      names.emplace_back(signature.name);
    }
    for (const Transform& transform : transforms) {
      names.emplace_back(transform.name);
    }
    names.emplace_back("mix");
    return names;
  }();
  return all;
}

void Interpreter::refuse(const Term& term, std::string_view message,
                         std::string_view remedy) const {
  throw Mistake(whole_, term.text, message, remedy);
}

void Interpreter::refuse_kind(const Term& term, std::string_view wanted) const {
  refuse(term, fmt::format("expected {}", wanted), ", but found " + in_quotes(term.text));
}

void Interpreter::refuse_irrational(const Term& term) const {
  refuse(term, "expected an exact fraction",
         fmt::format(", but {} is not known to be one; choose one near it with round(..., 6)",
                     in_quotes(term.text)));
}

void Interpreter::refuse_unknown(const Term& term) const {
  if (term.kind == Term::Kind::name) {
    const std::string hint = did_you_mean(term.text, vocabulary_->variables);
    if (!vocabulary_->value) {
      refuse(term, in_quotes(term.text) + " is not a number");
    }
    refuse(term, "unknown variable " + in_quotes(term.text), "; give its values with --for" + hint);
  }
  std::vector<std::string> names = vocabulary_->functions;
  std::ranges::copy(distribution_names(), std::back_inserter(names));
  for (const NumberFunction& function : number_functions()) {
    names.emplace_back(function.name);
  }
  const std::string name = term.name();
  std::string hint = did_you_mean(is_one_of(name, "log log2 log10") ? "ln" : name, names);
  // In the range of a variable, these two may stand where a function does.
  if (hint.empty() && vocabulary_->value) {
    hint = did_you_mean(name.starts_with("int") ? "int" : name, {"atoms", "int"});
    hint = hint.empty() || is_one_of(name, "atoms int") ? "" : hint;
  }
  refuse(term, "unknown name " + in_quotes(name),
         fmt::format("; there are {} and {}{}", fmt::join(names.begin(), names.end() - 1, ", "),
                     names.back(), hint));
}

void Interpreter::require_count(const Term& call, std::string_view parameters, std::size_t count,
                                std::size_t fewest, std::size_t most) const {
  if (count < fewest || count > most) {
    const std::size_t bound = std::clamp(count, fewest, most);
    const char* const side = count < fewest ? "at least " : "at most ";
    refuse(call, fmt::format("{}({}) takes {}{} parameter{}, but got {}", call.name(), parameters,
                             fewest == most ? "" : side, bound, bound == 1 ? "" : "s", count));
  }
}

Rational Interpreter::literal(const Term& term, bool is_time) {
  const std::string_view text = term.text;
  std::optional<Rational> value;
  try {
    value = is_time ? try_parse_rational(text) : parse_rational(text);
    if (!value) {
      value = parse_duration(text);
      in_seconds = in_seconds || has_time_unit(text);
    }
  } catch (const InputError& error) {
    const bool product = vocabulary_->value && is_letter(text.back());
    refuse(term, error.what(), product ? "; a product needs its *" : "");
  }
  if (contains(text, ' ') && !has_time_unit(text)) {
    refuse(term, in_quotes(text) + " lacks a comma between its numbers");
  }
  bytes_ +=
      sizeof(mp_limb_t) * (mpz_size(mpq_numref(value->raw())) + mpz_size(mpq_denref(value->raw())));
  if (bytes_ > most_fraction_bytes) {
    refuse(term, fmt::format("the numbers fill more than the limit of {} MiB",
                             most_fraction_bytes >> 20U));
  }
  return std::move(*value);
}

Value Interpreter::value(const Term& term) {
  switch (term.kind) {
    case Term::Kind::literal:
      return Real(literal(term, true));
    case Term::Kind::quoted:
      return std::string(term.unquoted());
    case Term::Kind::call:
      return called(term);
    case Term::Kind::name:
      if (std::ranges::count(vocabulary_->variables, term.text) == 0) {
        refuse_unknown(term);
      }
      return vocabulary_->value(term);
    case Term::Kind::operation: {
      const Real first = number(term.parts.front());
      if (term.parts.size() == 1) {
        return term.sign == '-' ? -first : first;
      }
      return combine(term.sign, first, number(term.parts.back()));
    }
    default:
      refuse_kind(term, "a number or a distribution");
  }
}

Real Interpreter::number(const Term& term) {
  Value found = value(term);
  if (auto* real = std::get_if<Real>(&found)) {
    return std::move(*real);
  }
  refuse_kind(term, "a number");
}

Rational Interpreter::parameter(const Term& term, bool is_time) {
  if (term.kind == Term::Kind::literal) {
    return literal(term, is_time);
  }
  if (auto exact = number(term).rational()) {
    return std::move(*exact);
  }
  refuse_irrational(term);
}

Advice Interpreter::advice(const Term& term) {
  if (term.kind == Term::Kind::name && !vocabulary_->value) {
    refuse_kind(term, wanted_advice);
  }
  Value found = value(term);
  if (auto* given = std::get_if<Advice>(&found)) {
    return std::move(*given);
  }
  if (const auto* name = std::get_if<std::string>(&found); name != nullptr && vocabulary_->file) {
    return vocabulary_->file(term, *name);
  }
  refuse_kind(term, wanted_advice);
}

Value Interpreter::called(const Term& call) {
  const std::string name = call.name();
  const std::vector<Term>& parts = call.parts;
  if (const Signature* family = entry_named(signatures, name)) {
    if (++families_ > most_expression_families) {
      refuse(call, fmt::format("there are more distributions than the limit of {}",
                               most_expression_families));
    }
    require_count(call, family->parameters, parts.size(), family->kinds.size(),
                  family->kinds.size());
    std::array<Rational, 2> values;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      values.at(i) = parameter(parts[i], family->kinds[i] == 't');
    }
    return family->make(values[0], values[1]);
  }
  if (const Transform* transform = entry_named(transforms, name)) {
    require_count(call, "advice,time", parts.size(), 2, 2);
    const Advice inner = advice(parts[0]);
    return transform->make(inner, parameter(parts[1]));
  }
  if (const NumberFunction* function = entry_named(number_functions(), name)) {
    require_count(call, function->parameters, parts.size(), function->fewest, function->most);
    std::vector<Real> arguments(parts.size());
    std::ranges::transform(parts, arguments.begin(), [&](const Term& x) { return number(x); });
    return function->of(arguments);
  }
  if (name == "points" || name == "mix") {
    if (parts.empty()) {
      throw Mistake(whole_, call.text.substr(call.text.size() - 1),
                    name == "mix" ? "expected a weight" : "expected a time");
    }
    return name == "mix" ? mixture(call) : point_list(call);
  }
  if (std::ranges::count(vocabulary_->functions, name) == 0) {
    refuse_unknown(call);
  }
  return vocabulary_->value(call);
}

Advice Interpreter::point_list(const Term& call) {
  PointsBuilder interruptions;
  PointsBuilder survivors;
  for (const Term& item : call.parts) {
    const bool weighted = item.kind == Term::Kind::pair;
    const Term& marked = weighted ? item.parts.front() : item;
    const bool outlived = marked.kind == Term::Kind::censored;
    const Rational time = parameter(outlived ? marked.parts.front() : marked);
    (outlived ? survivors : interruptions)
        .add(time, weighted ? parameter(item.parts.back(), false) : 1);
    ++points;
    censored += outlived ? 1 : 0;
  }
  if (interruptions.size() == 0 && survivors.size() > 0) {
    throw InputError("every time in points(...) is censored; at least one must be an interruption");
  }
  return Points(std::move(interruptions), std::move(survivors));
}

Advice Interpreter::mixture(const Term& call) {
  std::vector<std::pair<Rational, Advice>> parts;
  for (const Term& item : call.parts) {
    if (item.kind != Term::Kind::pair) {
      refuse_kind(item, "a weight and a colon, as in mix(0.3:normal(100,5), 0.7:uniform(1,2)),");
    }
    Rational share = parameter(item.parts.front(), false);
    parts.emplace_back(std::move(share), advice(item.parts.back()));
  }
  return mix(parts);
}

}  // namespace consched::input
