#include <array>

#include "consched/input/cursor.hpp"
#include "consched/input/message.hpp"

namespace consched::input {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t step_bytes = std::size_t{1} << 18U;

constexpr std::string_view save_as_csv = "save or export the table as CSV";
/// The bytes that each starts with, what it is, and the way out.
constexpr std::array<std::array<std::string_view, 3>, 9> binary_formats{{
    {"\xD0\xCF\x11\xE0", "an old or encrypted Excel spreadsheet (.xls)",
     "save it as .xlsx without a password, or as CSV"},
    {"\4\x22\x4D\x18", "compressed with lz4", "pipe it through lz4 -dc and give - as the advice"},
    {"7z\xBC\xAF", "a 7-Zip archive", "unpack it first"},
    {"PAR1\x15", "a Parquet file",
     "convert it with python3 -c \"import pandas; "
     "pandas.read_parquet('FILE').to_csv('times.csv')\""},
    {"ARROW1\0"sv, "an Arrow or Feather file", save_as_csv},
    {"\x89HDF", "an HDF5 file", save_as_csv},
    {"\x93NUMPY", "a NumPy array", "write it with numpy.savetxt"},
    {"SQLite format 3", "an SQLite database", save_as_csv},
    {"%PDF-", "a PDF document", save_as_csv},
}};

void refuse_binary_formats(std::string_view head) {
  for (const auto& [magic, what, remedy] : binary_formats) {
    if (head.starts_with(magic)) {
      refuse("is {}; {}", what, remedy);
    }
  }
  if (head.size() > 262 && head.substr(257, 5) == "ustar" && head[99] == '\0') {
    refuse("is a tar archive; pipe it through tar -xOf and give - as the advice");
  }
}

void refuse_other_content(std::string_view head) {
  const auto controls = std::ranges::count_if(head, [](char c) {
    return c >= '\0' && c < ' ' && !is_blank(c) && c != '\x1B' && c != '\x1F';
  });
  if (controls > 2 && static_cast<std::size_t>(controls) > head.size() / 16) {
    refuse("holds binary data, not text; if it is text, name its --encoding");
  }
  take(head, "\xEF\xBB\xBF");
  const std::string start = lower_case(trimmed(head));
  for (const std::string_view tag : {"<?xml", "<!doctype", "<html", "<table"}) {
    if (start.starts_with(tag)) {
      refuse("is XML or HTML; {}", save_as_csv);
    }
  }
}

/// By the byte-order mark, or by the zero bytes that ASCII characters leave.
std::string wide_encoding(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv) || head.starts_with("\0\0\xFE\xFF"sv)) {
    return head.front() == '\0' ? "UTF-32BE" : "UTF-32LE";
  }
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) {
    zeros.at(i % 2) += head[i] == '\0' ? 1U : 0U;
  }
  const auto mostly = [&](std::size_t side) {
    return 4 * zeros.at(side) > head.size() && 10 * zeros.at(1 - side) < zeros.at(side);
  };
  if (head.starts_with("\xFE\xFF") || (!head.starts_with("\xFF\xFE") && mostly(0))) {
    return "UTF-16BE";
  }
  return head.starts_with("\xFF\xFE") || mostly(1) ? "UTF-16LE" : "";
}

Source converted(const Source& source, const std::string& encoding) {
  Decoder decoder(encoding);
  // A suffix such as //IGNORE would have iconv drop characters.
  if (!decoder.known() || contains(encoding, '/')) {
    refuse("--encoding {} is not known; iconv -l lists the names", shown(encoding));
  }
  Source result;
  std::size_t line = 1;
  for (std::size_t offset = 0; offset < source.size();) {
    const std::string bytes = source.slice(offset, step_bytes);
    std::string_view rest = bytes;
    const std::string text = decoder.take(rest);
    if (rest.size() == bytes.size()) {
      refuse("line {}: the bytes are not valid {}; name the right --encoding", line, encoding);
    }
    line += static_cast<std::size_t>(std::ranges::count(text, '\n'));
    offset += bytes.size() - rest.size();
    result.append(text);
  }
  result.append(decoder.finish());
  return result;
}

}  // namespace

Source decoded(Source source, const std::string& encoding) {
  constexpr std::size_t head_bytes = 2048;
  const std::string head = source.slice(0, head_bytes);
  refuse_binary_formats(head);
  if (const std::string name = encoding.empty() ? wide_encoding(head) : encoding; !name.empty()) {
    source = converted(source, name);
  }
  refuse_other_content(source.slice(0, head_bytes));
  return source;
}

}  // namespace consched::input
