#include "consched/input/formats/json/cells.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>

#include "consched/input/bytes/encoding.hpp"
#include "consched/input/rows/totals.hpp"

namespace consched::input {
namespace {

using JsonKind = JsonToken::Kind;

template <typename Visit>
void for_each_nested(JsonScanner& scanner, std::string& path, std::string_view key,
                     const Visit& visit);

/// Calls visit(path, token) for each cell below `path`, and for each object before its members.
template <typename Visit>
void for_each_member(JsonScanner& scanner, std::string& path, std::string_view key,
                     const Visit& visit) {
  if (scanner.peek() != '{' && path.empty()) [[likely]] {
    visit(key, scanner.value());
  } else {
    for_each_nested(scanner, path, key, visit);
  }
}

template <typename Visit>
[[gnu::noinline]] void for_each_nested(JsonScanner& scanner, std::string& path,
                                       std::string_view key, const Visit& visit) {
  const bool object = scanner.peek() == '{';
  const std::size_t length = path.size();
  extend_path(path, key, scanner.line());
  visit(path, object ? JsonToken{JsonKind::object} : scanner.value());
  if (object) {
    scanner.members([&](std::string_view inner) { for_each_member(scanner, path, inner, visit); });
  }
  path.resize(length);
}

/// Only an array that is the row itself is taken apart.
template <typename Visit>
JsonShape for_each_cell(JsonScanner& scanner, std::string& path, const Visit& visit) {
  if (scanner.peek() == '{') {
    scanner.members([&](std::string_view key) { for_each_member(scanner, path, key, visit); });
    return {JsonKind::object, 0};
  }
  if (scanner.peek() == '[') {
    std::size_t count = 0;
    scanner.elements([&] { for_each_member(scanner, path, std::to_string(++count), visit); });
    return {JsonKind::array, count};
  }
  const JsonToken token = scanner.value();
  visit(path, token);
  return {token.kind == JsonKind::null ? JsonKind::null : JsonKind::text, 0};
}

[[noreturn, gnu::noinline]] void refuse_twice(std::string_view path, Place place) {
  throw PlacedError(place, fmt::format(": the key {} occurs twice", shown(path)));
}

/// Past this, a bare number is infinite to the programs that write and read JSON.
void require_finite(std::string_view number, Place place) {
  double value = 0;
  if (std::from_chars(number.begin(), number.end(), value).ec != std::errc() &&
      !contains(number, '-')) {
    throw PlacedError(
        place, fmt::format(": the JSON number {} is beyond the limit of 1e308; put it in quotes",
                           shown(number)));
  }
}

std::vector<JsonToken> elements_of(std::string_view array, Window& window) {
  std::vector<JsonToken> tokens;
  JsonScanner scanner(array, 0, window);
  scanner.elements([&] { tokens.push_back(scanner.value()); });
  return tokens;
}

[[gnu::noinline]] std::optional<std::string_view> only_text_in(std::string_view array,
                                                               Window& window) {
  const std::vector<JsonToken> tokens = elements_of(array, window);
  return tokens.size() == 1 && tokens[0].kind == JsonKind::text ? std::optional(tokens[0].text)
                                                                : std::nullopt;
}

}  // namespace

void require_shape(JsonShape shape, const std::optional<JsonShape>& usual, Place place) {
  if (shape.first != JsonKind::null && shape != usual.value_or(shape)) [[unlikely]] {
    throw PlacedError(place, " does not have the shape of the rows before it");
  }
}

[[gnu::noinline]] void extend_path(std::string& path, std::string_view key, std::size_t line) {
  constexpr std::size_t most_path_bytes = 4096;
  if (path.size() + key.size() > most_path_bytes) {
    throw PlacedError(
        {line},
        fmt::format(": the path to a JSON member is longer than the limit of {}", most_path_bytes));
  }
  path.append(path.empty() ? 0 : 1, '.').append(key);
}

JsonShape JsonColumns::learn(JsonScanner& scanner, std::string path, Place place) {
  const bool kept = place.item <= sample_rows;
  if (kept) {
    rows_.resize(std::max(rows_.size(), place.item), {place, {}});
  }
  const bool null = scanner.peek() == 'n' || scanner.peek() == 'N';
  return for_each_cell(scanner, path, [&](std::string_view name, JsonToken token) {
    if (null || token.kind == JsonKind::object) {
      return;
    }
    auto found = indices_.find(name);
    if (found == indices_.end()) {
      if (paths_.size() == most_columns) {
        throw InputError(fmt::format("has more columns than the limit of {}", most_columns));
      }
      found = indices_.emplace(name, paths_.size()).first;
      paths_.emplace_back(name);
      if (token.kind == JsonKind::array) {
        lists_.push_back(found->second);
      }
    }
    if (kept) {
      std::vector<std::string>& cells = rows_[place.item - 1].second;
      cells.resize(paths_.size());
      Window window;
      if (JsonScanner inner(token.text, 0, window); token.kind == JsonKind::array) {
        const bool listed = std::ranges::count(lists_, found->second) > 0;
        token = listed && inner.take('[') && !contains("[]{", inner.peek())
                    ? inner.value()
                    : JsonToken{JsonKind::text, listed && inner.peek() == ']' ? "" : "[...]"};
      }
      cells[found->second] = token.text;
    }
  });
}

bool JsonColumns::has_all(const std::vector<std::string>& wanted) {
  if (lacking_ == paths_.size()) {
    return false;
  }
  const bool all = !paths_.empty() && std::ranges::none_of(wanted, [&](const std::string& name) {
    return matching_columns(paths_, name).empty();
  });
  lacking_ = all ? std::nullopt : std::optional(paths_.size());
  return all;
}

TableHead JsonColumns::head() const {
  TableHead head{.names = paths_, .lists = lists_};
  for (const auto& [place, cells] : rows_) {
    if (!paths_.empty()) {
      head.rows.emplace_back(cells, place);
    }
  }
  return head;
}

JsonPicker::JsonPicker(const std::vector<std::string>& paths, const TableHead& head,
                       const ChosenColumns& chosen, Batch& batch)
    : paths_(paths),
      chosen_(chosen),
      batch_(batch),
      listed_times_(std::ranges::count(head.lists, chosen.time.index) > 0),
      tokens_(chosen.indices.size()),
      cells_(chosen.indices.size()) {
  for (const std::size_t index : chosen.indices) {
    names_.emplace_back(paths[index]);
  }
}

void JsonPicker::start(Place place, std::string_view key, bool labelled) {
  place_ = place;
  seeks_label_ = labelled && chosen_.watches_totals;
  total_ = seeks_label_ && is_total_label(key) ? std::optional(key) : std::nullopt;
  for (JsonToken& token : tokens_) {
    token.kind = JsonKind::absent;
  }
}

inline void JsonPicker::take_cell(std::string_view path, JsonToken token) {
  for (std::size_t slot = 0; slot < names_.size(); ++slot) {
    if (is_same(names_[slot], path)) {
      if (tokens_[slot].kind != JsonKind::absent) [[unlikely]] {
        refuse_twice(path, place_);
      }
      tokens_[slot] = token;
    }
  }
  if (seeks_label_ && token.kind == JsonKind::text) [[unlikely]] {
    try_label(path, token.text);
  }
}

[[gnu::noinline]] void JsonPicker::try_label(std::string_view path, std::string_view text) {
  const auto column = static_cast<std::size_t>(std::ranges::find(paths_, path) - paths_.begin());
  seeks_label_ = !may_label(chosen_, column, text);
  total_ = !seeks_label_ && is_total_label(text) ? text : total_;
}

[[gnu::flatten]] void JsonPicker::pick(JsonScanner& scanner, std::string_view path,
                                       const std::optional<JsonShape>& usual) {
  if (!path.empty() || !path_.empty()) {
    path_ = path;
  }
  const JsonShape shape = for_each_cell(
      scanner, path_, [&](std::string_view name, JsonToken token) { take_cell(name, token); });
  require_shape(shape, usual, place_);
}

inline std::string_view JsonPicker::cell_of(std::size_t slot) const {
  const auto& [kind, text] = tokens_[slot];
  if (kind == JsonKind::number) {
    // A fourth decimal keeps 1.234 from being taken for thousands.
    const bool amount = slot == chosen_.time.slot ||
                        (chosen_.weight && slot == chosen_.weight->slot) ||
                        (chosen_.start && slot == chosen_.start->slot);
    if (amount && text.size() - 5 <= 2 && text[text.size() - 4] == '.' &&
        is_digit(text[text.size() - 2])) {
      return batch_.window.keep(text, "0");
    }
    if (amount &&
        (text.size() > 300 || find_first(text.begin(), text.end(), 'e', 'E') != text.end())) {
      require_finite(text, place_);
    }
    return text;
  }
  if (kind == JsonKind::text) {
    return text;
  }
  // Slurm writes a job's state as a list of one word.
  if (const auto word =
          kind == JsonKind::array ? only_text_in(text, batch_.window) : std::nullopt) {
    return *word;
  }
  constexpr std::array<std::string_view, 6> stand_ins{"", "null", "", "", "[...]", "{...}"};
  return batch_.window.keep(stand_ins.at(static_cast<std::size_t>(kind)));
}

inline void JsonPicker::add_row() {
  // A row is added only once nothing can fail.
  for (std::size_t slot = 0; slot < tokens_.size(); ++slot) {
    cells_[slot] = cell_of(slot);
  }
  std::string_view* target = batch_.add(place_);
  for (const std::string_view cell : cells_) {
    *target++ = cell;
  }
  if (total_) {
    batch_.label_total(*total_);
  }
}

void JsonPicker::finish() {
  if (!listed_times_ || tokens_[chosen_.time.slot].kind != JsonKind::array) [[likely]] {
    add_row();
    return;
  }
  // Other lists of the row go along, as hyperfine's exit codes do with its times.
  std::map<std::size_t, std::vector<JsonToken>> lists;
  for (std::size_t slot = 0; slot < tokens_.size(); ++slot) {
    if (tokens_[slot].kind == JsonKind::array) {
      lists[slot] = elements_of(tokens_[slot].text, batch_.window);
    }
  }
  const std::size_t count = lists[chosen_.time.slot].size();
  for (std::size_t i = 0; i < count; ++i) {
    for (const auto& [slot, elements] : lists) {
      if (elements.size() != count) {
        throw PlacedError(place_,
                          fmt::format(": {} and {} do not have the same rows",
                                      shown(names_[chosen_.time.slot]), shown(names_[slot])));
      }
      tokens_[slot] = elements[i];
    }
    add_row();
  }
}

}  // namespace consched::input
