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
#include "consched/number/error.hpp"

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
  const std::string head = source.slice(region.begin, std::min(region.size(), head_bytes));
  if (region.size() == head.size() && trimmed(head).empty()) {
    throw InputError(options.skip_lines > 0 ? "has nothing after --skip-lines" : "is empty");
  }
  if (!options.delimiter && looks_like_json(head)) {
    return read_json(region, options, progress);
  }
  if (!options.delimiter && options.column.empty() && starts_like_expression(head)) {
    return read_expression(
        source.slice(region.begin, std::min(region.size(), most_expression_bytes + 1)), options);
  }
  return read_table(region, options, progress, chunk_bytes);
}

}  // namespace consched::input
