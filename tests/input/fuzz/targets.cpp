#include "targets.hpp"

#include <array>
#include <stdexcept>
#include <string>

#include "../outcome.hpp"
#include "../packed.hpp"
#include "consched/input/bytes/encoding.hpp"
#include "consched/input/duration.hpp"
#include "consched/input/expression.hpp"
#include "consched/input/values/time_value.hpp"
#include "consched/input/values/timestamp.hpp"
#include "consched/support/error.hpp"
#include "consched/support/parallel.hpp"

namespace consched::probe {
namespace {

void require_same(const std::string& a, const std::string& b) {
  if (a != b) {
    throw std::logic_error("these should be equal:\n" + a + "\n\n" + b);
  }
}

void require_clean_message(const std::string& outcome) {
  if (!input::is_utf8(outcome) ||
      (outcome.starts_with("error: ") && outcome.find_first_of("\r\n") != std::string::npos)) {
    throw std::logic_error("this should be one line of UTF-8:\n" + outcome);
  }
}

ReadOptions take_options(std::string_view& bytes) {
  const unsigned columns = static_cast<unsigned char>(bytes[0]);
  const unsigned forms = static_cast<unsigned char>(bytes[1]);
  bytes.remove_prefix(2);
  ReadOptions options;
  options.column = std::array{"", "1", "2", "t"}.at(columns % 4);
  if ((columns & 4U) != 0) {
    ((columns & 64U) != 0 ? options.events : options.where)
        .push_back(
            {(columns & 8U) != 0 ? "1" : "k", (forms & 16U) != 0 ? "1*" : "1", (forms & 8U) != 0});
  }
  if ((columns & 48U) == 16) {
    options.weights = "2";
  } else if ((columns & 48U) == 32) {
    options = {.start = "1", .end = "2", .where = options.where, .events = options.events};
  }
  if ((columns & 128U) != 0) {
    options.skip_lines = 1;
  }
  if ((forms & 1U) != 0) {
    options.decimal = (forms & 2U) != 0 ? DecimalMark::comma : DecimalMark::point;
  }
  if ((forms & 4U) != 0) {
    options.unit = (forms & 2U) != 0 ? fraction(1, 1000) : Rational(86400);
    options.clock = ClockParts::hours_minutes;
  }
  if ((forms & 32U) != 0) {
    options.totals = (forms & 2U) != 0 ? Totals::keep : Totals::skip;
  }
  if ((forms & 68U) == 64 && options.start.empty()) {
    options.unit_column = "3";
  }
  if ((forms & 128U) != 0) {
    options.delimiter = std::array{',', '\t', ' ', ':'}.at(forms >> 3U & 3U);
  }
  return options;
}

}  // namespace

void fuzz_expression(std::string_view bytes) {
  input::read_timestamp(bytes);
  std::string text;
  try {
    input::read_time(bytes, DecimalMark::comma);
    text = bytes.find('(') == std::string_view::npos ? "points(" + parse_duration(bytes).str() + ")"
                                                     : std::string(bytes);
    text = parse_advice(text).text();
  } catch (const InputError&) {
    return;
  }
  // Products of long numbers may pass the limit on digits.
  if (text.size() < 2000) {
    require_same(parse_advice(text).text(), text);
  }
}

void fuzz_table(std::string_view bytes) {
  if (bytes.size() < 2) {
    return;
  }
  set_thread_count(1);
  const ReadOptions options = take_options(bytes);
  const std::string general = plain_outcome_of(bytes, options);
  require_clean_message(general);
  require_same(outcome_of(bytes, options, bytes.size() % 2 == 0 ? 13 : 4096), general);
}

void fuzz_json(std::string_view bytes) {
  if (bytes.size() < 3 || (bytes[2] != '[' && bytes[2] != '{')) {
    return;
  }
  set_thread_count(1);
  ReadOptions options = take_options(bytes);
  options.delimiter.reset();
  options.skip_lines = 0;
  const std::string plain = plain_outcome_of(bytes, options);
  require_clean_message(plain);
  require_same(outcome_of(bytes, options, 7), plain);
  if (!plain.starts_with("error: ") && plain.find("line") == std::string::npos &&
      bytes.find('\0') == std::string_view::npos) {
    require_same(outcome_of("```json\n" + std::string(bytes) + "\n```\n", options, 4096), plain);
  }
}

void fuzz_workbook(std::string_view bytes) {
  set_thread_count(1);
  // Mutations seldom survive a checksum, so the bytes are the parts, and are packed here.
  std::vector<std::pair<std::string, std::string>> parts{
      {"xl/_rels/workbook.xml.rels",
       R"(<r><a Id="1" Target="1"/><a Id="2" Target="2"/><a Id="3" Type="styles" Target="3"/>)"
       R"(<a Id="4" Type="sharedStrings" Target="4"/></r>)"}};
  for (const char* name : {"xl/workbook.xml", "xl/1", "xl/2", "xl/3", "xl/4"}) {
    const std::string_view part = bytes.substr(0, bytes.find('\n'));
    parts.emplace_back(name, part);
    bytes.remove_prefix(std::min(bytes.size(), part.size() + 1));
  }
  require_clean_message(outcome_of(packed(Packing::zip, parts), {}, 1U << 16U));
}

}  // namespace consched::probe
