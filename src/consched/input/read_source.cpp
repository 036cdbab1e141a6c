#include "consched/input/read_source.hpp"

#include <fmt/core.h>

#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/input/decode.hpp"
#include "consched/input/expression.hpp"
#include "consched/input/json_table.hpp"
#include "consched/input/json_values.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/lines.hpp"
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

}  // namespace

LoadedAdvice read_expression(std::string_view text, const ReadOptions& options) {
  Expression expression = parse_expression(text);
  Reading reading{.used = expression.points, .in_seconds = expression.in_seconds};
  if (options.unit || !options.weights.empty() || !options.where.empty()) {
    reading.warnings.emplace_back("--unit, --weights and --where do not apply to an expression");
  }
  return {std::move(expression.advice), std::move(reading)};
}

LoadedAdvice read_source(Source source, const ReadOptions& options, const Progress& progress,
                         std::size_t chunk_bytes) {
  constexpr std::size_t head_bytes = 4096;
  source = decoded(std::move(source), options.encoding);
  const Region region = content_of(source, options.skip_lines);
  const Region body = below_comments(region);
  const std::string head = source.slice(body.begin, std::min(body.size(), head_bytes));
  if (region.size() < head_bytes && trimmed(source.slice(region.begin, region.size())).empty()) {
    throw InputError(options.skip_lines > 0 ? "has nothing after --skip-lines" : "is empty");
  }
  if (!options.delimiter && looks_like_json(head)) {
    return read_json(body, options, progress);
  }
  if (!options.delimiter && options.column.empty() && starts_like_expression(head)) {
    return read_expression(
        source.slice(body.begin, std::min(body.size(), most_expression_bytes + 1)), options);
  }
  return read_table(region, options, progress, chunk_bytes);
}

}  // namespace consched::input
