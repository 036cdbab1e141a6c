#include "consched/input/formats/json/json.hpp"

#include <utility>

#include "consched/input/bytes/lines.hpp"
#include "consched/input/formats/json/cells.hpp"
#include "consched/input/message.hpp"
#include "consched/input/rows/totals.hpp"

namespace consched::input {
namespace {

/// Rows in one array, or one after the other. A position is the offset of a row's first character.
struct JsonStream {
  Region region;
  bool array = false;
  /// The first character of the first row.
  char opening = '\0';

  /// Calls each(scanner, place) for the rows of a stretch, and perhaps again from the first.
  template <typename Each>
  void walk(Stretch stretch, Place origin, Batch& batch, const Each& each) const {
    constexpr std::size_t look_back = 256;
    const std::size_t from =
        stretch.from - (stretch.sure ? 0 : std::min(look_back, stretch.from - region.begin));
    const std::size_t most = stretch.sure ? most_json_value_bytes : most_line_bytes;
    for (std::size_t margin = 2048;; margin *= 8) {
      batch.clear();
      const std::string_view text = batch.window.load(region, from, stretch.until + margin);
      const bool last = stretch.until + margin >= region.end;
      const std::size_t first = stretch.sure ? 0 : guess(text, stretch.from - from);
      if (first >= stretch.until - from) {
        return;
      }
      batch.found.begin = from + first;
      JsonScanner scanner(text.substr(first), origin.line, batch.window, array ? 1 : 0);
      try {
        std::size_t count = 0;
        while (scanner.at() < text.begin() + (stretch.until - from)) {
          each(scanner, Place{scanner.line(), origin.item + ++count});
          pass_separator(scanner);
        }
        if (last || !scanner.near_end()) {
          batch.found.end = from + static_cast<std::size_t>(scanner.at() - text.begin());
          batch.found.length = {scanner.line() - origin.line, count};
          return;
        }
      } catch (const PlacedError&) {
        if (last || !scanner.near_end()) {
          throw;
        }
      }
      if (margin >= most) {
        refuse(
            "has a JSON object or row longer than the limit of {} MiB; write the rows as a "
            "top-level array or as JSON Lines",
            most_json_value_bytes >> 20U);
      }
    }
  }

  void pass_separator(JsonScanner& scanner) const {
    if (array && !scanner.goes_on(']')) {
      require_end(scanner);
    } else if (scanner.done() && array) {
      scanner.fail("a value");
    }
  }

  static void require_end(JsonScanner& scanner) {
    if (!scanner.done()) {
      throw PlacedError({scanner.line()}, ": text follows the end of the JSON array");
    }
  }

  /// What opens like the first row, after a comma or at the start of a line.
  std::size_t guess(std::string_view text, std::size_t at) const {
    for (; at < text.size(); ++at) {
      if (contains("{[", opening) ? text[at] == opening : !is_blank(text[at])) {
        const std::string_view before = text.substr(0, at);
        if (array ? trimmed(before).ends_with(',') : before.ends_with('\n')) {
          break;
        }
      }
    }
    return at;
  }
};

/// Finds the first row. In JSON Lines an array ends its line, and no comma or bracket follows.
JsonStream stream_in(const Region& region) {
  Window window;
  const std::string_view head = window.load(region, region.begin, region.begin + most_line_bytes);
  std::string_view text = trimmed(head);
  const std::string_view line =
      trimmed(take_while(text, [](char c) { return !contains("\r\n", c); }));
  JsonScanner scanner(head, region.first_line, window);
  const bool array = !(line.ends_with(']') && trimmed(text).starts_with('[')) && scanner.take('[');
  if (array && scanner.take(']')) {
    JsonStream::require_end(scanner);
    refuse("holds no rows of data");
  }
  if (scanner.done()) {
    scanner.fail("a value");
  }
  const auto begin = region.begin + static_cast<std::size_t>(scanner.at() - head.begin());
  return {region.from(begin, scanner.line()), array, scanner.peek()};
}

/// A byte that the rows have once each, if the first of them do.
std::optional<char> row_marker(const JsonStream& stream, std::size_t end, std::size_t rows) {
  const char marker = contains("{[", stream.opening) ? stream.opening : ',';
  const std::string text = stream.region.source->slice(
      stream.region.begin, std::min(end - stream.region.begin, most_line_bytes));
  return static_cast<std::size_t>(std::ranges::count(text, marker)) == rows ? std::optional(marker)
                                                                            : std::nullopt;
}

}  // namespace

bool looks_like_json(std::string_view head) {
  take_blanks(head);
  if (take(head, "{")) {
    take_blanks(head);
    return head.empty() || contains("\"'}", head.front());
  }
  if (!take(head, "[")) {
    return false;
  }
  take_blanks(head);
  if (head.empty() || contains("[{\"']", head.front())) {
    return true;
  }
  const std::string_view first = take_while(head, [](char c) { return !contains(",]\r\n", c); });
  if (take(head, "]")) {
    take_while(head, [](char c) { return c == ' ' || c == '\t'; });
    if (!head.empty() && !contains("\r\n", head.front())) {
      return false;
    }
  }
  return first.empty() || !is_letter(first.front()) ||
         is_one_of(trimmed(first), "null NaN true false Infinity");
}

Table json_table(const Region& region, const ReadOptions& options) {
  JsonStream stream = stream_in(region);
  JsonColumns columns(options);
  std::optional<JsonShape> shape;
  Batch batch(0);
  Place place{stream.region.first_line};
  std::size_t offset = stream.region.begin;
  const auto learn = [&](std::size_t bytes) {
    stream.walk({offset, std::min(offset + bytes, region.end), true}, place, batch,
                [&](JsonScanner& scanner, Place here) {
                  const JsonShape found = columns.learn(scanner, "", here);
                  require_shape(found, shape, here);
                  shape = found.first == JsonToken::Kind::null ? shape : found;
                });
    offset = batch.found.end;
    place = place + batch.found.length;
  };
  // One object may be a document, whose keys are too many to learn as columns.
  if (!stream.array && stream.opening == '{') {
    stream.walk({offset, offset + 1, true}, place, batch,
                [](JsonScanner& scanner, Place) { scanner.value(); });
    if (batch.found.end == region.end) {
      batch.window = {};
      return json_document(stream.region, options);
    }
  }
  learn(1);
  const Region below = stream.region.from(offset, place.line);
  const bool arrays = shape && shape->first == JsonToken::Kind::array;
  // A member that is asked for may first turn up far down.
  while (offset < region.end && (place.item < sample_rows || !(arrays || columns.has_all()))) {
    learn(place.item < sample_rows ? 4096 : usual_batch_bytes);
  }
  const std::optional<char> marker = row_marker(stream, offset, place.item);

  TableHead head = columns.head();
  // As in [["name", "time"], ["a", 3]].
  const bool named =
      arrays && head.rows.size() > 1 &&
      std::cmp_equal(std::ranges::count(head.rows[0].kinds, CellKind::text), head.first_inner);
  if (arrays) {
    head.names = named ? head.rows[0].cells : std::vector<std::string>(head.names.size());
  }
  if (named) {
    head.rows.erase(head.rows.begin());
    stream.region = below;
  }
  auto rows = [=, paths = columns.paths()](const TableHead& own, const ChosenColumns& chosen) {
    const auto fill = [&](Stretch stretch, Batch& target) {
      JsonPicker picker(paths, own, chosen, target);
      const char* total = nullptr;
      stream.walk(stretch, {}, target, [&](JsonScanner& scanner, Place here) {
        total = here.item == 1 ? find_total(scanner.at(), scanner.end()) : total;
        JsonScanner again = scanner;
        picker.start(here, "", false);
        picker.pick(scanner, "", shape);
        if (total < scanner.at()) [[unlikely]] {
          picker.start(here, "", true);
          picker.pick(again, "", shape);
          total = find_total(scanner.at(), scanner.end());
        }
        picker.finish();
      });
    };
    return RowSource{stream.region.begin,
                     stream.region.end,
                     {stream.region.first_line, named ? 1U : 0U},
                     fill,
                     [&](std::size_t limit) {
                       return marker && occurs_more_than(stream.region, *marker, limit);
                     }};
  };
  return {std::move(head), std::move(rows)};
}

}  // namespace consched::input
