#include "consched/number/rational.hpp"

#include <boost/multiprecision/gmp.hpp>
#include <new>
#include <utility>

#include "consched/number/environment.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

using Backend = boost::multiprecision::number<boost::multiprecision::gmp_rational,
                                              boost::multiprecision::et_off>;
using Storage = std::array<std::byte, sizeof(mpq_t)>;
static_assert(sizeof(Backend) == sizeof(Storage) && alignof(Backend) <= alignof(mpq_t));

Backend& held(Storage& storage) {
  return *std::launder(reinterpret_cast<Backend*>(storage.data()));
}

const Backend& held(const Storage& storage) {
  return *std::launder(reinterpret_cast<const Backend*>(storage.data()));
}

}  // namespace

Rational::Rational() {
  require_memory_reserve();
  new (storage_.data()) Backend();
}
Rational::Rational(const Rational& other) {
  require_memory_reserve();
  new (storage_.data()) Backend(held(other.storage_));
}
Rational::Rational(Rational&& other) noexcept {
  new (storage_.data()) Backend(std::move(held(other.storage_)));
}
Rational::~Rational() { held(storage_).~Backend(); }

Rational& Rational::operator=(const Rational& other) {
  if (this != &other) {
    held(storage_) = held(other.storage_);
  }
  return *this;
}

Rational& Rational::operator=(Rational&& other) noexcept {
  held(storage_).swap(held(other.storage_));
  return *this;
}

Rational& Rational::operator+=(const Rational& other) {
  require_memory_reserve();
  held(storage_) += held(other.storage_);
  return *this;
}

Rational& Rational::operator-=(const Rational& other) {
  require_memory_reserve();
  held(storage_) -= held(other.storage_);
  return *this;
}

Rational& Rational::operator*=(const Rational& other) {
  require_memory_reserve();
  held(storage_) *= held(other.storage_);
  return *this;
}

Rational& Rational::operator/=(const Rational& other) {
  if (other.sign() == 0) {
    throw InputError("division by zero");
  }
  require_memory_reserve();
  held(storage_) /= held(other.storage_);
  return *this;
}

mpq_srcptr Rational::raw() const { return held(storage_).backend().data(); }
mpq_ptr Rational::raw() { return held(storage_).backend().data(); }

int Rational::sign() const { return held(storage_).sign(); }
bool Rational::is_integer() const { return mpz_cmp_ui(mpq_denref(raw()), 1) == 0; }
std::string Rational::str() const { return held(storage_).str(); }
double Rational::approximate() const { return mpq_get_d(raw()); }

Rational Rational::numerator() const {
  Rational result;
  mpq_set_z(result.raw(), mpq_numref(raw()));
  return result;
}

Rational Rational::denominator() const {
  Rational result;
  mpq_set_z(result.raw(), mpq_denref(raw()));
  return result;
}

long Rational::to_long() const {
  if (!is_integer() || mpz_fits_slong_p(mpq_numref(raw())) == 0) {
    throw InputError("expected a whole number of at most 18 digits");
  }
  return mpz_get_si(mpq_numref(raw()));
}

bool operator==(const Rational& a, const Rational& b) { return mpq_equal(a.raw(), b.raw()) != 0; }

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  return held(a.storage_).compare(held(b.storage_)) <=> 0;
}

Rational operator+(Rational a, const Rational& b) { return std::move(a += b); }
Rational operator-(Rational a, const Rational& b) { return std::move(a -= b); }
Rational operator*(Rational a, const Rational& b) { return std::move(a *= b); }
Rational operator/(Rational a, const Rational& b) { return std::move(a /= b); }

Rational operator-(Rational a) {
  mpq_neg(a.raw(), a.raw());
  return a;
}

Rational fraction(const Rational& numerator, const Rational& denominator) {
  return numerator / denominator;
}

Rational abs(Rational value) {
  mpq_abs(value.raw(), value.raw());
  return value;
}

Rational floor(const Rational& value) {
  Rational result;
  mpz_fdiv_q(mpq_numref(result.raw()), mpq_numref(value.raw()), mpq_denref(value.raw()));
  return result;
}

Rational ceil(const Rational& value) { return -floor(-value); }

Rational pow(const Rational& base, long exponent) {
  if (exponent < 0) {
    return pow(1 / base, -exponent);
  }
  Rational result;
  const auto power = static_cast<unsigned long>(exponent);
  mpz_pow_ui(mpq_numref(result.raw()), mpq_numref(base.raw()), power);
  mpz_pow_ui(mpq_denref(result.raw()), mpq_denref(base.raw()), power);
  return result;
}

Rational ldexp(Rational value, long exponent) {
  if (exponent >= 0) {
    mpq_mul_2exp(value.raw(), value.raw(), static_cast<mp_bitcnt_t>(exponent));
  } else {
    mpq_div_2exp(value.raw(), value.raw(), static_cast<mp_bitcnt_t>(-exponent));
  }
  return value;
}

long octave(const Rational& value) {
  if (value.sign() <= 0) {
    throw InputError("a time must be positive, but is " + value.str());
  }
  // The bit lengths put the value in (2^(guess−1), 2^(guess+1)).
  const long guess = static_cast<long>(mpz_sizeinbase(mpq_numref(value.raw()), 2)) -
                     static_cast<long>(mpz_sizeinbase(mpq_denref(value.raw()), 2));
  const Rational scaled = ldexp(value, -guess);
  return mpz_cmp(mpq_numref(scaled.raw()), mpq_denref(scaled.raw())) >= 0 ? guess : guess - 1;
}

Rational phase_of(const Rational& value) { return ldexp(value, -octave(value)); }

LeadingBits leading_bits(const Rational& value) {
  const long exponent = octave(value);
  const Rational key = floor(ldexp(value, LeadingBits::key_bits - exponent));
  return {exponent, static_cast<std::uint64_t>(key.to_long())};
}

Rational sum(std::vector<Rational> terms) {
  for (std::size_t stride = 1; stride < terms.size(); stride *= 2) {
    for (std::size_t i = 0; i + stride < terms.size(); i += 2 * stride) {
      terms[i] += std::exchange(terms[i + stride], Rational());
    }
  }
  return terms.empty() ? Rational() : std::move(terms.front());
}

}  // namespace consched
