#include "consched/input/expression.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "consched/input/cursor.hpp"
#include "consched/input/duration.hpp"
#include "consched/input/limits.hpp"
#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"
#include "consched/support/suggestion.hpp"

namespace consched {
namespace input {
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

const Signature* find_signature(std::string_view name) {
  const auto* found = std::ranges::find(signatures, name, &Signature::name);
  return found == signatures.end() ? nullptr : found;
}

/// A function of a distribution and a time.
struct Transform {
  std::string_view name;
  Advice (*make)(const Advice&, const Rational&);
};

constexpr std::array<Transform, 3> transforms{{{"cap", cap}, {"shift", shift}, {"after", after}}};

std::vector<std::string> known_names() {
  std::vector<std::string> names{"points"};
  for (const Signature& signature : signatures) {
    names.emplace_back(signature.name);
  }
  for (const Transform& transform : transforms) {
    names.emplace_back(transform.name);
  }
  names.emplace_back("mix");
  return names;
}

bool is_known(const std::string& name) {
  static const std::vector<std::string> names = known_names();
  return std::ranges::find(names, name) != names.end();
}

std::string take_name(std::string_view& text) {
  take_blanks(text);
  std::string name = lower_case(take_while(text, [](char c) { return is_letter(c) || c == '_'; }));
  take_blanks(text);
  return name;
}

class ExpressionParser {
 public:
  explicit ExpressionParser(std::string_view text) : whole_(text), rest_(text) {}

  Expression parse() {
    Advice advice = distribution(0);
    take_blanks(rest_);
    if (!rest_.empty()) {
      expected("the end of the expression");
    }
    return {std::move(advice), points_, in_seconds_, censored_};
  }

 private:
  [[noreturn]] void expected(std::string_view what) const {
    throw InputError(fmt::format("in {}: expected {} at character {}, but found {}",
                                 in_quotes(whole_), what, whole_.size() - rest_.size() + 1,
                                 rest_.empty() ? "the end" : in_quotes(rest_)));
  }

  /// Steps over the comma between two arguments, or the parenthesis after the last.
  bool another_argument() {
    take_blanks(rest_);
    if (take(rest_, ",")) {
      return true;
    }
    if (!take(rest_, ")")) {
      expected("',' or ')'");
    }
    return false;
  }

  std::string_view argument(std::string_view what, std::string_view ends = ",()") {
    take_blanks(rest_);
    const auto text = trimmed(take_while(rest_, [&](char c) { return !contains(ends, c); }));
    if (text.empty()) {
      expected(what);
    }
    return text;
  }

  Rational counted(Rational value) {
    bytes_ +=
        sizeof(mp_limb_t) * (mpz_size(mpq_numref(value.raw())) + mpz_size(mpq_denref(value.raw())));
    if (bytes_ > most_fraction_bytes) {
      throw InputError(fmt::format("the expression's numbers fill more than the limit of {} MiB",
                                   most_fraction_bytes >> 20U));
    }
    return value;
  }

  Rational number(std::string_view text) { return counted(parse_rational(trimmed(text))); }

  Rational time(std::string_view text) {
    if (auto bare = try_parse_rational(trimmed(text))) {
      return counted(std::move(*bare));
    }
    Rational seconds = parse_duration(text);
    if (!has_time_unit(text) && contains(trimmed(text), ' ')) {
      throw InputError(fmt::format("{} lacks a comma between its numbers", in_quotes(text)));
    }
    in_seconds_ = in_seconds_ || has_time_unit(text);
    return counted(std::move(seconds));
  }

  Advice distribution(std::size_t depth) {
    const std::string_view before = rest_;
    const std::string name = take_name(rest_);
    const Signature* signature = find_signature(name);
    if (name.empty()) {
      rest_ = before;
      expected("a distribution such as points(3,5,7)");
    }
    if (!is_known(name)) {
      const std::vector<std::string> names = known_names();
      throw InputError(fmt::format("unknown distribution {}; there are {} and {}{}",
                                   in_quotes(name), fmt::join(names.begin(), names.end() - 1, ", "),
                                   names.back(), did_you_mean(name, names)));
    }
    if (!take(rest_, "(")) {
      expected("'('");
    }
    if (signature != nullptr) {
      return family(*signature);
    }
    if (name == "points") {
      return point_list();
    }
    if (depth >= most_nesting) {
      throw InputError(fmt::format("{} is nested deeper than the limit of {}", name, most_nesting));
    }
    return name == "mix"
               ? mixture(depth)
               : transformed(*std::ranges::find(transforms, name, &Transform::name), depth);
  }

  Advice transformed(const Transform& transform, std::size_t depth) {
    const Advice inner = distribution(depth + 1);
    take_blanks(rest_);
    if (!take(rest_, ",")) {
      expected(fmt::format("a comma and a time, as in {}(exponential(10h), 24h),", transform.name));
    }
    const Rational when = time(argument("a time"));
    if (!take(rest_, ")")) {
      expected("')'");
    }
    return transform.make(inner, when);
  }

  Advice family(const Signature& signature) {
    if (++families_ > most_expression_families) {
      throw InputError(fmt::format("the expression has more distributions than the limit of {}",
                                   most_expression_families));
    }
    std::vector<std::string_view> texts;
    do {
      texts.push_back(argument("a number"));
    } while (another_argument());
    if (texts.size() != signature.kinds.size()) {
      throw InputError(
          fmt::format("{}({}) takes {}, but got {}", signature.name, signature.parameters,
                      signature.kinds.size() == 1 ? "1 parameter" : "2 parameters", texts.size()));
    }
    std::array<Rational, 2> values;
    for (std::size_t i = 0; i < texts.size(); ++i) {
      values.at(i) = signature.kinds[i] == 't' ? time(texts[i]) : number(texts[i]);
    }
    return signature.make(values[0], values[1]);
  }

  Advice point_list() {
    PointsBuilder interruptions;
    PointsBuilder censored;
    do {
      std::string_view text = argument("a time");
      Rational weight = 1;
      // A clock time has two colons, so an odd one sets off a weight.
      if (std::ranges::count(text, ':') % 2 == 1) {
        const std::size_t colon = text.rfind(':');
        weight = number(text.substr(colon + 1));
        text = trimmed(text.substr(0, colon));
      }
      const bool outlived = text.size() > 1 && text.ends_with('+');
      (outlived ? censored : interruptions)
          .add(time(text.substr(0, text.size() - (outlived ? 1 : 0))), weight);
      ++points_;
      censored_ += outlived ? 1 : 0;
    } while (another_argument());
    if (interruptions.size() == 0 && censored.size() > 0) {
      throw InputError(
          "every time in points(...) is censored; at least one must be an interruption");
    }
    return Points(std::move(interruptions), std::move(censored));
  }

  Advice mixture(std::size_t depth) {
    std::vector<std::pair<Rational, Advice>> parts;
    do {
      take_blanks(rest_);
      const std::string_view before = rest_;
      const std::string_view weight = argument("a weight", ":,()");
      if (!take(rest_, ":")) {
        rest_ = before;
        expected("a weight and a colon, as in mix(0.3:normal(100,5), 0.7:uniform(1,2)),");
      }
      Rational share = number(weight);
      parts.emplace_back(std::move(share), distribution(depth + 1));
    } while (another_argument());
    return mix(parts);
  }

  std::string_view whole_;
  std::string_view rest_;
  std::size_t points_ = 0;
  std::size_t censored_ = 0;
  std::size_t families_ = 0;
  std::size_t bytes_ = 0;
  bool in_seconds_ = false;
};

}  // namespace

Expression parse_expression(std::string_view text) {
  if (text.size() > most_expression_bytes) {
    throw InputError(fmt::format("the expression is longer than the limit of {} MiB",
                                 most_expression_bytes >> 20U));
  }
  if (static_cast<std::size_t>(std::ranges::count(text, ',')) >= most_fraction_rows) {
    throw InputError(
        fmt::format("the expression has more arguments than the limit of {}", most_fraction_rows));
  }
  return ExpressionParser(text).parse();
}

bool starts_like_expression(std::string_view text) {
  const std::string name = take_name(text);
  return text.starts_with('(') && is_known(name);
}

}  // namespace input

Advice parse_advice(std::string_view text) { return input::parse_expression(text).advice; }

}  // namespace consched
