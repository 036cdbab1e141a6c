#include "consched/number/radical.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"

namespace consched {

namespace {

/// Appends the primes of a positive whole number, each with its multiplicity times `factor`. False
/// if one is too large to find.
bool append_primes(Rational whole, const Rational& factor, Radical::Roots& roots) {
  constexpr unsigned long largest_divisor = 1'000'000;
  mpz_ptr rest = mpq_numref(whole.raw());
  for (unsigned long p = 2; p <= largest_divisor && mpz_cmp_ui(rest, p * p) >= 0; ++p) {
    if (mpz_divisible_ui_p(rest, p) != 0) {
      roots.emplace_back(p, factor * mpz_remove(rest, rest, mpq_numref(Rational(p).raw())));
    }
  }
  if (whole >= largest_divisor * largest_divisor) {
    return false;
  }
  if (whole > 1) {
    roots.emplace_back(whole.to_long(), factor);
  }
  return true;
}

/// The primes of a power of a positive value. They may repeat.
std::optional<Radical::Roots> factored(const Radical& value, const Rational& exponent) {
  Radical::Roots roots = value.roots();
  for (auto& root : roots) {
    root.second *= exponent;
  }
  return append_primes(value.coefficient().numerator(), exponent, roots) &&
                 append_primes(value.coefficient().denominator(), -exponent, roots)
             ? std::optional(roots)
             : std::nullopt;
}

/// Divides a value that is not 0 by the power of a prime that it holds, and returns the exponent.
Rational take_out(long prime, Rational& value) {
  const auto removed = [factor = Rational(prime)](mpz_ptr part) {
    return Rational(mpz_remove(part, part, mpq_numref(factor.raw())));
  };
  return removed(mpq_numref(value.raw())) - removed(mpq_denref(value.raw()));
}

/// log₂ of a prime. The finishes of a schedule ask for the same few again and again.
Interval octaves_in(long prime, Bits bits) {
  constexpr std::size_t most_kept = 256;
  thread_local std::map<std::pair<long, Bits>, Interval> known;
  if (known.size() > most_kept) {
    known.clear();
  }
  const auto [entry, is_new] = known.try_emplace({prime, bits});
  if (is_new) {
    entry->second = log(Interval(prime, bits)) / Interval::ln2(bits);
  }
  return entry->second;
}

/// a·b^sign.
Radical combined(Rational coefficient, const Radical& a, const Radical& b, long sign) {
  Radical::Roots roots = a.roots();
  for (const auto& [prime, exponent] : b.roots()) {
    roots.emplace_back(prime, sign * exponent);
  }
  return Radical::of(std::move(coefficient), std::move(roots));
}

}  // namespace

Radical::Radical(Rational value) : coefficient_(std::move(value)) {}

Radical::Radical(Rational coefficient, const Rational& exponent)
    : Radical(of(std::move(coefficient), {{2, exponent}})) {}

Radical Radical::of(Rational coefficient, Roots roots) {
  Radical result(std::move(coefficient));
  std::ranges::sort(roots, {}, &Roots::value_type::first);
  for (std::size_t i = 0; i < roots.size() && result.coefficient_.sign() != 0; ++i) {
    auto& [prime, exponent] = roots[i];
    if (i + 1 < roots.size() && roots[i + 1].first == prime) {
      roots[i + 1].second += exponent;
      continue;
    }
    if (const Rational whole = floor(exponent); whole.sign() != 0) {
      result.coefficient_ *= pow(Rational(prime), whole.to_long());
      exponent -= whole;
    }
    if (exponent.sign() != 0) {
      result.roots_.emplace_back(prime, std::move(exponent));
    }
  }
  return result;
}

std::optional<Rational> Radical::rational() const {
  return roots_.empty() ? std::optional(coefficient_) : std::nullopt;
}

Interval Radical::enclose(Bits bits) const {
  if (roots_.empty()) {
    return {coefficient_, bits};
  }
  Interval octaves(bits);
  for (const auto& [prime, exponent] : roots_) {
    octaves += prime == 2 ? Interval(exponent, bits) : octaves_in(prime, bits + 8) * exponent;
  }
  return (exp2(octaves) * coefficient_).with_bits(bits);
}

std::string Radical::str() const {
  std::string text = coefficient_ == 1 && !roots_.empty() ? "" : coefficient_.str();
  for (const auto& [prime, exponent] : roots_) {
    text += (text.empty() ? "" : "*") + std::to_string(prime) + "^(" + exponent.str() + ")";
  }
  return text;
}

std::strong_ordering operator<=>(const Radical& a, const Radical& b) {
  if (a.roots_ == b.roots_) {
    return a.coefficient_ <=> b.coefficient_;
  }
  // Their parts differ, so the two do, and some precision separates them. That needs far fewer bits
  // than whole powers would when an exponent has a large denominator.
  for (Bits bits = 64;; bits *= 2) {
    const Truth smaller = less(a.enclose(bits), b.enclose(bits));
    if (smaller != Truth::undecided) {
      return smaller == Truth::yes ? std::strong_ordering::less : std::strong_ordering::greater;
    }
  }
}

Radical operator*(const Radical& a, const Radical& b) {
  return combined(a.coefficient() * b.coefficient(), a, b, 1);
}

Radical operator/(const Radical& a, const Radical& b) {
  return combined(a.coefficient() / b.coefficient(), a, b, -1);
}

Radical ldexp(const Radical& value, long exponent) {
  return Radical::of(ldexp(value.coefficient(), exponent), value.roots());
}

Radical pow(const Radical& base, const Rational& exponent) {
  if (exponent.is_integer()) {
    // A prime that has a root is taken out of the coefficient, or their high powers would cancel.
    Rational rest = base.coefficient();
    Radical::Roots roots = base.roots();
    for (auto& [prime, own] : roots) {
      own = (own + take_out(prime, rest)) * exponent;
    }
    return Radical::of(pow(rest, exponent.to_long()), std::move(roots));
  }
  const auto roots = factored(base, exponent);
  if (!roots) {
    throw InputError(in_quotes(base.str()) +
                     " has a prime factor that is too large to take roots of");
  }
  return Radical::of(1, *roots);
}

std::optional<Radical> exact_power(const Radical& base, const Rational& exponent) {
  Rational root = base.coefficient();
  mpz_ptr numerator = mpq_numref(root.raw());
  mpz_ptr denominator = mpq_denref(root.raw());
  const Rational size = mpz_sizeinbase(numerator, 2) + mpz_sizeinbase(denominator, 2);
  if (abs(exponent) * size > 1 << 16 || exponent.denominator() > size) {
    return std::nullopt;
  }
  const auto degree = static_cast<unsigned long>(exponent.denominator().to_long());
  if (degree > 1 && (!base.rational() || mpz_root(numerator, numerator, degree) == 0 ||
                     mpz_root(denominator, denominator, degree) == 0)) {
    return std::nullopt;
  }
  return pow(Radical::of(root, base.roots()), exponent.numerator());
}

std::optional<Rational> exact_logarithm(const Radical& value, const Radical& base) {
  const std::optional<Radical::Roots> primes = factored(base, 1);
  if (!primes || value == Radical(1)) {
    return value == Radical(1) ? std::optional<Rational>(0) : std::nullopt;
  }
  // The only candidate is the ratio of the two multiplicities of one of the base's primes.
  const long prime = primes->front().first;
  const auto multiplicity = [prime](const Radical& of) {
    Rational rest = of.coefficient();
    const auto root = std::ranges::find(of.roots(), prime, &Radical::Roots::value_type::first);
    return take_out(prime, rest) + (root != of.roots().end() ? root->second : 0);
  };
  const Rational exponent = multiplicity(value) / multiplicity(base);
  return exponent > 0 && exponent <= 1 && pow(base, exponent) == value ? std::optional(exponent)
                                                                       : std::nullopt;
}

long octave(const Radical& value) {
  if (value.roots().empty()) {
    return octave(value.coefficient());
  }
  const long own = octave(value.coefficient());
  const long low = own + octave(ldexp(value, -own).enclose(64).lower());
  return value >= Radical(ldexp(Rational(1), low + 1)) ? low + 1 : low;
}

Radical parse_radical(std::string_view text) {
  constexpr long most_bits = 100000;
  if (const std::size_t times = text.find('*'); times != std::string_view::npos) {
    if (std::ranges::count(text, '*') > 64) {
      throw InputError(in_quotes(text) + " has too many factors");
    }
    return parse_radical(text.substr(0, times)) * parse_radical(text.substr(times + 1));
  }
  const auto number = [](std::string_view part) {
    const bool bracketed = part.starts_with('(') && part.ends_with(')');
    return parse_rational(bracketed ? part.substr(1, part.size() - 2) : part);
  };
  const std::size_t power = text.find('^');
  const Rational base = number(text.substr(0, power));
  if (power == std::string_view::npos) {
    return base;
  }
  for (const std::string_view part : {text.substr(0, power), text.substr(power + 1)}) {
    if (part.find('/') != std::string_view::npos && !part.starts_with('(')) {
      throw InputError(in_quotes(text) + " is ambiguous; use brackets, as in (3/2)^(1/4)");
    }
  }
  const Rational exponent = number(text.substr(power + 1));
  if (base.sign() <= 0 ||
      abs(exponent) * (octave(base.numerator() * base.denominator()) + 1) > most_bits) {
    throw InputError(in_quotes(text) +
                     " needs a positive base, and an exponent that keeps it within 100,000 bits");
  }
  return pow(Radical(base), exponent);
}

}  // namespace consched
