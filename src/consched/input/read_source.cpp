#include "consched/input/read_source.hpp"

#include <utility>

#include "consched/input/bytes/lines.hpp"
#include "consched/input/bytes/unpack.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/expression.hpp"
#include "consched/input/formats/json/json.hpp"
#include "consched/input/formats/text/layout.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/message.hpp"

namespace consched::input {
namespace {

/// Without the byte-order mark, the lines to skip, and a code fence around the rest.
Region content_of(const Source& source, std::size_t skip_lines) {
  const std::size_t mark = source.slice(0, 3) == "\xEF\xBB\xBF" ? 3 : 0;
  LineReader lines({&source, mark, source.size()});
  while (lines.rest().first_line <= skip_lines && lines.next()) {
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

std::string head_of(const Region& body) {
  return body.source->slice(body.begin, std::min<std::size_t>(body.size(), 4096));
}

/// A header may start like an expression too, but then the file does not end like one.
bool holds_expression(const Region& body, const ReadOptions& options) {
  const std::size_t tail = std::min<std::size_t>(body.size(), 256);
  return starts_like_expression(head_of(body)) &&
         ((!options.delimiter && options.column.empty()) ||
          trimmed(body.source->slice(body.end - tail, tail)).ends_with(')'));
}

}  // namespace

LoadedAdvice read_expression(std::string_view text) {
  Expression expression = parse_expression(text);
  return {std::move(expression.advice),
          {.used = expression.points,
           .censored = expression.censored,
           .in_seconds = expression.in_seconds}};
}

Sheet text_of(Source source, const ReadOptions& options) {
  // A compressed table or a workbook may lie in an archive, which is held while it is unpacked.
  for (int layers = 0; is_packed(source); ++layers) {
    if (layers == 3 || (layers > 0 && source.size() > most_held_bytes / 4)) {
      refuse("is packed over and over; unpack it first");
    }
    if (is_workbook(source)) {
      return sheet_of(source, options.sheet);
    }
    source = unpacked(source);
  }
  return {.text = decoded(std::move(source), options.encoding)};
}

Table table_in(const Sheet& sheet, const ReadOptions& options) {
  const Region region = content_of(sheet.text, options.skip_lines);
  if (region.size() < 4096 && trimmed(head_of(region)).empty() && !sheet.dialect) {
    throw InputError(options.skip_lines > 0 ? "has nothing after --skip-lines" : "is empty");
  }
  const Region body = below_comments(region);
  const bool json = !sheet.dialect && !options.delimiter && looks_like_json(head_of(body));
  Table table = json ? json_table(body, options) : text_table(region, options, sheet.dialect);
  std::ranges::copy(sheet.warnings, std::back_inserter(table.head.warnings));
  return table;
}

LoadedAdvice read_source(Source source, const ReadOptions& options, const Progress& progress,
                         std::size_t batch_bytes) {
  const Sheet sheet = text_of(std::move(source), options);
  const Region body = below_comments(content_of(sheet.text, options.skip_lines));
  if (!sheet.dialect && holds_expression(body, options)) {
    return read_expression(
        sheet.text.slice(body.begin, std::min(body.size(), most_expression_bytes + 1)));
  }
  try {
    LoadedAdvice loaded = read_rows(table_in(sheet, options), options, progress, batch_bytes);
    if (sheet.dialect) {
      loaded.reading.column = sheet.label + ", " + loaded.reading.column;
    } else if (!options.sheet.empty()) {
      loaded.reading.warnings.emplace_back("--sheet does not apply, as this is no workbook");
    }
    return loaded;
  } catch (const InputError& error) {
    throw InputError((sheet.dialect ? sheet.label + ": " : "") + error.what());
  }
}

}  // namespace consched::input
