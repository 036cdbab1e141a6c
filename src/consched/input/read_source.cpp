#include "consched/input/read_source.hpp"

#include <fmt/format.h>

#include <utility>

#include "consched/input/bytes/decode.hpp"
#include "consched/input/bytes/encoding.hpp"
#include "consched/input/bytes/lines.hpp"
#include "consched/input/bytes/unpack.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/expression.hpp"
#include "consched/input/formats/json/json.hpp"
#include "consched/input/formats/text/layout.hpp"
#include "consched/input/formats/workbook/workbook.hpp"
#include "consched/input/limits.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

/// Without the byte-order mark, the lines to skip, and a code fence around the rest.
Region content_of(const Source& source, std::size_t skip_lines) {
  const std::size_t mark = source.slice(0, 3) == "\xEF\xBB\xBF" ? 3 : 0;
  LineReader lines({&source, mark, source.size()});
  for (std::size_t skipped = 0; skipped < skip_lines; ++skipped) {
    if (!lines.next()) {
      break;
    }
  }
  Region region = lines.rest();
  if (source.slice(region.begin, 3) == "```") {
    lines.next();
    region = lines.rest();
    const std::size_t from = region.end - std::min<std::size_t>(region.size(), 64);
    if (const std::string tail = source.slice(from, 64); trimmed(tail).ends_with("```")) {
      region.end = from + tail.rfind("```");
    }
  }
  return region;
}

/// Without blank lines and comments at the start.
Region below_comments(Region region) {
  while (true) {
    const std::string head =
        region.source->slice(region.begin, std::min<std::size_t>(region.size(), 1U << 16U));
    std::size_t at = 0;
    for (std::size_t end = head.find('\n'); end != std::string::npos; end = head.find('\n', at)) {
      const std::string_view line = trimmed(std::string_view(head).substr(at, end - at));
      if (!line.empty() &&
          ((!line.starts_with('#') && !line.starts_with("//")) || contains(line, '\r'))) {
        return region.from(region.begin + at, region.first_line);
      }
      at = end + 1;
      ++region.first_line;
    }
    if (at == 0) {
      return region;
    }
    region.begin += at;
  }
}

/// A header may start like an expression too, but then the file does not end like one.
bool holds_expression(const Region& body, std::string_view head, const ReadOptions& options) {
  const std::size_t tail = std::min<std::size_t>(body.size(), 256);
  return starts_like_expression(head) &&
         ((!options.delimiter && options.column.empty()) ||
          trimmed(body.source->slice(body.end - tail, tail)).ends_with(')'));
}

LoadedAdvice read_text(const Source& source, const ReadOptions& options, const Progress& progress,
                       std::size_t batch_bytes) {
  constexpr std::size_t head_bytes = 4096;
  const Region region = content_of(source, options.skip_lines);
  const Region body = below_comments(region);
  const std::string head = source.slice(body.begin, std::min(body.size(), head_bytes));
  if (region.size() < head_bytes && trimmed(source.slice(region.begin, region.size())).empty()) {
    throw InputError(options.skip_lines > 0 ? "has nothing after --skip-lines" : "is empty");
  }
  if (holds_expression(body, head, options)) {
    return read_expression(
        source.slice(body.begin, std::min(body.size(), most_expression_bytes + 1)));
  }
  const bool json = !options.delimiter && looks_like_json(head);
  return read_rows(json ? json_table(body, options) : text_table(region, options), options,
                   progress, batch_bytes);
}

LoadedAdvice read_sheet(const Sheet& sheet, const ReadOptions& options, const Progress& progress,
                        std::size_t batch_bytes) {
  const std::string name = "sheet " + shown(sheet.name);
  try {
    const Table table =
        text_table(content_of(sheet.text, options.skip_lines), options, sheet.dialect);
    LoadedAdvice loaded = read_rows(table, options, progress, batch_bytes);
    loaded.reading.column = name + ", " + loaded.reading.column;
    if (sheet.hidden_rows > 0) {
      loaded.reading.warnings.push_back(fmt::format(
          "{} hides {} of its rows; hidden rows are read too, unless --where leaves them out", name,
          sheet.hidden_rows));
    }
    return loaded;
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace

LoadedAdvice read_expression(std::string_view text) {
  Expression expression = parse_expression(text);
  return {std::move(expression.advice),
          {.used = expression.points,
           .censored = expression.censored,
           .in_seconds = expression.in_seconds}};
}

LoadedAdvice read_source(Source source, const ReadOptions& options, const Progress& progress,
                         std::size_t batch_bytes) {
  // A compressed table or a workbook may lie in an archive, which is held while it is unpacked.
  for (int layers = 0; is_packed(source); ++layers) {
    if (layers == 3 || (layers > 0 && source.size() > most_held_bytes / 4)) {
      throw InputError("is packed over and over; unpack it first");
    }
    if (is_workbook(source)) {
      return read_sheet(sheet_of(source, options.sheet), options, progress, batch_bytes);
    }
    source = unpacked(source);
  }
  LoadedAdvice loaded =
      read_text(decoded(std::move(source), options.encoding), options, progress, batch_bytes);
  if (!options.sheet.empty() && !loaded.reading.column.empty()) {
    loaded.reading.warnings.emplace_back("--sheet does not apply, as this is no workbook");
  }
  return loaded;
}

}  // namespace consched::input
