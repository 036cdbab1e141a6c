#include "consched/formula/variables.hpp"

#include <fmt/format.h>

#include "consched/number/print.hpp"

namespace consched::formula {
namespace {

void append_upper_end(input::Parser& parser, std::vector<Term>& terms) {
  parser.require("..");
  terms.push_back(parser.formula());
}

void settle_grid(Range& range, bool integers) {
  if (integers) {
    range.low = ceil(range.low);
    range.step = 1;
  }
  if (range.step.sign() == 0) {
    throw InputError("the step of a grid must not be 0");
  }
  range.count = floor((range.high - range.low) / range.step) + 1;
  if (range.count < 1) {
    throw InputError("the range is empty");
  }
  range.high = range.low + (range.count - 1) * range.step;
  if (range.step.sign() < 0) {
    std::swap(range.low, range.high);
  }
}

void check_atoms(const Range& range) {
  if (!range.count.is_integer() || range.count < 1 || range.count > most_atoms) {
    throw InputError(fmt::format("atoms takes a whole number from 1 to the limit of {}, not {}",
                                 most_atoms, to_exact_text(range.count)));
  }
  if (range.low.sign() <= 0) {
    throw InputError("the times of atoms must be positive");
  }
}

}  // namespace

Binding Range::item(const Rational& index) const {
  if (kind == Kind::list) {
    return items.at(static_cast<std::size_t>(index.to_long()));
  }
  return {Real((step.sign() > 0 ? low : high) + index * step)};
}

std::optional<Binding> Range::member(const Binding& binding) const {
  if (kind == Kind::list) {
    const auto found = std::ranges::find(items, binding.text(), &Binding::text);
    return found != items.end() ? std::optional(*found) : std::nullopt;
  }
  bool inside = false;
  if (kind == Kind::atoms) {
    const Points& points = *std::get<Advice>(binding.value).discrete();
    inside = points.earliest() >= low && points.latest() <= high && points.atoms().size() <= count;
  } else if (const auto x = binding.fraction()) {
    inside = *x >= low && *x <= high && (kind == Kind::reals || ((*x - low) / step).is_integer());
  }
  return inside ? std::optional(binding) : std::nullopt;
}

bool Variables::Declared::uses(const Declared& other) const {
  return (count && occurs_in(*count, other.name)) ||
         std::ranges::any_of(terms, [&](const Term& term) { return occurs_in(term, other.name); });
}

Variables::Declared Variables::parsed(const std::string& declaration) {
  Declared variable{kept(declaration)};
  input::Parser parser(*variable.whole);
  variable.name = parser.take_label();
  if (variable.name.empty()) {
    parser.expected("a variable and its values, as in x=1..100 or n=int(1..64),");
  }
  std::vector<Term>& terms = variable.terms;
  if (parser.take_call("atoms")) {
    variable.kind = Range::Kind::atoms;
    variable.count = parser.formula();
    if (parser.take(",")) {
      terms.push_back(parser.formula());
      append_upper_end(parser, terms);
    }
    parser.require(")");
  } else if (parser.take_call("int")) {
    variable.kind = Range::Kind::grid;
    variable.integers = true;
    terms.push_back(parser.formula());
    append_upper_end(parser, terms);
    parser.require(")");
  } else {
    terms.push_back(parser.value());
    if (parser.take("..")) {
      terms.push_back(parser.formula());
      variable.kind = parser.take(":") ? Range::Kind::grid : Range::Kind::reals;
    }
    if (variable.kind == Range::Kind::grid) {
      terms.push_back(parser.formula());
    }
    while (variable.kind == Range::Kind::list && parser.take(",")) {
      terms.push_back(parser.value());
    }
  }
  if (!terms.empty() && terms.back().kind == Term::Kind::percent) {
    throw input::Mistake(*variable.whole, terms.back().text, "a variable cannot be a percentage",
                         "; put the sign where it is used, as in tolerance=p%");
  }
  parser.require_end();
  return variable;
}

Variables::Variables(const std::vector<std::string>& declarations) {
  if (declarations.size() > most_variables) {
    throw InputError(fmt::format("there are more variables than the limit of {}", most_variables));
  }
  std::vector<Declared> waiting;
  for (const std::string& declaration : declarations) {
    Declared variable = about_option("--for", [&] { return parsed(declaration); });
    if (std::ranges::count(waiting, variable.name, &Declared::name) > 0) {
      throw InputError(fmt::format("--for gives the variable {} twice", in_quotes(variable.name)));
    }
    waiting.push_back(std::move(variable));
  }
  while (!waiting.empty()) {
    const auto ready = std::ranges::find_if(waiting, [&](const Declared& variable) {
      return std::ranges::none_of(waiting, [&](const Declared& x) { return variable.uses(x); });
    });
    if (ready == waiting.end()) {
      throw InputError(fmt::format("--for: the range of {} leads round in a circle of variables",
                                   in_quotes(waiting.front().name)));
    }
    context_.variables.push_back(ready->name);
    all_.push_back(std::move(*ready));
    waiting.erase(ready);
  }
  for (Declared& variable : all_) {
    for (const Term& term : variable.terms) {
      warn_of_products(term, names(), warnings_);
    }
    if (std::ranges::none_of(all_, [&](const Declared& x) { return variable.uses(x); })) {
      variable.fixed = std::make_shared<const Range>(
          about_option("--for " + variable.name, [&] { return worked_out(variable, {}); }));
    }
  }
}

Range Variables::worked_out(const Declared& variable, const Assignment& earlier) const {
  Range range{variable.kind, 1, 1000};
  const std::vector<Term>& terms = variable.terms;
  if (range.kind == Range::Kind::list) {
    for (const Term& term : terms) {
      Scope scope(context_, variable.whole, earlier);
      range.items.push_back({scope.interpreter().value(term), std::string(term.text)});
    }
    range.count = terms.size();
    return range;
  }
  Scope scope(context_, variable.whole, earlier);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    *std::array{&range.low, &range.high, &range.step}.at(i) =
        scope.interpreter().parameter(terms[i]);
  }
  if (variable.count) {
    range.count = scope.interpreter().parameter(*variable.count, false);
    check_atoms(range);
  }
  if (range.kind == Range::Kind::grid) {
    settle_grid(range, variable.integers);
  } else if (range.low > range.high) {
    throw InputError("the range is empty");
  }
  return range;
}

std::shared_ptr<const Range> Variables::range_after(const Assignment& earlier) const {
  const Declared& variable = all_.at(earlier.size());
  return variable.fixed ? variable.fixed
                        : std::make_shared<const Range>(worked_out(variable, earlier));
}

bool Variables::add_points(Assignment& at, std::vector<Assignment>& points,
                           std::size_t& room) const {
  std::shared_ptr<const Range> range;
  // An empty range takes room too, or there would be no end to a large grid of them.
  if (at.size() == size() || attempt([&] { range = range_after(at); })) {
    if (at.size() == size()) {
      points.push_back(at);
    }
    return room-- > 0;
  }
  if (range->count > room) {
    return false;
  }
  for (Rational index; index < range->count; index += 1) {
    at.push_back(range->item(index));
    if (!add_points(at, points, room)) {
      return false;
    }
    at.pop_back();
  }
  return true;
}

std::optional<std::vector<Assignment>> Variables::every_point(std::size_t most) const {
  Rational fixed_count = 1;
  for (const Declared& variable : all_) {
    if (!Range{variable.kind}.is_finite()) {
      return std::nullopt;
    }
    fixed_count *= variable.fixed ? variable.fixed->count : 1;
  }
  std::vector<Assignment> points;
  Assignment at;
  return fixed_count <= most && add_points(at, points, most) ? std::optional(std::move(points))
                                                             : std::nullopt;
}

std::string Variables::text_of(const Assignment& at) const {
  std::string text;
  for (std::size_t i = 0; i < at.size(); ++i) {
    text += fmt::format("{}{} = {}", i > 0 ? ", " : "", names()[i], at[i].text());
  }
  return text;
}

}  // namespace consched::formula
