#pragma once

#include <cstddef>

#include "consched/input/bytes/source.hpp"
#include "consched/input/formats/workbook/workbook.hpp"
#include "consched/input/load.hpp"
#include "consched/input/rows/read_rows.hpp"

namespace consched::input {

/// What a file holds once it is unpacked and decoded.
Sheet text_of(Source source, const ReadOptions& options);

/// The table in that, in whatever format. It refers to the sheet.
Table table_in(const Sheet& sheet, const ReadOptions& options);

/// Reads the bytes of a file in any supported form. Messages do not name the file.
LoadedAdvice read_source(Source source, const ReadOptions& options, const Progress& progress = {},
                         std::size_t batch_bytes = usual_batch_bytes);

/// The same for an expression.
LoadedAdvice read_expression(std::string_view text);

}  // namespace consched::input
