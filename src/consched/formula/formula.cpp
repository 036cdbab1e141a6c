#include "consched/formula/formula.hpp"

#include <fmt/format.h>

#include "consched/input/bytes/encoding.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/duration.hpp"
#include "consched/number/print.hpp"

namespace consched::formula {

Text kept(std::string text) {
  if (!input::is_utf8(text)) {
    throw InputError(input::shown(text) + " is not UTF-8");
  }
  return std::make_shared<const std::string>(std::move(text));
}

std::optional<Rational> Binding::fraction() const {
  const Real* number = std::get_if<Real>(&value);
  return number != nullptr ? number->rational() : std::nullopt;
}

std::string Binding::text() const {
  if (const auto exact = fraction()) {
    return to_exact_text(*exact);
  }
  return written.empty() ? std::get<Advice>(value).text() : written;
}

bool occurs_in(const Term& term, const std::string& variable) {
  return (term.kind == Term::Kind::name && term.text == variable) ||
         std::ranges::any_of(term.parts, [&](const Term& t) { return occurs_in(t, variable); });
}

void add_warnings(std::vector<std::string>& warnings, const std::vector<std::string>& more) {
  constexpr std::size_t most_warnings = 20;
  for (const std::string& warning : more) {
    if (warnings.size() < most_warnings && std::ranges::count(warnings, warning) == 0) {
      warnings.push_back(warning);
    }
  }
}

void warn_of_products(const Term& term, const std::vector<std::string>& variables,
                      std::vector<std::string>& warnings) {
  std::string_view unit = term.text;
  const std::string_view amount = input::take_while(unit, std::not_fn(input::is_letter));
  if (term.kind == Term::Kind::literal && std::ranges::count(variables, unit) > 0 &&
      unit_seconds(unit)) {
    add_warnings(
        warnings,
        {fmt::format("{} is read as a duration; for a multiple of the variable write {}*{}",
                     in_quotes(term.text), input::trimmed(amount), unit)});
  }
  for (const Term& part : term.parts) {
    warn_of_products(part, variables, warnings);
  }
}

void Undefined::raise(const std::string& lead) const {
  if (undecided) {
    throw UndecidedError(lead + reason);
  }
  throw InputError(lead + reason);
}

std::optional<Undefined> attempt(const std::function<void()>& work) {
  check_cancelled();
  try {
    work();
    return std::nullopt;
  } catch (const input::Mistake&) {
    throw;
  } catch (const InputError& error) {
    return Undefined{error.what()};
  } catch (const UndecidedError& error) {
    return Undefined{error.what(), true};
  }
}

Interval narrowed(const Real& value, Bits cap, const std::function<bool(const Interval&)>& enough) {
  Interval enclosure = value.enclose(Precision().start);
  for (Bits bits = 2 * Precision().start; bits <= cap && !enough(enclosure); bits *= 2) {
    const Interval before = std::exchange(enclosure, value.enclose(bits));
    if (before.is_bounded() && enclosure.width_magnitude() + 1 >= before.width_magnitude()) {
      break;
    }
  }
  return enclosure;
}

Figure settled(const Figure& figure, int digits) {
  if (!figure || figure->radical()) {
    return figure;
  }
  const Bits accuracy = Bits{digits} * 333 / 100 + 12;
  const Interval enclosure = narrowed(*figure, 1024 + 2 * accuracy,
                                      [&](const Interval& x) { return x.is_tight(accuracy); });
  if (!enclosure.is_bounded() || enclosure.magnitude() > largest_fraction_exponent) {
    throw UndecidedError("the value is too large, or too little known, to bound it");
  }
  return Real::from_recipe([fixed = Interval(enclosure)](Bits) { return fixed; });
}

}  // namespace consched::formula
