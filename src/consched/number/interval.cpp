#include "consched/number/interval.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "consched/number/environment.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr long saturated_exponent = 1L << 40;

/// Intervals that this thread has finished with. Most live for one operation, and allocating them
/// costs as much as the arithmetic. The list has no destructor, so it outlives static objects.
struct SpareIntervals {
  std::array<__mpfi_struct, 64> items;
  std::size_t count;
  bool closed;
};
thread_local SpareIntervals spare;

/// Frees the spares and MPFR's cached constants when a thread ends. It may be a caller's thread.
struct ThreadCloser {
  ThreadCloser() = default;
  ThreadCloser(const ThreadCloser&) = delete;
  ThreadCloser& operator=(const ThreadCloser&) = delete;
  ~ThreadCloser() {
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    spare.closed = true;
    while (spare.count > 0) {
      mpfi_clear(&spare.items[--spare.count]);
    }
  }
};

void close_with_thread() {
  if (!spare.closed) {
    thread_local const ThreadCloser closer;
  }
}

void take_storage(__mpfi_struct& value, Bits bits) {
  SpareIntervals& mine = spare;
  if (mine.count == 0) {
    close_with_thread();
    mpfi_init2(&value, bits);
    return;
  }
  value = mine.items[--mine.count];
  if (mpfr_get_prec(&value.left) != bits) {
    mpfi_set_prec(&value, bits);
  }
}

void release_storage(__mpfi_struct& value) {
  SpareIntervals& mine = spare;
  if (mine.closed || mine.count == mine.items.size() || mpfr_get_prec(&value.left) > 2048) {
    mpfi_clear(&value);
    return;
  }
  if (mine.count == 0) {
    close_with_thread();
  }
  mine.items[mine.count++] = value;
}

mpfr_srcptr left(const Interval& x) { return &x.raw()->left; }
mpfr_srcptr right(const Interval& x) { return &x.raw()->right; }

/// MPFI gives NaN for ∞ − ∞ and the like, and a NaN would pass every negated comparison.
void widen_if_undefined(Interval& x) {
  if (mpfi_nan_p(x.raw()) != 0) {
    mpfr_set_inf(&x.raw()->left, -1);
    mpfr_set_inf(&x.raw()->right, 1);
  }
}

/// MPFI writes a zero as +0 on the left and −0 on the right, and its division relies on that.
void sign_zeros(Interval& x) {
  if (mpfr_zero_p(left(x)) != 0) {
    mpfr_set_zero(&x.raw()->left, 1);
  }
  if (mpfr_zero_p(right(x)) != 0) {
    mpfr_set_zero(&x.raw()->right, -1);
  }
}

template <typename Function, typename... Operands>
Interval computed(Bits bits, Function function, const Operands&... operands) {
  require_memory_reserve();
  Interval result(bits);
  function(result.raw(), operands.raw()...);
  widen_if_undefined(result);
  return result;
}

template <typename Function>
Interval combined(Function function, const Interval& a, const Interval& b) {
  return computed(std::max(a.bits(), b.bits()), function, a, b);
}

/// A product or a quotient. Series scale each term by a count, which `by_word` does in one pass.
template <typename Function, typename ByWord>
Interval scaled(const Interval& a, const Rational& b, Function function, ByWord by_word) {
  if (b.sign() <= 0 || !b.is_integer() || mpz_fits_ulong_p(mpq_numref(b.raw())) == 0) {
    return combined(function, a, Interval(b, a.bits()));
  }
  const unsigned long word = mpz_get_ui(mpq_numref(b.raw()));
  Interval result(a.bits());
  by_word(&result.raw()->left, left(a), word, MPFR_RNDD);
  by_word(&result.raw()->right, right(a), word, MPFR_RNDU);
  sign_zeros(result);
  return result;
}

Interval spanning(mpfr_srcptr low, mpfr_srcptr high, Bits bits) {
  Interval result(bits);
  mpfi_interv_fr(result.raw(), low, high);
  return result;
}

long exponent_of(mpfr_srcptr x) {
  if (mpfr_zero_p(x) != 0) {
    return -saturated_exponent;
  }
  return mpfr_number_p(x) != 0 ? mpfr_get_exp(x) : saturated_exponent;
}

/// exp or exp2. On a narrow interval one evaluation does: over a width w ≤ 2^-16 either grows by a
/// factor of at most 1 + w + w².
template <typename OnInterval>
Interval exponential_of(const Interval& x, OnInterval on_interval, MpfrFunction at_point) {
  if (x.width_magnitude() > -std::max(x.bits() / 2, 16L)) {
    return computed(x.bits(), on_interval, x);
  }
  Interval result = at_lower_end(at_point, x, x.bits());
  MPFR_DECL_INIT(growth, 32);
  mpfr_sub(growth, right(x), left(x), MPFR_RNDU);
  if (mpfr_zero_p(growth) == 0) {
    mpfr_mul_ui(growth, growth, 65537, MPFR_RNDU);
    mpfr_div_2ui(growth, growth, 16, MPFR_RNDU);
    mpfr_mul(growth, growth, right(result), MPFR_RNDU);
    mpfr_add(&result.raw()->right, right(result), growth, MPFR_RNDU);
  }
  return result;
}

Rational bound_from(mpfr_srcptr x, int direction) {
  const long exponent = exponent_of(x);
  if (exponent > largest_fraction_exponent) {
    throw UndecidedError("a value could not be bounded at the precision limit");
  }
  if (exponent < -largest_fraction_exponent) {
    return mpfr_sgn(x) == direction ? ldexp(direction, -largest_fraction_exponent) : Rational();
  }
  Rational result;
  mpfr_get_q(result.raw(), x);
  return result;
}

}  // namespace

Interval::Interval(Bits bits) {
  take_storage(value_, bits);
  mpfr_set_zero(&value_.left, 1);
  mpfr_set_zero(&value_.right, -1);
}

Interval::Interval(const Rational& value, Bits bits) {
  take_storage(value_, bits);
  const mpz_srcptr numerator = mpq_numref(value.raw());
  if (!value.is_integer()) {
    mpfi_set_q(raw(), value.raw());
  } else if (mpz_sgn(numerator) > 0 && mpz_size(numerator) == 1) {
    mpfi_set_ui(raw(), mpz_get_ui(numerator));
  } else {
    mpfi_set_z(raw(), numerator);
  }
}

Interval::Interval(const Interval& other) {
  take_storage(value_, other.bits());
  mpfi_set(raw(), other.raw());
}

Interval::Interval(Interval&& other) noexcept : value_(std::exchange(other.value_, {})) {}

Interval& Interval::operator=(const Interval& other) {
  if (this != &other) {
    *this = Interval(other);
  }
  return *this;
}

Interval& Interval::operator=(Interval&& other) noexcept {
  std::swap(value_, other.value_);
  return *this;
}

Interval::~Interval() {
  if (value_.left._mpfr_d != nullptr) {
    release_storage(value_);
  }
}

Interval Interval::ln2(Bits bits) { return computed(bits, mpfi_const_log2); }
Interval Interval::pi(Bits bits) { return computed(bits, mpfi_const_pi); }

Interval& Interval::operator+=(const Interval& other) {
  if (other.bits() > bits()) {
    return *this = *this + other;
  }
  mpfi_add(raw(), raw(), other.raw());
  widen_if_undefined(*this);
  return *this;
}

Bits Interval::bits() const { return mpfr_get_prec(&value_.left); }
Interval Interval::with_bits(Bits bits) const { return computed(bits, mpfi_set, *this); }
bool Interval::is_bounded() const { return mpfi_bounded_p(raw()) != 0; }

bool Interval::contains(const Rational& value) const {
  return mpfr_cmp_q(left(*this), value.raw()) <= 0 && mpfr_cmp_q(right(*this), value.raw()) >= 0;
}

bool Interval::overlaps(const Interval& other) const {
  return less(*this, other) != Truth::yes && less(other, *this) != Truth::yes;
}

Rational Interval::lower() const { return bound_from(left(*this), -1); }
Rational Interval::upper() const { return bound_from(right(*this), 1); }
Interval Interval::lower_end() const { return spanning(left(*this), left(*this), bits()); }
Interval Interval::upper_end() const { return spanning(right(*this), right(*this), bits()); }

long Interval::magnitude() const {
  return std::max(exponent_of(left(*this)), exponent_of(right(*this)));
}

long Interval::width_magnitude() const {
  MPFR_DECL_INIT(width, 32);
  mpfr_sub(width, right(*this), left(*this), MPFR_RNDU);
  return exponent_of(width);
}

bool Interval::is_tight(Bits accuracy) const {
  if (!is_bounded()) {
    return false;
  }
  if (mpfr_equal_p(left(*this), right(*this)) != 0) {
    return true;
  }
  const long smallest = std::min(exponent_of(left(*this)), exponent_of(right(*this))) - 1;
  return mpfi_has_zero(raw()) == 0 && width_magnitude() <= smallest - accuracy;
}

double Interval::approximate() const { return mpfi_get_d(raw()); }

Interval operator+(const Interval& a, const Interval& b) { return combined(mpfi_add, a, b); }
Interval operator*(const Interval& a, const Interval& b) { return combined(mpfi_mul, a, b); }
Interval operator/(const Interval& a, const Interval& b) { return combined(mpfi_div, a, b); }
Interval operator+(const Interval& a, const Rational& b) { return a + Interval(b, a.bits()); }
Interval operator-(const Interval& a, const Rational& b) { return a - Interval(b, a.bits()); }
Interval operator*(const Interval& a, const Rational& b) {
  return scaled(a, b, mpfi_mul, mpfr_mul_ui);
}
Interval operator/(const Interval& a, const Rational& b) {
  return scaled(a, b, mpfi_div, mpfr_div_ui);
}
Interval operator-(const Rational& a, const Interval& b) { return Interval(a, b.bits()) - b; }
Interval operator/(const Rational& a, const Interval& b) { return Interval(a, b.bits()) / b; }

// MPFI's own subtraction and negation allocate a temporary.
Interval operator-(const Interval& a, const Interval& b) {
  Interval result(std::max(a.bits(), b.bits()));
  mpfr_sub(&result.raw()->left, left(a), right(b), MPFR_RNDD);
  mpfr_sub(&result.raw()->right, right(a), left(b), MPFR_RNDU);
  sign_zeros(result);
  widen_if_undefined(result);
  return result;
}

Interval operator-(const Interval& a) { return Interval(a.bits()) - a; }

Interval ldexp(Interval x, long exponent) {
  mpfi_mul_2si(x.raw(), x.raw(), exponent);
  return x;
}

Interval abs(const Interval& x) { return computed(x.bits(), mpfi_abs, x); }
Interval square(const Interval& x) { return computed(x.bits(), mpfi_sqr, x); }
Interval sqrt(const Interval& x) { return computed(x.bits(), mpfi_sqrt, x); }
Interval exp2(const Interval& x) { return exponential_of(x, mpfi_exp2, mpfr_exp2); }
Interval exp(const Interval& x) { return exponential_of(x, mpfi_exp, mpfr_exp); }

Interval log(const Interval& x) {
  if (mpfr_sgn(left(x)) <= 0 || !x.is_tight(std::max(x.bits() / 2, 16L))) {
    return computed(x.bits(), mpfi_log, x);
  }
  // The logarithm lies below its tangent at the lower end.
  Interval result = at_lower_end(mpfr_log, x, x.bits());
  MPFR_DECL_INIT(rise, 32);
  mpfr_sub(rise, right(x), left(x), MPFR_RNDU);
  mpfr_div(rise, rise, left(x), MPFR_RNDU);
  mpfr_add(&result.raw()->right, right(result), rise, MPFR_RNDU);
  sign_zeros(result);
  return result;
}

Interval at_lower_end(MpfrFunction function, const Interval& x, Bits bits) {
  // MPFR rounds correctly, so the value lies between the result rounded down and its successor.
  Interval result(bits);
  const bool exact = function(&result.raw()->left, left(x), MPFR_RNDD) == 0;
  mpfr_set(&result.raw()->right, left(result), MPFR_RNDU);
  if (!exact) {
    mpfr_nextabove(&result.raw()->right);
  }
  sign_zeros(result);
  return result;
}

Interval pow(const Interval& x, const Rational& exponent) {
  return exponent == 1 ? x : exp(log(x) * exponent);
}

Interval min(const Interval& a, const Interval& b) {
  return spanning(mpfr_less_p(left(a), left(b)) != 0 ? left(a) : left(b),
                  mpfr_less_p(right(a), right(b)) != 0 ? right(a) : right(b),
                  std::max(a.bits(), b.bits()));
}

Interval max(const Interval& a, const Interval& b) {
  return spanning(mpfr_less_p(left(a), left(b)) != 0 ? left(b) : left(a),
                  mpfr_less_p(right(a), right(b)) != 0 ? right(b) : right(a),
                  std::max(a.bits(), b.bits()));
}

Interval hull(const Interval& a, const Interval& b) { return combined(mpfi_union, a, b); }

Interval intersect(const Interval& a, const Interval& b) {
  if (!a.overlaps(b)) {
    throw std::logic_error("two enclosures of one value are disjoint");
  }
  return combined(mpfi_intersect, a, b);
}

Truth less(const Interval& a, const Interval& b) {
  if (mpfr_less_p(right(a), left(b)) != 0) {
    return Truth::yes;
  }
  return mpfr_greaterequal_p(left(a), right(b)) != 0 ? Truth::no : Truth::undecided;
}

Truth at_most(const Interval& a, const Interval& b) {
  const Truth reversed = less(b, a);
  return reversed == Truth::undecided ? reversed : truth(reversed == Truth::no);
}

}  // namespace consched
