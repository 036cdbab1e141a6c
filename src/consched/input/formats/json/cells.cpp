#include "consched/input/formats/json/cells.hpp"

#include <array>
#include <charconv>
#include <ranges>

#include "consched/input/message.hpp"
#include "consched/input/rows/columns/heading.hpp"
#include "consched/input/rows/totals.hpp"

namespace consched::input {
namespace {

using JsonKind = JsonToken::Kind;

template <typename Visit>
void for_each_nested(JsonScanner& scanner, std::string& path, std::string_view key,
                     const Visit& visit);

/// Calls visit(path, token) for each cell below `path`, and for each object after its members.
template <typename Visit>
void for_each_member(JsonScanner& scanner, std::string& path, std::string_view key,
                     const Visit& visit) {
  if (scanner.peek() != '{' && path.empty() && key.size() <= most_json_path_bytes) [[likely]] {
    visit(key, scanner.value());
  } else {
    for_each_nested(scanner, path, key, visit);
  }
}

template <typename Visit>
[[gnu::noinline]] void for_each_nested(JsonScanner& scanner, std::string& path,
                                       std::string_view key, const Visit& visit) {
  const std::size_t length = path.size();
  extend_path(path, key, scanner.line());
  if (scanner.peek() == '{') {
    const char* const begin = scanner.at();
    scanner.members([&](std::string_view inner) { for_each_member(scanner, path, inner, visit); });
    visit(path, JsonToken{JsonKind::object, {begin, scanner.at()}});
  } else {
    visit(path, scanner.value());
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
    throw PlacedError(place, ": the JSON number " + shown(number) +
                                 " is beyond the limit of 1e308; put it in quotes");
  }
}

/// The first values of an array or an object, and the object's keys.
std::vector<JsonToken> elements_of(std::string_view list, Window& window,
                                   std::size_t most = SIZE_MAX,
                                   std::vector<std::string_view>* keys = nullptr) {
  std::vector<JsonToken> tokens;
  JsonScanner scanner(list.substr(1), 0, window);
  const char closing = list[0] == '{' ? '}' : ']';
  for (bool more = !scanner.take(closing); more && tokens.size() < most;
       more = scanner.goes_on(closing)) {
    if (const std::string_view key = closing == '}' ? scanner.key() : ""; keys != nullptr) {
      keys->push_back(key);
    }
    tokens.push_back(scanner.value());
  }
  return tokens;
}

/// Whether a column's name ends at this member, or goes on inside it because it is a list.
bool leads_to(std::string_view name, std::string_view path, const JsonToken& token) {
  return is_same(name, path) ||
         (token.kind == JsonKind::array && take(name, path) && name.starts_with('.'));
}

}  // namespace

void require_shape(JsonShape shape, const std::optional<JsonShape>& usual, Place place) {
  if (shape.first != JsonKind::null && shape != usual.value_or(shape)) [[unlikely]] {
    throw PlacedError(place, " does not have the shape of the rows before it");
  }
}

[[gnu::noinline]] void extend_path(std::string& path, std::string_view key, std::size_t line) {
  if (path.append(path.empty() ? 0 : 1, '.').append(key).size() > most_json_path_bytes) {
    throw PlacedError(
        {line}, fmt::format(": the path to a JSON member is longer than the limit of {} bytes",
                            most_json_path_bytes));
  }
}

bool JsonColumns::is_map(std::string_view object, bool any_text) const {
  Window window;
  std::vector<std::string_view> keys;
  const auto is_other = [&](const JsonToken& token) {
    return token.kind >= JsonKind::array || (!any_text && kind_of(token.text) > CellKind::time);
  };
  if (std::ranges::any_of(elements_of(object, window, sample_rows, &keys), is_other)) {
    return false;
  }
  // Keys such as "exit_code" and "max" suggest the fields of one record, and "elapsed" far more so.
  std::size_t fields = 0;
  for (const std::string_view key : keys) {
    const Heading words(key);
    const bool other = !words.names_other(false).empty() || words.ends_in("mean median min max");
    const bool own_name = words.has("test tests") || std::ranges::any_of(key, is_digit);
    const std::size_t weight = words.mentions_time() ? 10 : (other ? 2 : 0);
    fields += is_wanted(key) ? sample_rows : (own_name ? 0 : weight);
  }
  return keys.size() > std::max<std::size_t>(fields, 1);
}

JsonShape JsonColumns::learn(JsonScanner& scanner, std::string path, Place place,
                             std::size_t source) {
  places_.resize(std::max(places_.size(), std::min(place.item, sample_rows)), place);
  const bool null = scanner.peek() == 'n' || scanner.peek() == 'N';
  return for_each_cell(scanner, path, [&](std::string_view name, JsonToken token) {
    if (!null) {
      note(name, token, {scanner.line(), place.item}, source, false);
    }
  });
}

/// The sample shows the first value of a list.
void JsonColumns::note(std::string_view path, JsonToken token, Place place, std::size_t source,
                       bool inner) {
  const bool list = token.kind >= JsonKind::array;
  const bool kept = place.item <= sample_rows;
  auto known = indices_.find(path);
  if (token.kind == JsonKind::object ? !(kept && is_wanted(path) && is_map(token.text, false))
                                     : !kept && !list && known != indices_.end()) {
    return;
  }
  if (known == indices_.end()) {
    if (found_.size() == most_columns) {
      refuse("has more columns than the limit of {}", most_columns);
    }
    known = indices_.emplace(path, found_.size()).first;
    found_.push_back({std::string(path), source, list || inner, inner});
  }
  Window window;
  const auto elements = list ? elements_of(token.text, window, sample_rows) : std::vector{token};
  Found& column = found_[known->second];
  if (kept && column.cells.size() < place.item && !elements.empty()) {
    const bool odd = (list && !column.listed) || elements[0].kind >= JsonKind::array;
    column.cells.resize(place.item - 1);
    column.cells.emplace_back(odd ? "[...]" : elements[0].text);
  }
  for (const JsonToken& element : elements) {
    if (element.kind == JsonKind::object && found_.size() < most_columns / 2) {
      JsonScanner scanner(element.text, place.line, window);
      std::string inside(path);
      for_each_cell(scanner, inside, [&](std::string_view name, JsonToken member) {
        note(name, member, place, source, true);
      });
    }
  }
}

bool JsonColumns::has_all() {
  const bool all = lacking_ != found_.size() && !found_.empty() &&
                   std::ranges::none_of(wanted_, [&](const std::string& name) {
                     return matching_columns(paths(), name).empty();
                   });
  lacking_ = all ? std::nullopt : std::optional(found_.size());
  return all;
}

bool JsonColumns::is_wanted(std::string_view path) const {
  return std::ranges::any_of(wanted_, [&](const std::string& name) {
    return ("." + name).find(fmt::format(".{}.", path)) != std::string::npos ||
           !matching_columns({std::string(path)}, name).empty();
  });
}

std::vector<std::string> JsonColumns::paths() const {
  const auto all = found_ | std::views::transform(&Found::path);
  return {all.begin(), all.end()};
}

TableHead JsonColumns::head() {
  const auto inner = std::ranges::stable_partition(found_, std::not_fn(&Found::inner));
  TableHead head{.names = paths(), .first_inner = found_.size() - inner.size()};
  for (std::size_t i = 0; i < found_.size(); ++i) {
    head.lists.insert(head.lists.end(), found_[i].listed ? 1 : 0, i);
    found_[i].cells.resize(places_.size());
  }
  for (std::size_t row = 0; row < places_.size() && !found_.empty(); ++row) {
    std::vector<std::string> cells;
    std::ranges::transform(found_, std::back_inserter(cells),
                           [&](Found& column) { return std::move(column.cells[row]); });
    head.rows.emplace_back(std::move(cells), places_[row]);
  }
  return head;
}

JsonPicker::JsonPicker(const std::vector<std::string>& paths, const TableHead& head,
                       const ChosenColumns& chosen, Batch& batch)
    : paths_(paths),
      chosen_(chosen),
      batch_(batch),
      tokens_(chosen.indices.size()),
      cells_(chosen.indices.size()) {
  for (const std::size_t index : chosen.indices) {
    names_.emplace_back(paths[index]);
  }
  for (const Column column : {chosen.time, chosen.start.value_or(chosen.time)}) {
    listed_.insert(listed_.end(), std::ranges::count(head.lists, column.index) > 0 ? 1 : 0,
                   column.slot);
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
    if (leads_to(names_[slot], path, token)) {
      if (tokens_[slot].kind != JsonKind::absent) [[unlikely]] {
        refuse_twice(path, place_);
      }
      tokens_[slot] = {token, path.size()};
      has_lists_ |= token.kind >= JsonKind::array;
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
  const auto& [kind, text] = static_cast<const JsonToken&>(tokens_[slot]);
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
  constexpr std::array<std::string_view, 6> stand_ins{"", "null", "", "", "[...]", "{...}"};
  return batch_.window.keep(stand_ins.at(static_cast<std::size_t>(kind)));
}

void JsonPicker::add_row() {
  // A row is added only once nothing can fail.
  for (std::size_t slot = 0; slot < tokens_.size(); ++slot) {
    cells_[slot] = cell_of(slot);
  }
  std::ranges::transform(cells_, batch_.add(place_), std::identity());
  if (total_) {
    batch_.label_total(*total_);
  }
}

/// What the rest of a column's name leads to in one element of a list.
JsonPicker::Cell JsonPicker::inside(std::size_t slot, const Cell& list, JsonToken element) const {
  const std::string_view name = names_[slot];
  Cell found{list.reached == name.size() ? element : JsonToken()};
  if (list.reached < name.size() && element.kind == JsonKind::object) {
    JsonScanner scanner(element.text, place_.line, batch_.window);
    std::string path(name.substr(0, list.reached));
    for_each_cell(scanner, path, [&](std::string_view member, JsonToken token) {
      const Cell cell{token, token.kind == JsonKind::array ? member.size() : 0};
      if (leads_to(name, member, token) && std::exchange(found, cell).kind != JsonKind::absent) {
        refuse_twice(member, place_);
      }
    });
  }
  return found;
}

/// A row for each element of one list. Other lists go along, as hyperfine's exit codes do with its
/// times, unless they hold one value for all.
[[gnu::noinline]] void JsonPicker::add_rows(std::size_t driver) {
  const std::vector<Cell> outer = tokens_;
  std::map<std::size_t, std::vector<JsonToken>> lists;
  for (std::size_t slot = 0; slot < outer.size(); ++slot) {
    if (slot == driver || (outer[slot].kind == JsonKind::array && outer[slot].reached > 0)) {
      lists[slot] = elements_of(outer[slot].text, batch_.window);
    }
  }
  const std::size_t count = lists[driver].size();
  for (std::size_t i = 0; i < count; ++i) {
    tokens_ = outer;
    for (const auto& [slot, elements] : lists) {
      const bool shared = elements.size() == 1 && elements[0].kind != JsonKind::number;
      if (elements.size() != count && !shared) {
        throw PlacedError(place_, fmt::format(": {} and {} do not have the same rows",
                                              shown(names_[driver]), shown(names_[slot])));
      }
      tokens_[slot] = inside(slot, outer[slot], elements[shared ? 0 : i]);
    }
    open_lists();
  }
}

[[gnu::noinline]] void JsonPicker::open_lists() {
  for (const std::size_t slot : listed_) {
    if (tokens_[slot].kind >= JsonKind::array && tokens_[slot].reached > 0) {
      add_rows(slot);
      return;
    }
  }
  // A list of one word or one record stands for it. Slurm writes a job's state so.
  for (std::size_t slot = 0; slot < tokens_.size(); ++slot) {
    for (Cell& token = tokens_[slot]; token.kind == JsonKind::array && token.reached > 0;) {
      JsonScanner scanner(token.text.substr(1), 0, batch_.window);
      const JsonToken first = scanner.peek() == ']' ? JsonToken{JsonKind::number} : scanner.value();
      token = first.kind != JsonKind::number && scanner.take(']') ? inside(slot, token, first)
                                                                  : Cell{{JsonKind::array}};
    }
  }
  add_row();
}

}  // namespace consched::input
