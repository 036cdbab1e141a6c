#include "consched/certificate/atom_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr double most_listed_megabytes = 500;
constexpr std::size_t bytes_of_a_plain_atom = 20;

void append_word(std::string& text, std::uint64_t word) {
  const fmt::format_int digits(word);
  text.append(digits.data(), digits.size());
}

Decimal without_trailing_zeros(Decimal value) {
  for (const int zeros : {8, 4, 2, 1}) {
    const std::uint64_t unit = powers_of_ten[static_cast<std::size_t>(zeros)];
    while (value.exponent <= -zeros && value.digits % unit == 0) {
      value = {value.digits / unit, value.exponent + zeros};
    }
  }
  return value;
}

/// Whether it is its digits over a power of ten that fits a word.
bool has_short_denominator(Decimal value) {
  return value.exponent <= 0 && -value.exponent < std::ssize(powers_of_ten);
}

/// A number as a certificate spells it.
struct AsFraction {
  static void append(std::string& text, const Rational& value) { text += value.str(); }

  static void append(std::string& text, Decimal value) {
    std::uint64_t above = value.digits;
    std::uint64_t below = powers_of_ten[static_cast<std::size_t>(-value.exponent)];
    const int twos = std::min(std::countr_zero(above), -value.exponent);
    above >>= static_cast<unsigned>(twos);
    below >>= static_cast<unsigned>(twos);
    for (; above % 5 == 0 && below % 5 == 0; below /= 5) {
      above /= 5;
    }
    append_word(text, above);
    if (below > 1) {
      text += '/';
      append_word(text, below);
    }
  }

  static constexpr bool shows_a_weight_of_one = true;
};

/// A number as a log would spell it.
struct AsDecimal {
  static void append(std::string& text, const Rational& value) { text += to_exact_text(value); }

  static void append(std::string& text, Decimal value) {
    const auto places = static_cast<std::size_t>(-value.exponent);
    append_word(text, value.digits / powers_of_ten[places]);
    if (places > 0) {
      const fmt::format_int digits(value.digits % powers_of_ten[places]);
      text += '.';
      text.append(places - digits.size(), '0');
      text.append(digits.data(), digits.size());
    }
  }

  static constexpr bool shows_a_weight_of_one = false;
};

/// Writes a line for each atom. Rows in machine words are written from those, since forming a
/// Rational costs more than all the rest of a plan. Returns the number of lines.
template <typename Spelling>
std::size_t append_lines(std::string& text, const Points& points) {
  std::size_t lines = 0;
  const auto number = [&]<typename Value>(const Value& value) {
    if constexpr (std::is_same_v<Value, Rational>) {
      Spelling::append(text, value);
    } else if (const Decimal short_form = without_trailing_zeros(value);
               has_short_denominator(short_form)) {
      Spelling::append(text, short_form);
    } else {
      Spelling::append(text, to_rational(value));
    }
  };
  const auto line = [&](const auto& time, const auto& weight) {
    number(time);
    text += ' ';
    number(weight);
    if (!Spelling::shows_a_weight_of_one && text.ends_with(" 1")) {
      text.resize(text.size() - 2);
    }
    text += '\n';
    ++lines;
  };
  const SortedRows& rows = points.rows();
  if (!points.reweighting().ranks.empty()) {
    for (const Atom& atom : points.atoms()) {
      line(atom.time, atom.weight);
    }
    return lines;
  }
  text.reserve(text.size() + bytes_of_a_plain_atom * rows.distinct());
  // The rows before this rank are written. Those of one time may lie in several leaves.
  std::size_t done = 0;
  rows.for_each_leaf(0, rows.size(), [&](const SortedRows::Leaf& leaf) {
    while (done < leaf.first + leaf.count) {
      const std::size_t first = done - leaf.first;
      std::size_t end = first + 1;
      while (leaf.width > 0 && end < leaf.count &&
             leaf.time(end).digits == leaf.time(first).digits) {
        ++end;
      }
      if (std::size_t added = first; leaf.width > 0 && end < leaf.count) {
        if (const Decimal weight = leaf.add_weights(added, end); added == end) {
          line(leaf.time(first), weight);
          done += end - first;
          continue;
        }
      }
      const Rational time = rows.time(done);
      const std::size_t after = rows.rank_after(time);
      line(time, rows.sum(Quantity::weight, std::exchange(done, after), after));
    }
  });
  return lines;
}

}  // namespace

void require_listable(const Points& points, std::string_view option) {
  // Each step of Kaplan and Meier's product lengthens the weights of all later times, by at most
  // the digits of its ratio.
  const Reweighting& steps = points.reweighting();
  const auto distinct = static_cast<double>(points.rows().distinct());
  double bytes = bytes_of_a_plain_atom * distinct;
  for (std::size_t i = 0; i < steps.ranks.size(); ++i) {
    const auto bits = static_cast<double>(steps.ratios->bits(i));
    bytes += 0.6 * bits * distinct * static_cast<double>(points.size() - steps.ranks[i]) /
             static_cast<double>(points.size());
  }
  if (bytes > 1e6 * most_listed_megabytes) {
    throw InputError(fmt::format(
        "{} lists the advice exactly, which could take {:.0f} MB here, and the limit is {} MB; {}",
        option, bytes / 1e6, most_listed_megabytes,
        steps.ranks.empty() ? "round the times, or take a sample of the rows"
                            : "the weights of a censored log grow with each censored row, so round "
                              "the times, or take a sample of about 20,000 rows"));
  }
}

void append_atoms(std::string& text, const Points& points) {
  const std::size_t start = text.size();
  const std::size_t lines = append_lines<AsFraction>(text, points);
  text.insert(start, fmt::format("atoms {}\n", lines));
}

std::string plain_times(const Points& points) {
  require_listable(points, "a list of times");
  std::string text;
  append_lines<AsDecimal>(text, points);
  return text;
}

}  // namespace consched
