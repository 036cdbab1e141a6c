#include "consched/input/rows/filter.hpp"

#include <ranges>
#include <tuple>

#include "consched/input/cursor.hpp"
#include "consched/input/message.hpp"
#include "consched/input/values/numeral.hpp"
#include "consched/support/suggestion.hpp"

namespace consched::input {
namespace {

/// Only short decimals count: an identifier such as 12e345 is not compared as a number.
std::optional<Amount> short_decimal(std::string_view text) {
  const auto plain = [](char c) { return is_digit(c) || contains("+-.,eE", c); };
  const std::size_t exponent = std::min(text.find('e'), text.find('E'));
  const std::size_t comma = text.find(',');
  if (text.size() > 40 || !std::ranges::all_of(text, plain) ||
      (exponent != std::string::npos &&
       (text.size() - exponent > 4 || text.find_first_of("+-", exponent) != exponent + 1)) ||
      (comma != std::string::npos && text.size() - comma == 4)) {
    return std::nullopt;
  }
  return read_numeral(text, comma == std::string::npos ? DecimalMark::point : DecimalMark::comma);
}

/// Folding changes nothing in it but case.
bool is_one_ascii_word(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return c > ' ' && c <= '~'; });
}

/// Slurm writes "CANCELLED by 1234", and cuts a state short as "CANCELLED+" or "OUT_OF_ME+".
bool is_slurm_state(std::string_view cell, const Pattern& state) {
  const std::string_view word =
      take_while(cell, [](char c) { return (c >= 'A' && c <= 'Z') || c == '_'; });
  if (word.size() < 5 || cell.empty()) {
    return false;
  }
  if (std::string_view wanted = state.text(); cell == "+") {
    return take_any_case(wanted, lower_case(word));
  }
  take(cell, " by ");
  take_while(cell, is_digit);
  return (cell.empty() || cell == "+" || cell == " +" || cell == " b+" || cell == " by+") &&
         state.resembles(word);
}

/// A word without its case, spaces and punctuation. In a number those matter, so it gives nothing.
std::string bare_word(std::string_view text) {
  std::string word = folded(text);
  std::erase_if(word, [](char c) { return contains(" .,;:!?_-'\"()[]", c); });
  return std::ranges::any_of(word, is_letter) && std::ranges::none_of(word, is_digit) ? word : "";
}

}  // namespace

Pattern::Pattern(std::string_view value)
    : text_(trimmed(value)), folded_(folded(value)), number_(short_decimal(plain_cell(value))) {}

bool Pattern::resembles(std::string_view cell) const {
  if (std::string_view rest = cell; is_one_ascii_word(cell)) {
    return (take_any_case(rest, folded_) && rest.empty()) ||
           (number_ && short_decimal(cell) == number_);
  }
  return folds_to(cell, folded_) || (number_ && short_decimal(plain_cell(cell)) == number_);
}

bool Pattern::starts(std::string_view cell) const {
  const std::string_view stem = std::string_view(folded_).substr(0, folded_.size() - 1);
  return is_one_ascii_word(cell) ? take_any_case(cell, stem) : folded(cell).starts_with(stem);
}

std::string nearest(const std::string& wanted, std::vector<std::string> names) {
  std::erase_if(names, [](const std::string& name) {
    return name.empty() || shown(name) != "'" + name + "'";
  });
  return did_you_mean(wanted, names);
}

void Filter::add(std::string_view value, bool negated) {
  values_.push_back({Pattern(value), bare_word(value), negated, trimmed(value).ends_with('*')});
  names_rows_ = names_rows_ || !negated;
}

bool Filter::matches(Value& value, std::string_view cell, RowPlace place) {
  const std::string_view text = value.pattern.text();
  value.met_as_written = value.met_as_written || cell == text;
  if (cell == text || is_slurm_state(cell, value.pattern) ||
      (value.prefix && cell.starts_with(text.substr(0, text.size() - 1)))) {
    return true;
  }
  const bool cut = head_->cuts_cells && cell.ends_with('+') && text.size() > cell.size() &&
                   cell.size() > 4 && text.starts_with(cell.substr(0, cell.size() - 1));
  const bool loose =
      cut || (value.prefix ? value.pattern.starts(cell) : value.pattern.resembles(cell));
  if (loose && is_ascii(cell)) {
    loose_.see(place, cell);
  }
  return loose;
}

Filter::Verdict Filter::look_up(std::string_view cell, RowPlace place) {
  if (const auto known = seen_.find(cell); known != seen_.end()) {
    return known->second.verdict;
  }
  bool taken = !names_rows_;
  bool left = false;
  bool named = false;
  for (Value& value : values_) {
    if (matches(value, cell, place)) {
      named = value.matched = true;
      (value.negated ? left : taken) = true;
    }
  }
  const auto nearly_names = [&](const Value& value) {
    // The cheap tests come first, as a column may have millions of different cells.
    std::string_view start = cell;
    return !value.bare.empty() && cell.size() <= value.pattern.text().size() + 4 &&
           take_any_case(start, value.bare.substr(0, 2)) && bare_word(cell) == value.bare;
  };
  if (!named && !near_miss_ && std::ranges::any_of(values_, nearly_names)) {
    near_miss_.see(place, cell);
  }
  const Verdict verdict{taken && !left, flag_ == "--event" && (cell.empty() || is_na(cell))};
  if (seen_.size() < remembered && cell.size() <= 100) {
    seen_.emplace(cell, Seen{place, verdict});
  }
  return verdict;
}

void Filter::merge(const Filter& other) {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    values_[i].matched |= other.values_[i].matched;
    values_[i].met_as_written |= other.values_[i].met_as_written;
  }
  for (const auto& [cell, seen] : other.seen_) {
    Place& first = seen_.emplace(cell, seen).first->second.first;
    first = std::min(first, seen.first);
  }
  loose_.merge(other.loose_);
  near_miss_.merge(other.near_miss_);
}

bool Filter::learn(const Filter& earlier) {
  bool news = false;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (values_[i].prefix && earlier.values_[i].met_as_written) {
      values_[i].prefix = false;
      news = true;
    }
  }
  return news;
}

/// The column's first distinct cells, whichever worker met them.
std::vector<std::string> Filter::cells() const {
  const auto keys = seen_ | std::views::keys;
  std::vector<std::string> all(keys.begin(), keys.end());
  std::ranges::sort(all, {},
                    [&](const std::string& cell) { return std::tie(seen_.at(cell).first, cell); });
  all.resize(std::min(all.size(), remembered));
  return all;
}

std::string Filter::examples() const {
  std::string list;
  for (const std::vector<std::string> all = cells(); const auto& cell : all | std::views::take(8)) {
    list += (list.empty() ? "" : ", ") + shown(cell);
  }
  const auto unmatched = std::ranges::find(values_, false, &Value::matched);
  return fmt::format("{} has values such as {}{}", head_->label(column_.index), list,
                     unmatched == values_.end() ? "" : hint(*unmatched));
}

/// A state is suggested without the user who caused it.
std::string Filter::hint(const Value& value) const {
  std::vector<std::string> names = cells();
  for (std::string& name : names) {
    const std::string state = name.substr(0, name.find_first_of(" +"));
    name = is_slurm_state(name, Pattern(state)) ? state : name;
  }
  const std::string& text = value.pattern.text();
  // Any other single character is as near, and 0 is no slip for 1.
  return text.size() == 1 ? ""
                          : nearest(text.substr(0, text.size() - (value.prefix ? 1 : 0)), names);
}

void Filter::add_warnings(std::vector<std::string>& warnings) const {
  const std::string flag(flag_);
  const char* verb = flag == "--where" && names_rows_ ? " also keeps" : " also matches";
  loose_.warn_of(warnings, flag + verb + " the spelling {}");
  // A value that matches nothing gets its own warning.
  if (std::ranges::all_of(values_, &Value::matched)) {
    near_miss_.warn_of(warnings, flag + " does not match {}, which differs only in punctuation");
  }
  for (const Value& value : values_) {
    if (!value.matched) {
      const std::string near = hint(value);
      warn(warnings, "{}: {} matches no row of {}{}", flag_, shown(value.pattern.text()),
           head_->label(column_.index), near.empty() ? "; " + examples() : near);
    }
  }
}

}  // namespace consched::input
