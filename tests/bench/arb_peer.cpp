#include "arb_peer.hpp"

#include <arb_hypgeom.h>

namespace consched::bench {
namespace {

class Ball {
 public:
  Ball() { arb_init(&value_); }
  Ball(const Ball&) = delete;
  Ball& operator=(const Ball&) = delete;
  ~Ball() { arb_clear(&value_); }
  operator arb_ptr() { return &value_; }

 private:
  arb_struct value_{};
};

class ArbProfit {
 public:
  ArbProfit(const GaussianAdvice& advice, long bits) : advice_(advice), bits_(bits) {
    Ball sigma;
    arb_set_si(sigma, advice.sigma_percent);
    arb_div_si(sigma, sigma, 100, bits);
    arb_sqrt_ui(spread_, 2, bits);
    arb_mul(spread_, spread_, sigma, bits);
    arb_const_log2(ln2_, bits);
    if (advice.logarithmic) {
      arb_set_si(kept_, 2);
      arb_sqr(mean_, sigma, bits);
      arb_mul_2exp_si(mean_, mean_, -1);
      arb_add_si(mean_, mean_, advice.centre, bits);
      arb_exp(mean_, mean_, bits);
    } else {
      arb_set_si(z_, -advice.centre);
      arb_div(z_, z_, spread_, bits);
      arb_hypgeom_erfc(kept_, z_, bits);
      arb_sqr(z_, z_, bits);
      arb_neg(z_, z_);
      arb_exp(z_, z_, bits);
      arb_const_sqrt_pi(mean_, bits);
      arb_mul(mean_, mean_, kept_, bits);
      arb_div(mean_, z_, mean_, bits);
      arb_mul(mean_, mean_, spread_, bits);
      arb_add_si(mean_, mean_, advice.centre, bits);
    }
    scale_ = arf_abs_bound_lt_2exp_si(arb_midref(static_cast<arb_ptr>(mean_)));
  }

  /// Adds terms outward from the mean until they are negligible. The Gaussian tails fall so fast
  /// that the last term bounds the rest.
  void consistency(arb_ptr result, long index, long size) {
    Ball total;
    Ball term;
    arb_mul_si(log_phase_, ln2_, size - index, bits_);
    arb_div_si(log_phase_, log_phase_, size, bits_);
    arb_exp(phase_, log_phase_, bits_);
    for (long i = scale_ - 1;; ++i) {
      evaluate(term, i);
      arb_add(total, total, term, bits_);
      if (negligible(term)) {
        arb_add_error(total, term);
        break;
      }
    }
    for (long i = scale_ - 2;; --i) {
      evaluate(term, i);
      arb_add(total, total, term, bits_);
      arb_sub(term, t_, term, bits_);
      if (negligible(term)) {
        arb_add(total, total, t_, bits_);
        arb_add_error(total, term);
        break;
      }
    }
    arb_div(result, mean_, total, bits_);
    arb_mul_2exp_si(result, result, 2);
  }

 private:
  void evaluate(arb_ptr term, long i) {
    arb_mul_2exp_si(t_, phase_, i);
    if (advice_.logarithmic) {
      arb_mul_si(z_, ln2_, i, bits_);
      arb_add(z_, z_, log_phase_, bits_);
    } else {
      arb_set(z_, t_);
    }
    arb_sub_si(z_, z_, advice_.centre, bits_);
    arb_div(z_, z_, spread_, bits_);
    arb_hypgeom_erfc(term, z_, bits_);
    arb_div(term, term, kept_, bits_);
    arb_mul(term, term, t_, bits_);
  }

  bool negligible(arb_ptr x) const {
    return arf_cmpabs_2exp_si(arb_midref(x), scale_ - bits_ + 6) < 0;
  }

  GaussianAdvice advice_;
  long bits_;
  long scale_ = 0;
  Ball spread_, ln2_, kept_, mean_, log_phase_, phase_, t_, z_;
};

}  // namespace

ArbChoice arb_best(const GaussianAdvice& advice, long first, long last, long size, long digits) {
  ArbProfit profit(advice, digits * 333 / 100 + 20);
  Ball best;
  Ball value;
  long index = first;
  for (long j = first; j < last; ++j) {
    profit.consistency(value, j, size);
    if (j == first || arb_lt(value, best) != 0) {
      arb_swap(best, value);
      index = j;
    }
  }
  char* text = arb_get_str(best, digits, ARB_STR_NO_RADIUS);
  ArbChoice choice{index, text};
  flint_free(text);
  return choice;
}

}  // namespace consched::bench
