#pragma once

#include <string_view>

// Each target takes any bytes. It throws std::logic_error where the reader breaks a promise, and
// lets every exception but InputError through.

namespace consched::probe {

/// Expressions, durations and timestamps. An expression reads back from its own text.
void fuzz_expression(std::string_view bytes);

/// An inequality, and a variable on each further line. A point's verdict replays from its text.
void fuzz_formula(std::string_view bytes);

/// The first two bytes choose the options. The fast and the general path agree on the rest.
void fuzz_table(std::string_view bytes);

/// The first two bytes choose the options. A code fence around JSON changes nothing.
void fuzz_json(std::string_view bytes);

/// The parts of a workbook, on a line each. Its messages must be clean.
void fuzz_workbook(std::string_view bytes);

}  // namespace consched::probe
