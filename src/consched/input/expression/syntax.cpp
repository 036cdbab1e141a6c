#include "consched/input/expression/syntax.hpp"

#include <fmt/format.h>

#include <utility>

#include "consched/input/bytes/encoding.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/values/time_value.hpp"
#include "consched/input/values/timestamp.hpp"
#include "consched/number/parse.hpp"

namespace consched::input {
namespace {

/// Letters outside ASCII count too, so that a variable may be Greek.
bool starts_name(char c) { return is_letter(c) || c == '_' || !is_ascii({&c, 1}); }

std::string_view take_identifier(std::string_view& text) {
  if (text.empty() || !starts_name(text.front())) {
    return {};
  }
  return take_while(text, [](char c) { return starts_name(c) || is_digit(c); });
}

bool is_bare_number(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789.") == std::string_view::npos;
}

template <typename... Terms>
std::vector<Term> parts_of(Terms... terms) {
  std::vector<Term> parts;
  parts.reserve(sizeof...(terms));
  (parts.push_back(std::move(terms)), ...);
  return parts;
}

/// What `text` holds before `part`, which is a view of it.
std::string_view leading_up_to(std::string_view text, std::string_view part) {
  return text.substr(0, static_cast<std::size_t>(part.data() - text.data()));
}

std::size_t characters_in(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(
      text, [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; }));
}

}  // namespace

std::string Term::name() const {
  std::string_view rest = text;
  return lower_case(take_identifier(rest));
}

Mistake::Mistake(std::string_view whole, std::string_view part, std::string_view message,
                 std::string_view remedy)
    : InputError(as_utf8(fmt::format("in {}: {} at character {}{}", in_quotes(whole), message,
                                     characters_in(leading_up_to(whole, part)) + 1, remedy))) {}

Parser::Parser(std::string_view text) : whole_(text), rest_(text) {
  if (text.size() > most_expression_bytes) {
    throw InputError(fmt::format("the expression is longer than the limit of {} MiB",
                                 most_expression_bytes >> 20U));
  }
  if (static_cast<std::size_t>(std::ranges::count(text, ',')) >= most_fraction_rows) {
    throw InputError(
        fmt::format("the expression has more arguments than the limit of {}", most_fraction_rows));
  }
}

std::string_view Parser::here() {
  take_blanks(rest_);
  return rest_;
}

bool Parser::take(std::string_view mark) {
  take_blanks(rest_);
  return input::take(rest_, mark);
}

void Parser::expected(std::string_view what) {
  const std::string_view found = here();
  std::string remedy = ", but found " + (found.empty() ? "the end" : in_quotes(found));
  if (leading_up_to(whole_, found).ends_with('*') && found.starts_with('*')) {
    remedy += "; a power is written with ^";
  } else if (found.size() > 1 && found.front() == '.' && is_letter(found[1])) {
    remedy += "; the name of a file needs quotes in a formula";
  }
  throw Mistake(whole_, found, fmt::format("expected {}", what), remedy);
}

void Parser::require(std::string_view mark) {
  if (!take(mark)) {
    expected(in_quotes(mark));
  }
}

void Parser::require_end() {
  if (!here().empty()) {
    expected("the end of the expression");
  }
}

std::string_view Parser::take_label() {
  std::string_view after = here();
  const std::string_view name = take_identifier(after);
  take_blanks(after);
  if (name.empty() || !input::take(after, "=") || after.starts_with('=')) {
    return {};
  }
  rest_ = after;
  return name;
}

bool Parser::take_call(std::string_view name) {
  const std::string_view before = here();
  if (lower_case(take_identifier(rest_)) == name && take("(")) {
    return true;
  }
  rest_ = before;
  return false;
}

Term Parser::ending_here(Term::Kind kind, std::string_view from, std::vector<Term> parts) const {
  return {kind, 0, trimmed(leading_up_to(from, rest_)), std::move(parts)};
}

template <typename Parse>
Term Parser::nested(const Parse& parse) {
  if (depth_++ > most_nesting) {
    throw Mistake(whole_, here(),
                  fmt::format("it is nested deeper than the limit of {}", most_nesting));
  }
  Term term = parse();
  --depth_;
  return term;
}

Term Parser::operation(char sign, std::string_view from, std::vector<Term> parts) {
  if (++operations_ > most_operations) {
    throw Mistake(whole_, rest_,
                  fmt::format("it has more operators than the limit of {}", most_operations));
  }
  Term term = ending_here(Term::Kind::operation, from, std::move(parts));
  term.sign = sign;
  return term;
}

Term Parser::formula() {
  const std::string_view from = here();
  Term left = product();
  while (here().starts_with('+') || rest_.starts_with('-')) {
    const char sign = rest_.front();
    std::string_view after = rest_.substr(1);
    take_blanks(after);
    // A plus with nothing to add marks a censored time.
    if (sign == '+' && !after.empty() && contains(",:)", after.front())) {
      break;
    }
    rest_ = after;
    left = operation(sign, from, parts_of(std::move(left), product()));
  }
  return left;
}

Term Parser::product() {
  const std::string_view from = here();
  Term left = factor();
  while (here().starts_with('*') || rest_.starts_with('/')) {
    const char sign = rest_.front();
    rest_.remove_prefix(1);
    Term right = factor();
    if (sign == '/' && is_bare_number(left.text) && right.kind == Term::Kind::literal &&
        starts_name(right.text.back())) {
      throw Mistake(whole_, from, "a number is divided by a duration",
                    "; write half an hour as 0.5h, and a rate as 1/(2h)");
    }
    left = operation(sign, from, parts_of(std::move(left), std::move(right)));
  }
  return left;
}

/// As in mathematics, -2^2 is -4, 2^-1 is 1/2, and 2^3^2 is 2^9.
Term Parser::factor() {
  const std::string_view from = here();
  const auto inner = [&] { return nested([&] { return factor(); }); };
  if (take("-") || take("+")) {
    return operation(from.front(), from, parts_of(inner()));
  }
  Term base = operand();
  if (take("^")) {
    return operation('^', from, parts_of(std::move(base), inner()));
  }
  return base;
}

Term Parser::operand() {
  const std::string_view from = here();
  if (take("(")) {
    Term inside = nested([&] { return formula(); });
    require(")");
    return operation('+', from, parts_of(std::move(inside)));
  }
  if (take("\"") || take("'")) {
    take_while(rest_, [&](char c) { return c != from.front(); });
    require(from.substr(0, 1));
    return ending_here(Term::Kind::quoted, from);
  }
  if (take_identifier(rest_).empty()) {
    return number();
  }
  return take("(") ? nested([&] { return call(from); }) : ending_here(Term::Kind::name, from);
}

/// It takes all up to the next mark, so that "3;5" and "4n" are refused as what they are.
Term Parser::number() {
  const std::string_view from = rest_;
  const auto digit_at = [&](std::size_t i) { return i < from.size() && is_digit(from[i]); };
  if (!digit_at(from.starts_with('.') ? 1 : 0)) {
    expected("a number or a name");
  }
  std::size_t end = 1;
  while (end < from.size() && !is_blank(from[end]) && !from.substr(end).starts_with("..")) {
    const bool in_exponent =
        contains("+-", from[end]) && contains("eE", from[end - 1]) && digit_at(end + 1);
    if (contains("+-*/^()[],:=<>!%", from[end]) && !in_exponent) {
      break;
    }
    ++end;
  }
  rest_.remove_prefix(end);
  std::string_view after = rest_;
  if (take_blanks(after) && read_unit(take_identifier(after))) {
    rest_ = after;
  }
  return ending_here(Term::Kind::literal, from);
}

Term Parser::call(std::string_view from) {
  const std::string callee = Term{.text = from}.name();
  std::vector<Term> arguments;
  if (!take(")")) {
    do {
      arguments.push_back(argument(callee));
    } while (take(","));
    if (!take(")")) {
      expected("',' or ')'");
    }
  }
  return ending_here(Term::Kind::call, from, std::move(arguments));
}

std::string_view Parser::text_before(std::string_view ends) {
  std::string_view after = here();
  const std::string_view text = take_while(after, [&](char c) { return !contains(ends, c); });
  return after.starts_with('(') ? std::string_view() : trimmed(text);
}

/// A duration may hold blanks, colons and signs, so it is known only as a whole argument.
Term Parser::literal_or_formula(std::string_view text) {
  const std::string_view from = here();
  // A date is no time either, but must not pass for a subtraction.
  if (!text.empty() && (is_bare_number(text) || try_parse_rational(text) ||
                        read_time(text, DecimalMark::point) || read_timestamp(text))) {
    rest_.remove_prefix(text.size());
    return ending_here(Term::Kind::literal, from);
  }
  return formula();
}

Term Parser::argument(const std::string& callee) {
  const std::string_view from = here();
  if (!take_label().empty()) {
    return ending_here(Term::Kind::keyword, from, parts_of(value()));
  }
  std::string_view text = text_before(callee == "mix" ? ":,()" : ",()");
  if (callee == "points") {
    // A clock time has two colons, so an odd one sets off a weight.
    text = std::ranges::count(text, ':') % 2 == 1 ? trimmed(text.substr(0, text.rfind(':'))) : text;
    text = trimmed(text.substr(0, text.size() - (text.ends_with('+') ? 1 : 0)));
  }
  Term term = literal_or_formula(text);
  if (take("+")) {
    term = ending_here(Term::Kind::censored, from, parts_of(std::move(term)));
  }
  if (take(":")) {
    Term second = literal_or_formula(text_before(",()"));
    term = ending_here(Term::Kind::pair, from, parts_of(std::move(term), std::move(second)));
  }
  return term;
}

Term Parser::value() {
  const std::string_view from = here();
  if (take("[")) {
    std::vector<Term> items;
    do {
      items.push_back(nested([&] { return value(); }));
    } while (take(","));
    require("]");
    return ending_here(Term::Kind::list, from, std::move(items));
  }
  const std::string_view text = text_before(",()]%");
  Term term = literal_or_formula(text.find("..") == std::string_view::npos ? text : "");
  if (take("%")) {
    return ending_here(Term::Kind::percent, from, parts_of(std::move(term)));
  }
  return term;
}

}  // namespace consched::input
