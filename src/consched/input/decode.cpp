#include "consched/input/decode.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <array>
#include <memory>
#include <new>

#include "consched/input/cursor.hpp"
#include "consched/input/encoding.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t step_bytes = std::size_t{1} << 18U;

struct BinaryFormat {
  std::string_view magic;
  std::string_view what;
  std::string_view remedy;
};

constexpr std::string_view save_as_csv = "save or export the table as CSV";
constexpr std::array<BinaryFormat, 13> binary_formats{{
    {"PK\3\4", "a zip archive or a spreadsheet (.xlsx, .ods)",
     "unzip the archive, or save the sheet as CSV"},
    {"\xD0\xCF\x11\xE0", "an Excel spreadsheet (.xls)", "save the sheet as CSV"},
    {"\xFD\x37zXZ", "compressed with xz", "pipe it through xz -dc and give - as the advice"},
    {"\x28\xB5\x2F\xFD", "compressed with zstd",
     "pipe it through zstd -dc and give - as the advice"},
    {"\4\x22\x4D\x18", "compressed with lz4", "pipe it through lz4 -dc and give - as the advice"},
    {"7z\xBC\xAF", "a 7-Zip archive", "unpack it first"},
    {"\x1F\x8B", "compressed with gzip more than once", "unpack it first"},
    {"PAR1\x15", "a Parquet file", save_as_csv},
    {"ARROW1\0"sv, "an Arrow or Feather file", save_as_csv},
    {"\x89HDF", "an HDF5 file", save_as_csv},
    {"\x93NUMPY", "a NumPy array", "write it with numpy.savetxt"},
    {"SQLite format 3", "an SQLite database", save_as_csv},
    {"%PDF-", "a PDF document", save_as_csv},
}};

void refuse_binary_formats(std::string_view head) {
  for (const BinaryFormat& format : binary_formats) {
    if (head.starts_with(format.magic)) {
      throw InputError(fmt::format("is {}; {}", format.what, format.remedy));
    }
  }
  if (head.size() > 10 && head.starts_with("BZh") && head.substr(4, 6) == "1AY&SY") {
    throw InputError(
        "is compressed with bzip2; pipe it through bzip2 -dc and give - as the advice");
  }
  if (head.size() > 262 && head.substr(257, 5) == "ustar" && head[99] == '\0') {
    throw InputError("is a tar archive; unpack it first");
  }
}

void refuse_other_content(std::string_view head) {
  const auto controls = std::ranges::count_if(head, [](char c) {
    return c >= '\0' && c < ' ' && !is_blank(c) && c != '\x1B' && c != '\x1F';
  });
  if (controls > 2 && static_cast<std::size_t>(controls) > head.size() / 16) {
    throw InputError("holds binary data, not text; if it is text, name its --encoding");
  }
  take(head, "\xEF\xBB\xBF");
  const std::string start = lower_case(trimmed(head));
  for (const std::string_view tag : {"<?xml", "<!doctype", "<html", "<table"}) {
    if (start.starts_with(tag)) {
      throw InputError(fmt::format("is XML or HTML; {}", save_as_csv));
    }
  }
}

Source gunzipped(const Source& source) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  Source result;
  std::string packed;
  std::string unpacked(step_bytes, '\0');
  int status = Z_OK;
  for (std::size_t offset = 0;;) {
    if (stream.avail_in == 0) {
      packed = source.slice(offset, step_bytes);
      offset += packed.size();
      stream.next_in = reinterpret_cast<Bytef*>(packed.data());
      stream.avail_in = static_cast<uInt>(packed.size());
    }
    if (status == Z_STREAM_END) {
      if (stream.avail_in == 0) {
        return result;
      }
      inflateReset(&stream);  // Rotated logs are often several members in a row.
    }
    stream.next_out = reinterpret_cast<Bytef*>(unpacked.data());
    stream.avail_out = static_cast<uInt>(unpacked.size());
    status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError("is gzip data that is damaged or cut short");
    }
    result.append({unpacked.data(), unpacked.size() - stream.avail_out});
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
    throw InputError(
        fmt::format("--encoding {} is not known; iconv -l lists the names", shown(encoding)));
  }
  Source result;
  std::size_t line = 1;
  for (std::size_t offset = 0; offset < source.size();) {
    const std::string bytes = source.slice(offset, step_bytes);
    std::string_view rest = bytes;
    const std::string text = decoder.take(rest);
    if (rest.size() == bytes.size()) {
      throw InputError(fmt::format("line {}: the bytes are not valid {}; name the right --encoding",
                                   line, encoding));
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
  if (source.slice(0, 2) == "\x1F\x8B") {
    source = gunzipped(source);
  }
  const std::string head = source.slice(0, head_bytes);
  refuse_binary_formats(head);
  if (const std::string name = encoding.empty() ? wide_encoding(head) : encoding; !name.empty()) {
    source = converted(source, name);
  }
  refuse_other_content(source.slice(0, head_bytes));
  return source;
}

}  // namespace consched::input
