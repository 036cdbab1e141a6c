#include <memory>
#include <ranges>
#include <set>

#include "consched/input/formats/json/cells.hpp"
#include "consched/input/formats/json/json.hpp"
#include "consched/input/message.hpp"
#include "consched/input/rows/columns/heading.hpp"
#include "consched/input/rows/totals.hpp"

namespace consched::input {
namespace {

/// Where an element begins, or a member's key.
struct JsonItem {
  std::uint32_t offset;
  std::uint32_t line;
};

struct JsonList {
  std::string path;
  std::vector<JsonItem> items;
  bool keyed = false;
  std::optional<JsonShape> shape;
};

class JsonDocument {
 public:
  JsonDocument(const Region& region, const ReadOptions& options)
      : text_(bytes_.load(region, region.begin, region.end)),
        first_line_(region.first_line),
        asked_(!options.column.empty()),
        columns_(options) {
    find_lists({0, 0}, "", true);
    for (std::size_t from = 0; from < longest_ && !columns_.has_all(); from += sample_rows) {
      learn(from, from + sample_rows);
    }
  }

  TableHead head() {
    TableHead head = columns_.head();
    paths_ = head.names;
    for (std::size_t i = 0; i < paths_.size() && longest_ > 1; ++i) {
      head.notes.insert(head.notes.end(),
                        list_of(i).items.size() == 1 && !columns_[i].listed ? 1 : 0, i);
    }
    return head;
  }

  RowSource rows(const TableHead& head, const ChosenColumns& chosen) const {
    const JsonList& times = list_of(chosen.time.index);
    const bool labelled =
        times.items.size() > 1 && find_total(text_.begin(), text_.end()) != text_.end();
    const std::vector<const JsonList*> lists = lists_for(chosen, times, labelled);
    const auto fill = [&, lists, labelled](Stretch stretch, Batch& batch) {
      batch.window.release();
      batch.found = {stretch.from, stretch.until};
      JsonPicker picker(paths_, head, chosen, batch);
      for (std::size_t i = stretch.from; i < stretch.until; ++i) {
        JsonScanner own = scanner_at(times.items[i], batch.window);
        picker.start({own.line(), i + 1}, times.keyed ? own.key() : "", labelled);
        for (const JsonList* list : lists) {
          JsonScanner scanner = value_at(*list, i, batch.window);
          picker.pick(scanner, list->path, list == &times ? list->shape : std::nullopt);
        }
        picker.finish();
      }
    };
    return {.end = times.items.size(), .fill = fill, .position_bytes = 32};
  }

 private:
  const JsonList& list_of(std::size_t column) const { return lists_[columns_[column].source]; }

  JsonScanner scanner_at(JsonItem item, Window& window) const {
    return {text_.substr(item.offset), first_line_ + item.line, window};
  }

  JsonItem item_at(JsonScanner& scanner) const {
    scanner.peek();
    return {static_cast<std::uint32_t>(scanner.at() - text_.begin()),
            static_cast<std::uint32_t>(scanner.line() - first_line_)};
  }

  JsonScanner value_at(const JsonList& list, std::size_t index, Window& window) const {
    JsonScanner scanner = scanner_at(list.items[index], window);
    if (list.keyed) {
      scanner.key();
    }
    return scanner;
  }

  /// The text is known to be valid.
  JsonList list_at(JsonItem item, const std::string& path) {
    JsonScanner scanner = scanner_at(item, scratch_);
    JsonList list{path, {}, scanner.peek() == '{'};
    if (!list.keyed && scanner.peek() != '[') {
      list.items = {item};
      return list;
    }
    const auto add_item = [&] {
      if (held_ + list.items.size() == most_json_document_items) {
        refuse(
            "the lists of one JSON object hold more values than the limit of {}; write the rows as "
            "a top-level array or as JSON Lines",
            most_json_document_items);
      }
      list.items.push_back(item_at(scanner));
      if (list.keyed) {
        scanner.key();
      }
      scanner.value();
    };
    scanner.elements(add_item, list.keyed ? '}' : ']');
    return list;
  }

  std::string_view key_of(JsonItem item, Window& window) const {
    return scanner_at(item, window).key();
  }

  /// pandas writes a list as {"0": ..., "1": ...}; after a filter the numbers have gaps, which
  /// only the user's choice of a column tells from a table of counts.
  bool is_indexed(const JsonList& object, bool nested) {
    std::size_t position = 0;
    return std::ranges::all_of(object.items, [&](JsonItem item) {
      const std::string_view key = key_of(item, scratch_);
      return key == std::to_string(position++) || (nested && asked_ && all_digits(key));
    });
  }

  /// {"job1": {"time": 3}, "job2": {"time": 5}}: objects, of which most share a member that is no
  /// list. A few objects with lists in them are rather the parts of a document.
  bool is_keyed_records(const JsonList& object) {
    const std::size_t count = std::min(object.items.size(), sample_rows);
    std::map<std::string_view, std::size_t> shared;
    std::set<std::string_view> first_keys;
    bool has_lists = false;
    for (std::size_t i = 0; i < count; ++i) {
      JsonScanner scanner = value_at(object, i, scratch_);
      if (scanner.peek() == 'n') {
        continue;
      }
      const JsonList record = scanner.peek() == '{' ? list_at(item_at(scanner), "") : JsonList();
      if (!record.keyed || (!record.items.empty() && is_indexed(record, true)) ||
          columns_.is_wanted(key_of(object.items[i], scratch_))) {
        return false;
      }
      for (std::size_t member = 0; member < record.items.size(); ++member) {
        const std::string_view key = key_of(record.items[member], scratch_);
        const bool list = value_at(record, member, scratch_).peek() == '[';
        has_lists = has_lists || list;
        shared[key] += list ? 0 : 1;
        if (member == 0) {
          first_keys.insert(list ? "" : key);
        }
      }
    }
    const bool alike = first_keys.size() == 1 && !first_keys.begin()->empty();
    return count > 1 && (alike || !has_lists || count > 4) &&
           std::ranges::any_of(shared, [&](const auto& key) { return 2 * key.second > count; });
  }

  /// An object of numbers beside other lists is often just notes, unless its name says otherwise.
  void find_lists(JsonItem item, const std::string& path, bool alone) {
    JsonList list = list_at(item, path);
    const bool indexed = !list.keyed || is_indexed(list, !path.empty());
    const auto is_list = [&](auto i) { return contains("[{", value_at(list, i, scratch_).peek()); };
    const auto lists =
        std::ranges::count_if(std::views::iota(0UL, indexed ? 0 : list.items.size()), is_list);
    const bool wanted = columns_.is_wanted(path);
    const bool map = !indexed && lists == 0 && (alone || wanted || Heading(path).mentions_time()) &&
                     columns_.is_map(text_.substr(item.offset), wanted);
    // Keys that are numbers may be the times themselves, with their weights as the values.
    const std::string keys = path.empty() ? "name" : path + ".name";
    if (map &&
        (kind_of(key_of(list.items[0], scratch_)) == CellKind::time || columns_.is_wanted(keys))) {
      lists_.push_back({keys, list.items});
      list.path = path.empty() ? "value" : path;
    }
    if (map || indexed || is_keyed_records(list)) {
      held_ += list.items.size();
      longest_ = std::max(longest_, list.items.size());
      lists_.push_back(std::move(list));
    } else {
      for (const JsonItem member : list.items) {
        JsonScanner scanner = scanner_at(member, scratch_);
        std::string inner = path;
        extend_path(inner, scanner.key(), first_line_ + member.line);
        find_lists(item_at(scanner), inner, alone && lists == 1);
      }
    }
    if (lists_.size() > most_columns) {
      refuse("has more columns than the limit of {}", most_columns);
    }
  }

  void learn(std::size_t from, std::size_t until) {
    for (std::size_t index = 0; index < lists_.size(); ++index) {
      JsonList& list = lists_[index];
      for (std::size_t i = from; i < std::min(until, list.items.size()); ++i) {
        JsonScanner scanner = value_at(list, i, scratch_);
        const JsonShape shape = columns_.learn(scanner, list.path, {scanner.line(), i + 1}, index);
        list.shape = list.shape || shape.first == JsonToken::Kind::null ? list.shape : shape;
      }
    }
  }

  bool have_same_rows(const JsonList& a, const JsonList& b) const {
    Window window;
    const auto key = [&](const JsonList& list) {
      return [&](JsonItem item) { return list.keyed ? key_of(item, window) : ""; };
    };
    return a.items.size() == b.items.size() &&
           (a.items.size() == 1 || a.items[0].offset == b.items[0].offset ||
            std::ranges::equal(a.items, b.items, {}, key(a), key(b)));
  }

  /// Those with a chosen column, and others of the same length that may label a total.
  std::vector<const JsonList*> lists_for(const ChosenColumns& chosen, const JsonList& times,
                                         bool labelled) const {
    std::set<const JsonList*> lists;
    for (const std::size_t column : chosen.indices) {
      const JsonList& list = list_of(column);
      if (std::ranges::count(lists_, list.path, &JsonList::path) > 1) {
        refuse("the key {} occurs twice", shown(list.path));
      }
      if (!have_same_rows(times, list)) {
        refuse("{} and {} do not have the same rows", shown(times.path), shown(list.path));
      }
      lists.insert(&list);
    }
    for (const JsonList& list : lists_) {
      if (labelled && list.items.size() == times.items.size()) {
        lists.insert(&list);
      }
    }
    return {lists.begin(), lists.end()};
  }

  Window bytes_;
  Window scratch_;
  std::string_view text_;
  std::size_t first_line_;
  bool asked_;
  std::vector<JsonList> lists_;
  /// The items of all of them, and of the longest.
  std::size_t held_ = 0;
  std::size_t longest_ = 0;
  JsonColumns columns_;
  std::vector<std::string> paths_;
};

}  // namespace

Table json_document(const Region& region, const ReadOptions& options) {
  const auto document = std::make_shared<JsonDocument>(region, options);
  return {document->head(), [document](const TableHead& head, const ChosenColumns& chosen) {
            return document->rows(head, chosen);
          }};
}

}  // namespace consched::input
