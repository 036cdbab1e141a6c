#include "consched/input/json_values.hpp"

#include <fmt/core.h>

#include <iterator>
#include <nlohmann/json.hpp>
#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/input/encoding.hpp"
#include "consched/input/limits.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

/// The bytes that the parser gets. It counts lines, holds tokens to the limit, rewrites Python's
/// NaN and Infinity, and turns text in a code page into UTF-8.
class JsonStream {
 public:
  JsonStream(const Region& region, const Progress& progress)
      : region_(region), progress_(progress), offset_(region.begin), line_(region.first_line) {}

  /// The line of the last byte taken that is not blank.
  std::size_t line() const { return token_line_; }
  bool at_end() { return position_ == buffer_.size() && !refill(); }
  char peek() const { return buffer_[position_]; }

  void advance() {
    const char c = buffer_[position_++];
    if (!is_blank(c)) {
      token_line_ = line_;
    } else if (c == '\n') {
      ++line_;
    }
  }

  void skip_blanks() {
    while (!at_end() && is_blank(peek())) {
      advance();
    }
  }

 private:
  /// Ends the buffer between two tokens, so that none is cut.
  bool refill() {
    if (progress_) {
      progress_(offset_ - region_.begin, region_.size());
    }
    for (std::size_t wanted = 1U << 16U;; wanted = std::min(4 * wanted, most_line_bytes + 4)) {
      buffer_ = region_.source->slice(offset_, std::min(wanted, region_.end - offset_));
      std::size_t end = 0;
      std::string text = rewritten(end);
      if (end > 0 || buffer_.empty()) {
        offset_ += end;
        buffer_ = std::move(text);
        position_ = 0;
        return end > 0;
      }
      if (wanted > most_line_bytes) {
        throw InputError(fmt::format("line {}: a JSON value is longer than the limit of {} MiB",
                                     line_, most_line_bytes >> 20U));
      }
    }
  }

  /// The whole tokens in the buffer; `end` is set to where they end.
  std::string rewritten(std::size_t& end) const {
    const bool last = offset_ + buffer_.size() == region_.end;
    std::string text;
    for (std::size_t at = 0; at < buffer_.size(); end = at) {
      at = token_stop(at);
      if (at >= buffer_.size() && !last) {
        break;
      }
      at = std::min(buffer_.size(), at == end || buffer_[end] == '"' ? at + 1 : at);
      const std::string_view token = std::string_view(buffer_).substr(end, at - end);
      if (token.front() == '"' && !is_utf8(token)) {
        text += as_utf8(token);
      } else if (token == "Infinity" || token == "-Infinity") {
        text += fmt::format("\"{}\"", token);
      } else {
        text += token == "NaN" ? "null" : token;
      }
    }
    return text;
  }

  /// The closing quote of a string, or the first blank or punctuation from `at` on.
  std::size_t token_stop(std::size_t at) const {
    if (buffer_[at] == '"') {
      for (++at; at < buffer_.size() && buffer_[at] != '"';) {
        at += buffer_[at] == '\\' ? 2U : 1U;
      }
      return at;
    }
    while (at < buffer_.size() && !is_blank(buffer_[at]) && !is_punctuation(buffer_[at])) {
      ++at;
    }
    return at;
  }

  static bool is_punctuation(char c) {
    return c == ',' || c == ':' || c == '"' || c == '[' || c == ']' || c == '{' || c == '}';
  }

  const Region& region_;
  const Progress& progress_;
  std::size_t offset_;
  std::size_t line_;
  std::size_t token_line_ = line_;
  std::string buffer_;
  std::size_t position_ = 0;
};

/// The stream as the pair of iterators that nlohmann-json reads. The default one is the end.
struct JsonIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  char operator*() const { return stream->peek(); }
  JsonIterator& operator++() {
    stream->advance();
    return *this;
  }
  bool operator==(const JsonIterator& /*end*/) const { return stream->at_end(); }

  JsonStream* stream = nullptr;
};

/// Receives the parser's events, and builds the values at one depth.
class JsonBuilder {
 public:
  JsonBuilder(const JsonStream& stream, std::size_t depth,
              const std::function<bool(JsonValue&)>& take)
      : stream_(stream), depth_(depth), take_(take) {}

  bool null() { return scalar("null"); }
  bool boolean(bool value) { return scalar(value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return scalar(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return scalar(std::to_string(value)); }
  bool string(const std::string& text) { return scalar(std::string(trimmed(text))); }
  static bool binary(const nlohmann::json::binary_t& /*never in text*/) { return false; }

  bool number_float(double /*rounded*/, std::string text) {
    // The lexer writes the locale's decimal mark.
    std::ranges::replace(text, ',', '.');
    // A fourth decimal keeps 1.234 from being taken for thousands.
    if (text.size() > 4 && text[text.size() - 4] == '.' &&
        text.find_first_of("eE") == std::string::npos) {
      text += '0';
    }
    return scalar(std::move(text));
  }

  bool key(const std::string& text) {
    key_ = text;
    return true;
  }

  bool start_object(std::size_t /*unknown size*/) { return open(JsonValue::Kind::object); }
  bool start_array(std::size_t /*unknown size*/) { return open(JsonValue::Kind::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& error) const {
    constexpr int overflow = 406;
    if (error.id == overflow) {
      throw InputError(
          fmt::format("line {}: the JSON number {} is beyond the limit of 1e308; put it in quotes",
                      stream_.line(), shown(token)));
    }
    std::string_view cause = error.what();
    cause.remove_prefix(std::min(cause.size(), cause.find(" - ") + 3));
    cause = cause.substr(0, cause.find("; last read"));
    const std::size_t tail = token.size() - std::min<std::size_t>(token.size(), 30);
    throw InputError(
        fmt::format("line {}: invalid JSON at {}: {}{}", stream_.line(),
                    shown(std::string_view(token).substr(tail)), cause,
                    is_ascii(token) ? "" : "; if the file is not UTF-8, name its --encoding"));
  }

 private:
  JsonValue fresh(JsonValue::Kind kind) {
    if (++held_ > most_held_json_values) {
      refuse_json_values(stream_.line());
    }
    return {kind, stream_.line(), std::exchange(key_, {})};
  }

  bool finish(JsonValue value) {
    if (open_.size() > depth_) {
      open_.back().children.push_back(std::move(value));
      return true;
    }
    held_ = 0;
    return open_.size() < depth_ || take_(value);
  }

  bool scalar(std::string text) {
    JsonValue value = fresh(JsonValue::Kind::scalar);
    value.text = std::move(text);
    return finish(std::move(value));
  }

  bool open(JsonValue::Kind kind) {
    if (open_.size() == most_nesting) {
      throw InputError(fmt::format("line {}: the JSON is nested deeper than the limit of {}",
                                   stream_.line(), most_nesting));
    }
    open_.push_back(fresh(kind));
    return true;
  }

  bool close() {
    JsonValue value = std::move(open_.back());
    open_.pop_back();
    return finish(std::move(value));
  }

  const JsonStream& stream_;
  std::size_t depth_;
  const std::function<bool(JsonValue&)>& take_;
  std::vector<JsonValue> open_;
  std::string key_;
  std::size_t held_ = 0;
};

}  // namespace

void refuse_json_values(std::size_t line) {
  throw InputError(fmt::format(
      "line {}: one JSON object holds more values than the limit of {}; write the rows as a "
      "top-level array or as JSON Lines",
      line, most_held_json_values));
}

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

bool is_json_array(const Region& region) {
  const std::string head =
      region.source->slice(region.begin, std::min(region.size(), most_line_bytes));
  std::string_view text = head;
  take_blanks(text);
  const std::string_view line =
      trimmed(take_while(text, [](char c) { return c != '\n' && c != '\r'; }));
  take_blanks(text);
  // In JSON Lines an array ends the line, and no comma or bracket follows.
  const bool sequence = line.ends_with(']') && text.starts_with('[');
  return head.find_first_not_of(" \t\r\n") != std::string::npos && line.starts_with('[') &&
         !sequence;
}

void for_each_json_value(const Region& region, bool array,
                         const std::function<bool(JsonValue&)>& take, const Progress& progress) {
  JsonStream stream(region, progress);
  JsonBuilder builder(stream, array ? 1 : 0, take);
  do {
    if (!nlohmann::json::sax_parse(JsonIterator{&stream}, JsonIterator(), &builder,
                                   nlohmann::json::input_format_t::json, /*strict=*/false,
                                   /*ignore_comments=*/true)) {
      return;
    }
    stream.skip_blanks();
  } while (!array && !stream.at_end());
  if (!stream.at_end()) {
    stream.advance();
    throw InputError(fmt::format("line {}: text follows the end of the JSON array", stream.line()));
  }
}

}  // namespace consched::input
