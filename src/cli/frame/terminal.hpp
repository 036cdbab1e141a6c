#pragma once

#include <string>
#include <string_view>

namespace consched::cli {

enum class Stream { output, error };
enum class Style { heading, name, good, warning, bad };

/// The text in colour if the stream is a terminal that shows it and NO_COLOR is unset or empty.
std::string styled(Stream stream, Style style, std::string_view text);

/// Writes "consched: MESSAGE" to standard error as one line, in one piece.
void tell(Style style, std::string_view message);

}  // namespace consched::cli
